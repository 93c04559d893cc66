/**
 * Ultimate ruin with independent or Markov occurrences (Heilpern, sections 3 and 6).
 *
 * Let ψ(u | i) be the probability of ruin from reserve u, where i is 1 if the period before had a claim and 0 if not. The
 * printed recursions subtract from ψ(0), so in doubles they stall near 1e-16. With ψ = 1 below 0, the ladder heights g,
 * a claim X and the claim probability q = 1 - p, they rearrange into sums of positive terms:
 *
 *   ψ(u | 1) = Σ g(k) ψ(u - k | 1),    ψ(u | 0) = (q/p) Σ P(X > k) ψ(u - k | 1),    k = 1, 2, ...
 *
 * For the adjustment coefficient R, the first makes ψ(u | 1) e^Ru a weighted mean of its earlier values. Once those agree
 * to within some spread, so do all later ones, and any larger reserve costs one exponential. Until then, each unit of
 * reserve costs a few operations for each atom and each geometric part of X.
 */
import type { WorkLimit } from "../../../checks/work.js";
import type { LatticeClaim, OccurrenceChain } from "../../../models/forms/compound-binomial.js";
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { type Decay, decayOf, type LadderHeights, ladderHeightsOf, stepsToPass } from "./ladder.js";
import { LagWindow } from "./lag-window.js";

/** What one run or geometric part costs in one step, in multiply-adds. */
const STEP_COST = 4;

/** The rest of a step costs as much as this many runs. */
const OVERHEAD_TERMS = 2;

/** The roundings allowed in a step, beyond one for each term, and in each step of a geometric part's running sum. */
const STEP_ROUNDINGS = 12;
const GEOMETRIC_ROUNDINGS = 3;

/** The roundings allowed in the adjustment coefficient, beyond those that it inherits. */
const EXPONENT_ROUNDINGS = 16;

/**
 * The spread is first checked this many steps past twice the largest claim. The checks then thin out geometrically, so
 * that they cost little and no more than a third of the steps are wasted.
 */
const FIRST_CHECK = 16;
const CHECK_GROWTH = 1.5;

/** ψ counts as exponential once its spread is within this of what rounding explains. */
const SPREAD_TOLERANCE = 1e-13;

/** ψ at whole `reserves`, given in increasing order. A value below `negligible` may come back as 0, within that. */
export function ultimateRuin(
  chain: OccurrenceChain,
  claim: LatticeClaim,
  reserves: Float64Array,
  work: WorkLimit,
  negligible = UNDERFLOW,
): Curve {
  const size = reserves.length;
  const neverClaims = chain.q === 0 && chain.start * chain.correlation === 0;
  if (claim.aboveOne === 0 || neverClaims) return flatCurve(size);
  if (chain.correlation === 1) return flatCurve(size, chain.start);
  if (chain.meanGain <= 0) return flatCurve(size, 1);

  const curve = flatCurve(size);
  const count = reserves.findLastIndex(Number.isFinite) + 1;
  const ladder = ladderHeightsOf(chain, claim);
  const recursion = new Recursion(chain, claim, ladder);
  const terms = ladder.runs.length + ladder.geometrics.length;
  const perStep = ROUNDING * (terms + STEP_ROUNDINGS);
  let decay: Decay | undefined;
  let spread = Infinity;
  let done = 0;
  let isExponential = false;
  for (
    let stop = 2 * recursion.memory + FIRST_CHECK;
    done < count && !isExponential;
    stop = Math.ceil(CHECK_GROWTH * stop)
  ) {
    const end = Math.min(stop, reserves[count - 1] + 1);
    work.declare((end - recursion.known) * (terms + OVERHEAD_TERMS) * STEP_COST, end + 1);
    recursion.growTo(end + 1);
    while (recursion.known < end && recursion.latest >= negligible) {
      const value = recursion.step();
      while (reserves[done] === recursion.known - 1) curve.value[done++] = value;
    }
    if (done === count || recursion.latest < negligible) break;
    decay ??= decayOf(ladder);
    spread = recursion.spread(decay);
    isExponential = spread <= SPREAD_TOLERANCE + perStep * stepsToPass(ladder, end);
  }

  const level = recursion.known;
  if (isExponential && decay) {
    const logAnchor = Math.log(recursion.step());
    for (let i = done; i < count; i++) curve.value[i] = Math.exp(logAnchor - decay.rate * (reserves[i] - level));
  }
  const depth = stepsToPass(ladder, level + 1);
  const conditioning = exponentError(chain);
  for (let i = 0; i < count; i++) {
    const value = Math.min(curve.value[i], 1);
    const steps = Math.min(reserves[i], level) + 1;
    const rounding =
      perStep * Math.min(steps, depth) + (ladder.geometrics.length > 0 ? GEOMETRIC_ROUNDINGS * ROUNDING * steps : 0);
    const relative = rounding - conditioning * Math.log(value || 1) + (isExponential && i >= done ? spread : 0);
    curve.value[i] = value;
    curve.error[i] = value * relative + (isExponential || i < done ? UNDERFLOW : negligible);
  }
  return curve;
}

