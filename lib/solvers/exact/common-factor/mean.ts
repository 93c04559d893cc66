/**
 * The mean of a costly probability over one factor, to a relative tolerance, for one reserve at a time.
 *
 * The probability is computed at a few values of the factor, the nodes. In a gap between two nodes it is interpolated
 * (stencil.ts), and the interpolant is integrated against the factor's own distribution (masses.ts). If the probability
 * grows with the factor, the two nodes also bracket it, so no tail or narrow peak is missed. Each step either puts a node in
 * the gap with the largest error, or computes a node more accurately. Nodes are kept, and later reserves use them first.
 */
import type { Factor } from "../../../dependence/factor.js";
import type { Atom } from "../../../distributions/distribution.js";
import { type Estimate, UNDERFLOW } from "../../../numerics/estimate.js";
import { countUpTo } from "../../../numerics/search.js";
import { isTied } from "../../../numerics/ties.js";
import { type FactorMasses, MASS_ERROR, quantileOf } from "./masses.js";
import { bestStencil, REACH, type Sample, type Stencil, type Window } from "./stencil.js";

/** An error is small enough if it is within the relative `tolerance`, or below the absolute `negligible`. */
export interface ErrorTarget {
  tolerance: number;
  negligible: number;
}

export function relative(tolerance: number): ErrorTarget {
  return { tolerance, negligible: 0 };
}

/** A probability of ruin. It aims at an accuracy, and its error says what it has reached. */
export type Ruin = (reserve: number, accuracy: ErrorTarget) => Estimate;

export interface Integrand {
  given(value: number): Ruin;
  /** Up to `limit` values of the factor, from `from` to `to`, at which the probability has a kink or a jump. */
  kinks(reserve: number, from: number, to: number, limit: number): number[];
  /** The kinks that must be nodes. */
  breaks(reserve: number): number[];
  /**
   * 0, unless the kinks are steps too narrow for an inner solver to look into. Then it is their width, relative to where
   * they are, and they count as jumps.
   */
  stepWidth(reserve: number): number;
  /** Whether the time allowed has been used up, so that a rough value will have to do. */
  isSpent(): boolean;
}

/** The stated error of a gap is this many times the remainder. The first also covers kinks whose places are not known. */
const SAFETY_FACTOR = { smooth: 5, kinked: 16 };

/** A kink is near a point, or another kink, within this fraction of their gap. */
const NEAR_KINK = 0.1;

/** A tighter tolerance is lost in the errors of the inner solvers. */
export const MIN_TOLERANCE = 1e-9;

/** The share of the tolerance for the errors of the nodes. The rest is for the gaps. */
const NODE_SHARE = 0.5;

/** A node is first computed to this tolerance, unless its weight in the mean is already known to within this fraction. */
const ROUGH_TOLERANCE = 0.03;
const KNOWN_WEIGHT = 0.3;

/** A node is computed again only for a tolerance that is at most this fraction of the last. */
const MIN_GAIN = 0.7;

/** If more than the first share of the error allowed cannot be reduced, refinement stops at the second multiple of that part. */
const FIXED = { attainable: 0.85, settled: 1.3 };

/** It also stops when more nodes could remove no more than this share of the error. */
const MIN_REDUCIBLE_SHARE = 0.01;

/** The nodes may have this share of the error allowed, however small their values are. */
const NEGLIGIBLE_SHARE = 0.03;

/** A gap is cut at a kink if it holds no more than this many. Nodes on a few kinks among many would all miss what lies between. */
const MAX_KINKS = 2;

/** A node from an earlier reserve is used if it is at least this fraction of the gap from both ends. */
const MIN_REUSED_OFFSET = 0.15;

/** A new node in a tail leaves the square of the tail's probability beyond it, but within these fractions of it. */
const TAIL_STEP = { min: 1e-8, max: 0.1 };

/** A factor that takes no more than this many values is not interpolated, since the sum is about as cheap. */
const FEW_VALUES = 24;

/** No node lies above this, so that sums of claims do not overflow. */
export const MAX_VALUE = 1e290;

/** One mean has at most this many nodes, and then reports the error that it has reached. */
const MAX_NODES = 3000;

