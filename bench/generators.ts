/** Seeded hypergraphs of any size. Nets are made as they are written, so 100 million pins need little memory. */
import { triangulate } from "./delaunay.ts";

/** A hypergraph that is not held in memory. */
export interface Generated {
  vertexCount: number;
  netCount: number;
  /** The 0-based pins of each net. Call it once for each net, in order. */
  pinsOf(net: number): number[];
}

/** Draws a whole number below the bound. */
export type Draw = (bound: number) => number;

/** A seeded stream of draws: a counter, with its bits mixed by multiplying and shifting. */
export function seededDraw(seed: number): Draw {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  return (bound) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor(((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32 * bound);
  };
}

/** The numbers below `count` in random order. */
export function shuffledIds(count: number, draw: Draw): Int32Array {
  const ids = new Int32Array(count);
  for (let id = 0; id < count; id++) {
    const place = draw(id + 1);
    ids[id] = ids[place];
    ids[place] = id;
  }
  return ids;
}

function distinct(count: number, next: () => number): number[] {
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(next());
  return [...chosen];
}

/** The pins of a stencil on a cube of this side. */
function stencilPins(side: number, points: 7 | 27 = 7): number {
  return points === 7 ? 7 * side ** 3 - 6 * side ** 2 : (3 * side - 2) ** 3;
}

/** The matrix of a 7-point or 27-point stencil on a cube, with rows and columns shuffled, of at least `pins` pins. */
export function stencil(pins: number, seed = 0, points: 7 | 27 = 7): Generated {
  let side = 2;
  while (stencilPins(side, points) < pins) side++;
  const vertexCount = side ** 3;
  const draw = seededDraw(seed);
  const vertexAt = shuffledIds(vertexCount, draw);
  const cellOf = shuffledIds(vertexCount, draw);
  const steps = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => ({ x, y, z }))))
    .filter(({ x, y, z }) => points === 27 || x * x + y * y + z * z <= 1);
  const isInside = (coordinate: number) => coordinate >= 0 && coordinate < side;
  return {
    vertexCount,
    netCount: vertexCount,
    pinsOf(net) {
      const cell = cellOf[net];
      const x = cell % side, y = Math.floor(cell / side) % side, z = Math.floor(cell / side / side);
      return steps.filter((step) => isInside(x + step.x) && isInside(y + step.y) && isInside(z + step.z))
        .map((step) => vertexAt[cell + step.x + side * (step.y + side * step.z)]);
    },
  };
}

/** Nets of 2 to 6 pins, of which one in 50 ignores the `k` planted blocks. There are 8 pins to a vertex. */
export function planted(pins: number, seed = 0, k = 16): Generated & { blocks: Int32Array } {
  const blockSize = Math.max(6, Math.round(pins / 8 / k));
  const vertexCount = k * blockSize;
  const draw = seededDraw(seed);
  const vertexAt = shuffledIds(vertexCount, draw);
  const blocks = new Int32Array(vertexCount);
  vertexAt.forEach((vertex, place) => blocks[vertex] = Math.floor(place / blockSize));
  return {
    vertexCount,
    netCount: 2 * vertexCount,
    blocks,
    pinsOf(net) {
      const [first, span] = net % 50 === 49 ? [0, vertexCount] : [draw(k) * blockSize, blockSize];
      return distinct(2 + draw(5), () => vertexAt[first + draw(span)]);
    },
  };
}

/** A stencil, and one more net that holds every vertex. */
export function hugeNet(pins: number, seed = 0): Generated {
  const { vertexCount, netCount, pinsOf } = stencil(pins * 7 / 8, seed);
  const everyVertex = () => Array.from({ length: vertexCount }, (_, vertex) => vertex);
  return { vertexCount, netCount: netCount + 1, pinsOf: (net) => net < netCount ? pinsOf(net) : everyVertex() };
}

/** A stencil, and one more vertex that is in every net. */
export function hub(pins: number, seed = 0): Generated {
  const { vertexCount, netCount, pinsOf } = stencil(pins * 7 / 8, seed);
  return { vertexCount: vertexCount + 1, netCount, pinsOf: (net) => [...pinsOf(net), vertexCount] };
}