/** The relative error of ln ψ. It is about proportional to the mean gain and to 1 - correlation, and inherits their errors. */
export function exponentError({ meanGain, meanGainError, correlation }: OccurrenceChain): number {
  return (2 * meanGainError) / meanGain + ROUNDING * (EXPONENT_ROUNDINGS + 2 / (1 - correlation));
}

/** Steps through u = 0, 1, ..., at a cost that grows with the number of atoms and not with their size. */
class Recursion {
  /** How many values of ψ(· | 1) are known, and the last of them. */
  known = 0;
  latest = 1;
  /** The largest lag in the recursion, leaving aside the geometric parts. */
  readonly memory: number;
  private psi = new Float64Array(0);
  private readonly windows: (LagWindow | undefined)[];
  /** For each geometric part, Σ ratio^k ψ(u - k | 1). */
  private readonly geometricSums: Float64Array;

  constructor(
    private readonly chain: OccurrenceChain,
    private readonly claim: LatticeClaim,
    private readonly ladder: LadderHeights,
  ) {
    this.memory = ladder.runs.at(-1)?.last ?? 0;
    this.windows = ladder.runs.map(({ first, last }) => (first < last ? new LagWindow(first, last) : undefined));
    this.geometricSums = Float64Array.from(claim.geometrics, ({ ratio }) => ratio / (1 - ratio));
  }

  growTo(length: number): void {
    const longer = new Float64Array(length);
    longer.set(this.psi);
    this.psi = longer;
  }

  /** ψ at the next reserve, averaged over the state of period 0. */
  step(): number {
    const { psi, geometricSums, windows } = this;
    const { runs, onMass, onSurvival } = this.ladder;
    const { geometrics } = this.claim;
    const u = this.known++;
    let byMass = 0;
    let bySurvival = 0;
    for (let j = 0; j < runs.length; j++) {
      const run = runs[j];
      const window = windows[j];
      const past = u < run.last ? 1 : psi[u - run.last];
      byMass += run.mass * past;
      bySurvival += run.survival * (window ? window.next(psi, u) : past);
    }
    for (let j = 0; j < geometricSums.length; j++) {
      byMass += geometrics[j].weight * (1 - geometrics[j].ratio) * geometricSums[j];
      bySurvival += geometrics[j].weight * geometricSums[j];
    }
    const afterClaim = onMass * byMass + onSurvival * bySurvival;
    for (let j = 0; j < geometricSums.length; j++)
      geometricSums[j] = geometrics[j].ratio * (afterClaim + geometricSums[j]);
    psi[u] = afterClaim;
    this.latest = afterClaim;
    const { start, q, p } = this.chain;
    return start * afterClaim + (1 - start) * (q / p) * bySurvival;
  }

  /** How far the values that later steps depend on are from an exact exponential, as a relative difference. */
  spread({ rate, poleDistances }: Decay): number {
    let min = Infinity;
    let max = 0;
    const include = (level: number): void => {
      min = Math.min(min, level);
      max = Math.max(max, level);
    };
    for (let k = 1; k <= this.memory; k++) include(this.psi[this.known - k] * Math.exp(-rate * k));
    for (let j = 0; j < poleDistances.length; j++) include(this.geometricSums[j] * Math.expm1(poleDistances[j]));
    return max / min - 1;
  }
}