interface Node extends Sample {
  factorValue: number;
  /** The probability of exactly this value of the factor. */
  mass: number;
  isKink: boolean;
  /** Some of those between this node and the one before. */
  kinksBelow: number[];
  ruin: Ruin;
  asked: ErrorTarget;
}

/** A gap's part of the mean. Its error leaves out those of the nodes. */
interface Gap extends Estimate {
  /** How much the value moves with each node, from the one numbered `offset` more than the gap. */
  slopes: number[];
  offset: number;
  /** The part of the error that no further node would reduce. */
  fixedError?: number;
}

export function isIncreasing({ role }: Factor): boolean {
  return role === "amount" || role === "location";
}

export function isSummed({ role, pieces, atoms }: Factor): boolean {
  return role === "label" || (pieces.length === 0 && atoms.length <= FEW_VALUES);
}

export function meanOver(masses: FactorMasses, integrand: Integrand): Ruin {
  const store = new NodeStore(masses, integrand);
  let last: Quadrature | undefined;
  return (reserve, accuracy) => {
    if (last?.reserve !== reserve) last = new Quadrature(store, reserve);
    return last.refineTo(accuracy);
  };
}

/** The nodes of all the reserves so far. */
class NodeStore {
  private readonly values: number[] = [];
  private readonly ruins: Ruin[] = [];

  constructor(
    readonly masses: FactorMasses,
    readonly integrand: Integrand,
  ) {}

  ruinAt(value: number): Ruin {
    const place = countUpTo(this.values, value);
    if (this.values[place - 1] === value) return this.ruins[place - 1];
    this.values.splice(place, 0, value);
    this.ruins.splice(place, 0, this.integrand.given(value));
    return this.ruins[place];
  }

  /** The node nearest to `wanted`, among those strictly between two values. */
  nearest(wanted: number, from: number, to: number): number | undefined {
    const place = countUpTo(this.values, wanted);
    const [below, above] = [place - 1, place].map((i) => this.values[i]);
    const distance = (value: number): number =>
      value > from && value < to ? Math.abs(this.masses.positionOf(value) - this.masses.positionOf(wanted)) : Infinity;
    if (distance(below) < distance(above)) return below;
    return distance(above) < Infinity ? above : undefined;
  }
}

/** The mean at one reserve. Gap i ends at node i, so the first and the last gap are the factor's tails. */
class Quadrature {
  private readonly nodes: Node[] = [];
  private readonly gaps: Gap[];
  private readonly factor: Factor;
  private readonly stepWidth: number;

  constructor(
    private readonly store: NodeStore,
    readonly reserve: number,
  ) {
    this.factor = store.masses.factor;
    this.stepWidth = store.integrand.stepWidth(reserve);
    this.gaps = [this.measure(0)];
  }

  refineTo({ tolerance, negligible }: ErrorTarget): Estimate {
    const { nodes, gaps } = this;
    for (;;) {
      const { value, weights, nodeError, gapError, fixedError } = this.total();
      const error = gapError + nodeError + MASS_ERROR * value;
      const result = { value: Math.min(value, 1), error };
      const wanted = Math.max(tolerance * value, negligible, 4 * UNDERFLOW);
      const allowed = fixedError < FIXED.attainable * wanted ? wanted : Math.max(wanted, FIXED.settled * fixedError);
      if (error <= allowed || (this.store.integrand.isSpent() && error <= ROUGH_TOLERANCE * value)) return result;

      // With a cost that grows like 1 / error, the cheapest errors are in proportion to the roots of the nodes' shares.
      const shares = nodes.map((node, i) => (Math.abs(weights[i]) * (node.value + node.error)) / value);
      const forNodes = NODE_SHARE * (allowed - fixedError);
      const unit = forNodes / value / shares.reduce((total, share) => total + Math.sqrt(share), 0);
      const totalWeight = weights.reduce((total, weight) => total + Math.abs(weight), 0);
      const accuracyFor = (share: number): ErrorTarget => ({
        tolerance: Math.min(unit / Math.sqrt(share), ROUGH_TOLERANCE) || ROUGH_TOLERANCE,
        negligible: (NEGLIGIBLE_SHARE * allowed) / Math.max(totalWeight, 1),
      });
      if (nodeError > forNodes && nodeError > (gapError - fixedError) / 2) {
        const gains = nodes.map((node, i) =>
          canGain(node, accuracyFor(shares[i])) ? Math.abs(weights[i]) * node.error : 0,
        );
        const noisiest = placeOfMax(gains);
        if (gains[noisiest] > 0) {
          this.recompute(noisiest, accuracyFor(shares[noisiest]));
          continue;
        }
      }
      // What is left may lie in nodes that are as good as they can be, and then more of them would not help.
      const enough = nodeError > allowed ? nodeError / 2 : MIN_REDUCIBLE_SHARE * error;
      if (gapError - fixedError <= enough || nodes.length >= MAX_NODES) return result;
      const worst = placeOfMax(gaps.map((gap) => gap.error - (gap.fixedError ?? 0)));
      const isKnown = gaps[worst].error < KNOWN_WEIGHT * gaps[worst].value;
      this.split(worst, accuracyFor(isKnown ? gaps[worst].value / value / 2 : 0));
    }
  }

