/**
 * Ruin for ever with independent or Markov occurrences (Heilpern, sections 3 and 6).
 *
 * The printed recursions subtract from ψ(0), so in doubles they stall near 1e-16. With ψ = 1 below 0 and the ladder
 * heights g, they rearrange into sums of positive terms:
 *
 *   ψ(u | 1) = Σ g(k) ψ(u - k | 1),    ψ(u | 0) = (q/p) Σ P(X > k) ψ(u - k | 1),    k = 1, 2, ...
 *
 * The first makes ψ(u | 1) e^Ru a weighted mean of its own past. Once all of that past agrees to within some spread,
 * so does the whole future, and any larger reserve costs one exponential.
 */
import type { WorkLimit } from "../../../checks/work.js";
import type { LatticeClaim, OccurrenceChain } from "../../../models/forms/compound-binomial.js";
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { type Decay, decayOf, type LadderHeights, ladderHeightsOf, stepsToPass } from "./ladder.js";
import { LagWindow } from "./lag-window.js";

/** What one run or geometric part costs in one step, in multiply-adds. */
const STEP_COST = 4;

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
  const terms = ladder.runs.length + ladder.fading.length;
  const perStep = ROUNDING * (terms + 12);
  let decay: Decay | undefined;
  let spread = Infinity;
  let done = 0;
  let settled = false;
  for (let stop = 2 * recursion.memory + 16; done < count && !settled; stop = Math.ceil(1.5 * stop)) {
    const end = Math.min(stop, reserves[count - 1] + 1);
    work.declare((end - recursion.known) * (terms + 2) * STEP_COST, end + 1);
    recursion.reserve(end + 1);
    while (recursion.known < end && recursion.latest >= negligible) {
      const value = recursion.step();
      while (reserves[done] === recursion.known - 1) curve.value[done++] = value;
    }
    if (done === count || recursion.latest < negligible) break;
    decay ??= decayOf(ladder);
    spread = recursion.spread(decay);
    settled = spread <= 1e-13 + perStep * stepsToPass(ladder, end);
  }

  const level = recursion.known;
  if (settled && decay) {
    const logAnchor = Math.log(recursion.step());
    for (let i = done; i < count; i++) curve.value[i] = Math.exp(logAnchor - decay.rate * (reserves[i] - level));
  }
  const depth = stepsToPass(ladder, level + 1);
  const conditioning = exponentError(chain);
  for (let i = 0; i < count; i++) {
    const value = Math.min(curve.value[i], 1);
    const steps = Math.min(reserves[i], level) + 1;
    const rounding = perStep * Math.min(steps, depth) + (ladder.fading.length > 0 ? 3 * ROUNDING * steps : 0);
    const relative = rounding - conditioning * Math.log(value || 1) + (settled && i >= done ? spread : 0);
    curve.value[i] = value;
    curve.error[i] = value * relative + (settled || i < done ? UNDERFLOW : negligible);
  }
  return curve;
}

/** ln ψ is about proportional to the margin and to 1 - π, and so inherits their relative errors. */
export function exponentError({ meanGain, meanGainError, correlation }: OccurrenceChain): number {
  return (2 * meanGainError) / meanGain + ROUNDING * (16 + 2 / (1 - correlation));
}

/** Steps through u = 0, 1, ..., at a cost that grows with the number of atoms and not with their size. */
class Recursion {
  /** How many values of ψ(· | 1) are known, and the last of them. */
  known = 0;
  latest = 1;
  /** How far back the atoms reach. */
  readonly memory: number;
  private psi = new Float64Array(0);
  private readonly windows: (LagWindow | undefined)[];
  /** For each geometric part, Σ ratio^k ψ(u - k | 1). */
  private readonly faded: Float64Array;

  constructor(
    private readonly chain: OccurrenceChain,
    private readonly claim: LatticeClaim,
    private readonly ladder: LadderHeights,
  ) {
    this.memory = ladder.runs.at(-1)?.last ?? 0;
    this.windows = ladder.runs.map(({ first, last }) => (first < last ? new LagWindow(first, last) : undefined));
    this.faded = Float64Array.from(claim.geometrics, ({ ratio }) => ratio / (1 - ratio));
  }

  reserve(length: number): void {
    const longer = new Float64Array(length);
    longer.set(this.psi);
    this.psi = longer;
  }

  /** ψ at the next reserve, averaged over the state of period 0. */
  step(): number {
    const { psi, faded, windows } = this;
    const { runs, onMass, onTail } = this.ladder;
    const { geometrics } = this.claim;
    const u = this.known++;
    let byMass = 0;
    let byTail = 0;
    for (let j = 0; j < runs.length; j++) {
      const run = runs[j];
      const window = windows[j];
      const past = u < run.last ? 1 : psi[u - run.last];
      byMass += run.mass * past;
      byTail += run.tail * (window ? window.next(psi, u) : past);
    }
    for (let j = 0; j < faded.length; j++) {
      byMass += geometrics[j].weight * (1 - geometrics[j].ratio) * faded[j];
      byTail += geometrics[j].weight * faded[j];
    }
    const afterClaim = onMass * byMass + onTail * byTail;
    for (let j = 0; j < faded.length; j++) faded[j] = geometrics[j].ratio * (afterClaim + faded[j]);
    psi[u] = afterClaim;
    this.latest = afterClaim;
    const { start, q, p } = this.chain;
    return start * afterClaim + (1 - start) * (q / p) * byTail;
  }

  /** How far the remembered past is from an exact exponential, as a relative difference. */
  spread({ rate, gaps }: Decay): number {
    let min = Infinity;
    let max = 0;
    const include = (level: number): void => {
      min = Math.min(min, level);
      max = Math.max(max, level);
    };
    for (let k = 1; k <= this.memory; k++) include(this.psi[this.known - k] * Math.exp(-rate * k));
    for (let j = 0; j < gaps.length; j++) include(this.faded[j] * Math.expm1(gaps[j]));
    return max / min - 1;
  }
}
