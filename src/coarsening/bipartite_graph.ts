import { contract, type Neighbourhoods } from "../hypergraph/contract.ts";
import { LARGEST_TRACKED_NET, type Level, meanNetWeight, plainVertices, totalNetWeight } from "../hypergraph/level.ts";
import { NONE } from "../parallel/arrays.ts";
import type { LabelSums } from "../parallel/sparse.ts";
import type { Team } from "../parallel/team.ts";

/** With fewer nets per vertex than this, large nets would swamp the graph, so edges are weighted by d(v)/|e|. */
const SPARSE_DENSITY = 0.75;
/** A larger net spreads the pull of this many pins over all of them, or control signals would glue a circuit together. */
const FULL_PULL_PINS = 16;
/** What a net of the mean weight weighs, so that little is lost when sums are rounded. */
const MEAN_WEIGHT = 64;

/**
 * The weighted graph on which communities are found: the vertices of a level with their edges, and then a node for each
 * net, joined to its pins. It is read from the level, since a copy would take twice the level's memory.
 */
export class BipartiteGraph implements Neighbourhoods {
  readonly nodeCount: number;
  readonly arcCount: number;
  /** Per node, the weight of its edges, those inside it included. They are whole, so their sum is exact. */
  readonly volumes: Float64Array;
  readonly totalVolume: number;
  private readonly byDegree: boolean = false;
  private readonly unit: number = 1;
  /** Per net, the weight of its edges apart from the pin's degree, or 0 if it has none. */
  private readonly pulls: Float64Array;

  /** Its arrays lie in kept memory. The vertex weights of a level that `isContracted` are its volumes. */
  constructor(private readonly team: Team, private readonly level: Level, isContracted = false) {
    const { vertexCount, netCount } = level;
    this.nodeCount = vertexCount + netCount;
    this.arcCount = level.pinCount + level.pins.length;
    this.pulls = team.kept.float64(netCount);
    this.volumes = isContracted ? level.vertexWeights : team.kept.float64(this.nodeCount);
    if (netCount > 0) {
      const meanWeight = meanNetWeight(team, level);
      this.byDegree = netCount + level.edgeHeads.length / 2 < SPARSE_DENSITY * vertexCount;
      this.unit = Math.max(1, MEAN_WEIGHT / meanWeight);
      team.forEach(netCount, (from, to) => this.weighNets(meanWeight, from, to), 4096);
    }
    this.totalVolume = isContracted
      ? level.totalWeight
      : team.sumOver(this.nodeCount, (from, to) => this.weighNodes(from, to));
  }

  /** The graph of the groups that `labels` names. */
  contracted(labels: Int32Array, count: number): BipartiteGraph {
    const nodes = plainVertices(this.volumes, this.totalVolume);
    const unlinked = {
      netStart: NONE,
      pins: NONE,
      netWeights: NONE,
      edgeStart: NONE,
      edgeHeads: NONE,
      edgeWeights: NONE,
    };
    return new BipartiteGraph(this.team, contract(this.team, { ...nodes, ...unlinked }, labels, count, this), true);
  }

  /** The volume of the edges between the nodes of a contracted graph. Every thread must ask. */
  edgeVolume(): number {
    return 2 * totalNetWeight(this.team, this.level);
  }

  degree(node: number): number {
    const { level } = this;
    const net = node - level.vertexCount;
    return net < 0 ? level.degree(node) : level.netStart[net + 1] - level.netStart[net];
  }

  addNeighbours(node: number, labelOf: Int32Array, sums: LabelSums): void {
    const { vertexCount, netCount, edgeStart, edgeHeads, edgeWeights } = this.level;
    if (netCount === 0) sums.addEdges(edgeHeads, edgeWeights, edgeStart[node], edgeStart[node + 1], labelOf);
    else if (node < vertexCount) this.addAroundVertex(node, labelOf, sums);
    else this.addAroundNet(node - vertexCount, labelOf, sums);
  }

  private addAroundVertex(vertex: number, labelOf: Int32Array, sums: LabelSums): void {
    const { pulls } = this;
    const { vertexCount, edgeStart, edgeHeads, incidenceStart, incidentNets } = this.level;
    const factor = this.factorOf(vertex);
    for (let i = edgeStart[vertex], end = edgeStart[vertex + 1]; i < end; i++) {
      sums.add(labelOf[edgeHeads[i]], this.edgeWeight(i, factor));
    }
    for (let i = incidenceStart[vertex], end = incidenceStart[vertex + 1]; i < end; i++) {
      const net = incidentNets[i];
      if (pulls[net] > 0) sums.add(labelOf[vertexCount + net], factor * pulls[net]);
    }
  }

  private addAroundNet(net: number, labelOf: Int32Array, sums: LabelSums): void {
    const { netStart, pins } = this.level;
    const pull = this.pulls[net];
    const end = pull > 0 ? netStart[net + 1] : 0;
    if (!this.byDegree) return sums.addPins(pins, pull, netStart[net], end, labelOf);
    for (let i = netStart[net]; i < end; i++) sums.add(labelOf[pins[i]], pull * this.factorOf(pins[i]));
  }

  private factorOf(vertex: number): number {
    return this.byDegree ? this.level.degree(vertex) : 1;
  }

  private edgeWeight(edge: number, factor: number): number {
    const { level } = this;
    return level.edgeWeights[edge] * this.unit *
      (this.byDegree ? (factor + level.degree(level.edgeHeads[edge])) / 4 : 1);
  }

  private weighNets(meanWeight: number, from: number, to: number): void {
    const { netStart, netWeights } = this.level;
    for (let net = from; net < to; net++) {
      const size = netStart[net + 1] - netStart[net];
      const tells = size <= LARGEST_TRACKED_NET * Math.max(1, netWeights[net] / meanWeight);
      this.pulls[net] = +tells * netWeights[net] * this.unit * Math.min(1, (this.byDegree ? 1 : FULL_PULL_PINS) / size);
    }
  }

  private weighNodes(from: number, to: number): number {
    const { vertexCount } = this.level;
    let total = 0;
    for (let node = from; node < to; node++) {
      const volume = node < vertexCount ? this.volumeOfVertex(node) : this.volumeOfNet(node - vertexCount);
      total += this.volumes[node] = Math.ceil(volume);
    }
    return total;
  }

  private volumeOfVertex(vertex: number): number {
    const { edgeStart, incidenceStart, incidentNets } = this.level;
    const factor = this.factorOf(vertex);
    let volume = 0;
    for (let i = edgeStart[vertex], end = edgeStart[vertex + 1]; i < end; i++) volume += this.edgeWeight(i, factor);
    for (let i = incidenceStart[vertex], end = incidenceStart[vertex + 1]; i < end; i++) {
      volume += factor * this.pulls[incidentNets[i]];
    }
    return volume;
  }

  private volumeOfNet(net: number): number {
    const { netStart, pins } = this.level;
    let factors = 0;
    for (let i = netStart[net], end = netStart[net + 1]; i < end; i++) factors += this.factorOf(pins[i]);
    return factors * this.pulls[net];
  }
}