  /** The mean, how much it moves with each node, and its errors. `fixedError` is a part of `gapError`. */
  private total(): { value: number; weights: number[]; nodeError: number; gapError: number; fixedError: number } {
    const { nodes, gaps } = this;
    const weights = nodes.map(({ mass }) => mass);
    let value = nodes.reduce((total, node) => total + node.mass * node.value, 0);
    let gapError = 0;
    let fixedError = 0;
    for (const [i, gap] of gaps.entries()) {
      value += gap.value;
      gapError += gap.error;
      fixedError += gap.fixedError ?? 0;
      for (let j = 0; j < gap.slopes.length; j++) weights[i + gap.offset + j] += gap.slopes[j];
    }
    const nodeError = nodes.reduce((total, { error }, i) => total + Math.abs(weights[i]) * error, 0);
    return { value, weights, nodeError, gapError, fixedError };
  }

  private recompute(i: number, { tolerance, negligible }: ErrorTarget): void {
    const node = this.nodes[i];
    // Each attempt asks for clearly more than the last, so that there are few of them.
    const tighter = (wanted: number, last: number): number =>
      wanted < last ? Math.min(wanted, MIN_GAIN * last) : last;
    node.asked = {
      tolerance: tighter(tolerance, node.asked.tolerance),
      negligible: tighter(negligible, node.asked.negligible),
    };
    const found = node.ruin(this.reserve, node.asked);
    if (found.error < node.error) Object.assign(node, found);
    this.measureAround(i);
  }

  private split(i: number, asked: ErrorTarget): void {
    const { store, reserve } = this;
    const factorValue = this.cutOf(i);
    const position = store.masses.positionOf(factorValue);
    if (!(position > (this.nodes[i - 1]?.position ?? -Infinity) && position < (this.nodes[i]?.position ?? Infinity))) {
      // Rounding leaves no room for a node.
      this.gaps[i].fixedError = this.gaps[i].error;
      return;
    }
    const ruin = store.ruinAt(factorValue);
    const isKink = store.integrand.kinks(reserve, factorValue, factorValue, 1).length > 0;
    const mass = store.masses.at(factorValue);
    this.nodes.splice(i, 0, {
      ...ruin(reserve, asked),
      factorValue,
      position,
      mass,
      isKink,
      kinksBelow: [],
      ruin,
      asked,
    });
    for (const j of [i, i + 1]) if (j > 0 && j < this.nodes.length) this.nodes[j].kinksBelow = this.kinksIn(j);
    this.gaps.splice(i, 0, this.gaps[i]);
    this.measureAround(i);
  }

  private measureAround(node: number): void {
    const last = Math.min(node + REACH + 1, this.nodes.length);
    for (let i = Math.max(node - REACH, 0); i <= last; i++) this.gaps[i] = this.measure(i);
  }

  private endsOf(i: number): { from: number; to: number } {
    return { from: this.nodes[i - 1]?.factorValue ?? -Infinity, to: this.nodes[i]?.factorValue ?? Infinity };
  }

