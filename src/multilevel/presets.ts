/** A preset is data: every preset runs the same code. */
import type { InitialSettings } from "../initial/recursive_bisection.ts";
import type { FlowSettings } from "../refinement/flow/pair_search.ts";
import type { FmSettings } from "../refinement/fm/fm.ts";

/** `instant`: few levels and short searches. `fast`: label propagation and FM. `quality`: those and flows. `highest`: n-level and flows. */
export type PresetName = "instant" | "fast" | "quality" | "highest";

/** Work is counted so that a cycle takes about 1 for each pin. */
export interface StepWork {
  /** The work at k = 16: this much, and so much more for each pin. */
  readonly least: number;
  readonly perPin: number;
  /** The share of it at k = 2. It grows with the depth of the bisections, since each one may have gone wrong. */
  readonly shareForTwo: number;
}

export interface Preset {
  /** What coarsening keeps within: communities, the classes of dense and of sparse vertices, or nothing. */
  readonly guide: "communities" | "density" | "none";
  /** The input shrinks this much before communities are found. That is quicker, but may blur their boundaries. */
  readonly firstShrink: number;
  /** Where coarsening stops. The first bisections need the extra vertices, whatever k is. */
  readonly coarsestVertices: { readonly perBlock: number; readonly extra: number };
  /** A level has at most this many times fewer vertices than the one before. */
  readonly shrink: number;
  /** Overrides the share of the mean vertex that ratings add to each cluster's weight. */
  readonly lightestShare?: number;
  readonly initial: InitialSettings;
  /** Whether a run also tries natural clusters, whole nets and classes by density, where they promise a better result. */
  readonly allStarts: boolean;
  /** So many ways to coarsen compete, before the preset recombines the best. */
  readonly rivals: number;
  /** How the cycle of a rival differs. The V-cycle that follows makes up for most of what it leaves undone. */
  readonly brief: Partial<Preset>;
  /** Whether a cut of large nets is refined under a smoothed objective first. */
  readonly smooths: boolean;
  readonly fm?: FmSettings;
  /** FM around each batch of uncontractions. Without it, a whole level is uncontracted at once. */
  readonly nLevelFm?: FmSettings;
  readonly flows?: FlowSettings;
  /** Groups of blocks are partitioned afresh on the coarsest levels that together have this many pins. */
  readonly repartitionedPins: number;
  /** What the steps after a cycle may spend. Without it there are none. */
  readonly stepWork?: StepWork;
  /** Whether blocks that are partitioned afresh get flows too. */
  readonly flowsInSteps: boolean;
}

const FM: FmSettings = {
  maxRounds: 5,
  minGain: 0.001,
  trialVisits: 4,
  earnedVisits: 400,
  seedsPerSearch: 8,
  seedAffinity: 0.55,
  patience: { steps: 2, degrees: 100 },
};

const FLOWS: FlowSettings = {
  alpha: 16,
  delta: 2,
  beta: 0.55,
  tau: 1,
  bulkPiercing: true,
  pinsPerCutNet: 120,
  trialWork: 12,
  earnedWork: 3500,
  stop: 0.02,
  deterministic: false,
};

const INITIAL: InitialSettings = {
  attempts: [3, 3, 2, 2, 2, 2, 2, 1],
  flatRuns: 5,
  flatVertices: 45,
  shrink: 6,
  patience: 25,
  passes: 2,
};

const FAST: Preset = {
  guide: "communities",
  firstShrink: 1,
  coarsestVertices: { perBlock: 30, extra: 1200 },
  shrink: 4,
  initial: INITIAL,
  allStarts: true,
  smooths: true,
  repartitionedPins: 0,
  fm: FM,
  rivals: 1,
  brief: {
    initial: { ...INITIAL, attempts: [6, 3, 2, 1], flatRuns: 3 },
    fm: { ...FM, maxRounds: 2, minGain: 0.005, trialVisits: 1, earnedVisits: 100 },
    repartitionedPins: 0,
  },
  flowsInSteps: false,
};