/** 2√pins nets of √pins/2 pins, each drawn from a quarter of a ring: 2,000 nets of 500 for a million pins. */
export function dense(pins: number, seed = 0): Generated {
  const netSize = Math.max(2, Math.round(Math.sqrt(pins) / 2));
  const vertexCount = 16 * netSize;
  const draw = seededDraw(seed);
  const vertexAt = shuffledIds(vertexCount, draw);
  return {
    vertexCount,
    netCount: Math.ceil(pins / netSize),
    pinsOf() {
      const first = draw(vertexCount);
      return distinct(netSize, () => vertexAt[(first + draw(vertexCount / 4)) % vertexCount]);
    },
  };
}

/**
 * An unstructured mesh: the Delaunay triangulation of random points. Its elements are the vertices, and each node is a
 * net of the elements around it. Unlike the other shapes it is held in memory, at about 16 bytes a pin.
 */
export function mesh(pins: number, seed = 0): Generated {
  const nodeCount = Math.ceil(pins / 6) + 3, draw = seededDraw(seed);
  const { corners } = triangulate(nodeCount, () => (draw(2 ** 32) + 0.5) / 2 ** 32);
  const lastCorner = new Int32Array(nodeCount).fill(-1), cornerBefore = new Int32Array(corners.length);
  corners.forEach((node, corner) => {
    cornerBefore[corner] = lastCorner[node];
    lastCorner[node] = corner;
  });
  return {
    vertexCount: corners.length / 3,
    netCount: nodeCount,
    pinsOf(node) {
      const elements = [];
      for (let corner = lastCorner[node]; corner >= 0; corner = cornerBefore[corner]) {
        elements.push(Math.floor(corner / 3));
      }
      return elements.reverse();
    },
  };
}

/**
 * A network with shuffled ids, in which each vertex forms a net with those that it links to. Net sizes and degrees
 * follow a power law of exponent 2.5. Four links in five are drawn within a community of 512 vertices.
 */
export function powerLaw(pins: number, seed = 0): Generated {
  const vertexCount = Math.max(16, Math.round(pins / 9)), communitySize = 512;
  const draw = seededDraw(seed), uniform = () => (draw(2 ** 32) + 0.5) / 2 ** 32;
  const vertexAt = shuffledIds(vertexCount, draw), placeOfRank = shuffledIds(vertexCount, draw);
  const rankBelow = (count: number) => Math.floor(count * uniform() ** 3);
  return {
    vertexCount,
    netCount: vertexCount,
    pinsOf(net) {
      const place = placeOfRank[net], first = place - place % communitySize;
      const size = 1 + Math.floor(Math.min(vertexCount / 4, 3 * uniform() ** (-2 / 3)));
      const places = new Set([place]), neighbours = Math.min(communitySize, vertexCount - first);
      while (places.size < size) {
        places.add(draw(5) > 0 ? first + rankBelow(neighbours) : placeOfRank[rankBelow(vertexCount)]);
      }
      return [...places].map((place) => vertexAt[place]);
    },
  };
}

/** The generators by name. */
export const SHAPES: Record<string, (pins: number, seed?: number) => Generated> = {
  stencil,
  "stencil27": (pins, seed) => stencil(pins, seed, 27),
  mesh,
  "power-law": powerLaw,
  planted,
  "huge-net": hugeNet,
  hub,
  dense,
};

/** Writes an hMETIS file beside `path` and renames it, so that an interrupted run leaves no short instance. */
export async function writeHmetis(path: string, { vertexCount, netCount, pinsOf }: Generated): Promise<void> {
  function* chunks() {
    const encoder = new TextEncoder();
    let text = `${netCount} ${vertexCount}\n`;
    for (let net = 0; net < netCount; net++) {
      text += pinsOf(net).map((pin) => pin + 1).join(" ") + "\n";
      if (text.length < 1 << 16) continue;
      yield encoder.encode(text);
      text = "";
    }
    yield encoder.encode(text);
  }
  const unfinished = `${path}.${Deno.pid}.tmp`;
  await Deno.writeFile(unfinished, ReadableStream.from(chunks()));
  await Deno.rename(unfinished, path);
}

if (import.meta.main) {
  const [shape, pins, path, seed = "0"] = Deno.args;
  if (!Object.hasOwn(SHAPES, shape) || !(Number(pins) > 0) || !path || !Number.isInteger(Number(seed))) {
    console.error(`usage: deno task generate ${Object.keys(SHAPES).join("|")} PINS FILE.hgr [SEED]`);
    Deno.exit(2);
  }
  await writeHmetis(path, SHAPES[shape](Number(pins), Number(seed)));
}