  /** The value of the factor for a new node in gap i. */
  private cutOf(i: number): number {
    const { store, factor, nodes } = this;
    const { from, to } = this.endsOf(i);
    const masses = store.masses.between(from, to);
    const isTail = i === 0 || i === nodes.length;
    if (isSummed(factor) || nodes.length === 0) return Math.min(quantileOf(masses, 0.5, "below"), MAX_VALUE);

    let wanted: number;
    if (isTail) {
      const end = i === 0 ? factor.min : factor.max;
      const step = Math.min(Math.max(masses.total, TAIL_STEP.min), TAIL_STEP.max);
      wanted = Number.isFinite(end) ? end : quantileOf(masses, step, i === 0 ? "below" : "above");
      wanted = Math.min(wanted, MAX_VALUE);
    } else {
      const low = nodes[i - 1].position;
      const width = nodes[i].position - low;
      wanted = store.masses.valueAt(low + width / 2);
      const [first, last] = [MIN_REUSED_OFFSET, 1 - MIN_REUSED_OFFSET].map((part) =>
        store.masses.valueAt(low + part * width),
      );
      const reused = store.nearest(wanted, first, last);
      if (reused !== undefined) return reused;
    }
    wanted =
      store.integrand
        .breaks(this.reserve)
        .find((each) => each > (i === 0 ? wanted : from) && each < (i === nodes.length ? wanted : to)) ??
      (isTail ? wanted : this.offKinks(i, wanted));
    if (factor.pieces.length > 0) return wanted;
    // A node on an atom takes that atom out of the gap.
    return nearestOf(
      masses.points.map(({ value }) => value),
      wanted,
    );
  }

  /**
   * An inner solver is slowest where the reserve is on a kink of its own curve, so a node keeps clear of kinks. But two kinks
   * that are close together make a step, which is quickest found by a node on each.
   */
  private offKinks(i: number, wanted: number): number {
    const { from, to } = this.endsOf(i);
    const kinks = this.nodes[i].kinksBelow;
    if (kinks.length > MAX_KINKS) return wanted;
    const near = NEAR_KINK * (to - from);
    const all = [...kinks, ...[i - 1, i].flatMap((j) => (this.nodes[j].isKink ? this.nodes[j].factorValue : []))];
    const step = kinks.find((kink) => all.some((other) => other !== kink && Math.abs(other - kink) < near));
    if (step !== undefined && this.stepWidth === 0) return step;
    const close = kinks.find((kink) => Math.abs(kink - wanted) < near);
    return close === undefined ? wanted : close + (wanted < close ? -near : near);
  }

  private measure(i: number): Gap {
    const { from, to } = this.endsOf(i);
    const masses = this.store.masses.between(from, to);
    if (masses.total === 0) return { value: 0, error: 0, slopes: [], offset: 0 };
    let best = this.bracket(i, masses.total);
    if (i === 0 || i === this.nodes.length || isSummed(this.factor) || best.error === 0) return best;
    for (const gap of [this.interpolate(i), this.extrapolate(i)])
      if (gap && gap.error < best.error && gap.value >= 0) best = gap;
    return best;
  }

  /** What is certain: the probability lies between 0 and 1, and between its values at the two ends if it is monotone. */
  private bracket(i: number, mass: number): Gap {
    const [below, above] = isIncreasing(this.factor) ? [this.nodes[i - 1], this.nodes[i]] : [];
    const low = below?.value ?? 0;
    const high = above?.value ?? 1;
    return {
      value: (mass * (low + high)) / 2,
      error: (mass * Math.abs(high - low)) / 2,
      slopes: [below, above].flatMap((node) => (node ? mass * (below && above ? 0.5 : 1) : [])),
      offset: below ? -1 : 0,
    };
  }

  /** The kinks strictly inside gap i, up to one more than `MAX_KINKS` at least. */
  private kinksIn(i: number): number[] {
    const { from, to } = this.endsOf(i);
    return this.store.integrand
      .kinks(this.reserve, from, to, MAX_KINKS + 3)
      .filter((kink) => kink > from && kink < to && !isTied(kink, from) && !isTied(kink, to));
  }

  /** The furthest node that a stencil reaches from node i in one direction before it meets a kink. */
  private smoothUpTo(i: number, direction: 1 | -1): number {
    const { nodes } = this;
    let end = i;
    while (Math.abs(end - i) < REACH && nodes[end + direction] && !nodes[end].isKink) {
      if (nodes[direction > 0 ? end + 1 : end].kinksBelow.length > 0) break;
      end += direction;
    }
    return end;
  }