const INSTANT: Preset = {
  ...FAST,
  guide: "none",
  smooths: false,
  coarsestVertices: { perBlock: 20, extra: 400 },
  shrink: 6,
  initial: { ...INITIAL, attempts: [3, 2, 1], flatRuns: 2, flatVertices: 40 },
  allStarts: false,
  fm: { ...FM, maxRounds: 2, minGain: 0.005, trialVisits: 0.5, earnedVisits: 40 },
};

/** For a few blocks that are partitioned afresh. They are then combined with what they were. */
export const GROUP_PRESET: Preset = {
  ...FAST,
  guide: "none",
  smooths: false,
  coarsestVertices: { perBlock: 15, extra: 0 },
  shrink: 10,
  initial: { ...INITIAL, attempts: [1], flatRuns: 3 },
};

/** A step lowers the cut by about 1% and takes half a cycle, so `stepWork` pays for steps only on a small input. */
const QUALITY: Preset = {
  ...FAST,
  initial: { ...INITIAL, attempts: [12, 5, 3, 2, 2, 2, 2, 1] },
  flows: FLOWS,
  repartitionedPins: 130_000,
  stepWork: { least: 30_000, perPin: 0, shareForTwo: 0.3 },
};

/** From so many pins on, coarse levels are too large to be repartitioned, and longer flows and a step make up for that. */
const LARGE_PINS = 1_000_000;
const LARGE_QUALITY: Partial<Preset> = {
  flows: { ...FLOWS, trialWork: 36 },
  stepWork: { least: 0, perPin: 0.6, shareForTwo: 0.3 },
};

const HIGHEST: Preset = {
  ...FAST,
  coarsestVertices: { ...FAST.coarsestVertices, perBlock: 80 },
  initial: { ...INITIAL, attempts: [24, 12, 8, 6], flatRuns: 4, flatVertices: 120, shrink: 2.5, passes: 4 },
  fm: {
    ...FM,
    seedAffinity: 0.4,
    trialVisits: 200,
    earnedVisits: 6000,
    seedsPerSearch: 5,
    patience: { steps: 10, degrees: 1000 },
  },
  rivals: 3,
  brief: { initial: QUALITY.initial, fm: FM, nLevelFm: undefined, repartitionedPins: 0 },
  nLevelFm: { ...FM, trialVisits: 4, seedsPerSearch: 5, maxRounds: 2, minGain: 0 },
  repartitionedPins: 300_000,
  flows: { ...FLOWS, trialWork: 36, earnedWork: 6000, stop: 0.0025 },
  stepWork: { least: 100_000, perPin: 1.2, shareForTwo: 0.7 },
  flowsInSteps: true,
};

export const DEFAULT_PRESET: PresetName = "quality";
export const PRESETS: Record<PresetName, Preset> = { instant: INSTANT, fast: FAST, quality: QUALITY, highest: HIGHEST };

/** Programs make calls with fewer pins than this by the thousand, so under `quality` they get one plain cycle. */
const TINY_PINS = 1500;

/**
 * A second rival takes a third as long again. A small input gets one more each time that it fits into the first number,
 * since a command takes longer than that to start. From the second number on, the cores share the rivals' time.
 */
const RIVAL_PINS = { small: 30_000, large: 500_000 };
const MOST_RIVALS = 4;
/** Up to so many blocks, a second rival lowers the cut by 1% to 2%. With more, the luck of the bisections evens out. */
const FEW_BLOCKS = 4;

export function presetFor(name: PresetName, pinCount: number, k: number): Preset {
  if (name !== "quality") return PRESETS[name];
  if (pinCount < TINY_PINS) return { ...FAST, smooths: false, flows: FLOWS };
  const least = k <= FEW_BLOCKS || pinCount >= RIVAL_PINS.large ? 2 : 1;
  const rivals = Math.min(MOST_RIVALS, Math.max(least, 1 + Math.floor(RIVAL_PINS.small / pinCount)));
  return { ...QUALITY, ...pinCount >= LARGE_PINS && LARGE_QUALITY, rivals };
}