  /** One polynomial for the whole gap. It may cross kinks, as long as they prove slight. */
  private interpolate(i: number): Gap | undefined {
    const { nodes } = this;
    const last = nodes.length - 1;
    const kinks = nodes[i].kinksBelow.length;
    const low = this.smoothUpTo(i - 1, -1);
    const high = this.smoothUpTo(i, 1);
    // Nodes that are all on kinks would not show them, since the kinks can lie on a smooth curve.
    const isBetweenKinks = nodes[i - 1].isKink && nodes[i].isKink;
    const windows: Window[] = [];
    if (kinks === 0) windows.push([low, high]);
    if (!isBetweenKinks) windows.push([0, last]);
    const safety = kinks > 0 ? SAFETY_FACTOR.kinked : SAFETY_FACTOR.smooth;
    const stencil = bestStencil(nodes, i - 1, windows, safety, (nodes[i - 1].position + nodes[i].position) / 2);
    const { from, to } = this.endsOf(i);
    return stencil && this.integrate(i, [{ stencil, points: this.store.masses.between(from, to).points }]);
  }

  /** For a gap with one kink, a polynomial from each side. Unless it is a jump they should meet, and what they miss by is an error. */
  private extrapolate(i: number): Gap | undefined {
    const { nodes } = this;
    const { masses } = this.store;
    const { kinksBelow } = nodes[i];
    const last = nodes.length - 1;
    if (kinksBelow.length !== 1 || i < 2 || i === last || nodes[i - 1].isKink || nodes[i].isKink) return undefined;
    const [kink] = kinksBelow;
    const position = masses.positionOf(kink);
    const safety = SAFETY_FACTOR.smooth;
    const below = bestStencil(nodes, i - 2, [[this.smoothUpTo(i - 1, -1), i - 1]], safety, position);
    const above = bestStencil(nodes, i, [[i, this.smoothUpTo(i, 1)]], safety, position);
    if (!below || !above) return undefined;
    const { from, to } = this.endsOf(i);
    const lower = masses.between(from, kink);
    const upper = masses.between(kink, to);
    const onKink = { value: kink, weight: masses.at(kink) };
    const sides = [
      { stencil: below, points: [...lower.points, onKink] },
      { stencil: above, points: upper.points },
    ];
    const gap = this.integrate(i, sides);
    const miss = Math.abs(below.at(position).value - above.at(position).value);
    if (this.stepWidth === 0)
      return { ...gap, error: gap.error + (miss * (lower.total + onKink.weight + upper.total)) / 2 };
    const fixedError =
      (miss * masses.between(kink * (1 - this.stepWidth), kink * (1 + this.stepWidth)).total) / 2 +
      miss * onKink.weight;
    return { ...gap, error: gap.error + fixedError, fixedError };
  }

  /** The parts follow each other, and so do their stencils. */
  private integrate(i: number, parts: { stencil: Stencil; points: readonly Atom[] }[]): Gap {
    const gap: Gap = { value: 0, error: 0, slopes: [], offset: parts[0].stencil.first - i };
    for (const { stencil, points } of parts) {
      const slopes = stencil.samples.map(() => 0);
      for (const point of points) {
        const { value, error } = stencil.at(this.store.masses.positionOf(point.value));
        gap.value += point.weight * value;
        gap.error += point.weight * error;
        for (let j = 0; j < slopes.length; j++) slopes[j] += point.weight * stencil.slope(j, value);
      }
      gap.slopes.push(...slopes);
    }
    return gap;
  }
}

/** Whether a node misses an accuracy that it has not been asked for yet. */
function canGain({ value, error, asked }: Node, { tolerance, negligible }: ErrorTarget): boolean {
  return (
    error > Math.max(tolerance * value, negligible) && (tolerance < asked.tolerance || negligible < asked.negligible)
  );
}

function placeOfMax(values: readonly number[]): number {
  return values.reduce((found, value, i) => (value > values[found] ? i : found), 0);
}

function nearestOf(values: readonly number[], wanted: number): number {
  return values.reduce((best, value) => (Math.abs(value - wanted) < Math.abs(best - wanted) ? value : best));
}
