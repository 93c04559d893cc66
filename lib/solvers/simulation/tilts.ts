/**
 * Exponential changes of measure for a Markov renewal model with independent amounts.
 *
 * Under the tilt (r, δ), a step with wait A and claim B has its density multiplied by e^(r(B - cA) - δA) h(j) / h(i), where
 * c is the premium rate and the step leads from state i to state j. For each r, the discount δ and the vector h are those
 * that make this a probability distribution again. With one state, h is 1. The likelihood ratio of a path that has the loss
 * L at time t in state j is then e^(δt - rL) / h(j).
 */
import type { Distribution } from "../../distributions/distribution.js";
import { cumulant, expectation, type Interval } from "../../distributions/expectation.js";
import { bandsOf, type MarkovRenewal } from "../../models/forms/markov-renewal.js";
import { findRoot } from "../../numerics/roots.js";
import { logAverage } from "../../numerics/special.js";

/** A curve uses at most about this many tilts. Each costs a search, and makes every weight slower to compute. */
const MAX_TILTS = 12;

/** A reserve gets a tilt of its own if its bound under the other tilts is worse by more than e to this power. */
const MAX_LOG_LOSS = 2;

/** A claim's moment generating function must stay below e to this power, so that a sum of such terms cannot overflow. */
const MAX_CUMULANT = 600;

/** The search for δ widens its bracket by this factor, and gives up at this rate. */
const BRACKET_GROWTH = 16;
const MAX_RATE = 1e200;

/** A bound below e to this power has underflowed, and a stronger tilt is of no use. */
const LOG_UNDERFLOW = -750;

/** The best r is found by this many bisections, each of which takes a slope over this fraction of its bracket. */
const BISECTIONS = 14;
const SLOPE_SPAN = 1 / 64;

/** The bound has no minimum at a reserve of 0, so every reserve is raised by this fraction of a typical claim. */
const MIN_RESERVE = 1e-3;

/** The accuracy of the moment generating function of a capped claim. It is far below any standard error. */
const CAPPED_TOLERANCE = 1e-11;

export interface Tilt {
  r: number;
  /** It is infinite where no tilt with this r exists. */
  delta: number;
  /** For each state, ln h, and the tilted probability of each band. */
  logH: number[];
  bandProbabilities: number[][];
}

export class TiltFamily {
  readonly bands: { waits: Interval; probability: number }[];

  /** Claims are capped at `cap`, which gives a heavy tail an exponential moment. */
  constructor(
    private readonly form: MarkovRenewal,
    private readonly cap: number,
  ) {
    this.bands = bandsOf(form);
  }

  /** The tilt with this r. Its δ is searched for unless it is `known`. */
  at(r: number, known?: number): Tilt {
    const { premium } = this.form;
    const claimCumulants = this.claimCumulants(r);
    // The search runs over the whole rate rc + δ at which the waits are discounted, which is never negative.
    const excess = (rate: number): number => this.cycle(claimCumulants, r, rate - r * premium).logMoment;
    let high = r * premium;
    const isInRange = Math.max(...claimCumulants) < MAX_CUMULANT;
    while (known === undefined && isInRange && excess(high) > 0 && high < MAX_RATE) high *= BRACKET_GROWTH;
    if (known === undefined && !(isInRange && high < MAX_RATE))
      return { r, delta: Infinity, logH: [], bandProbabilities: [] };
    const delta = known ?? (excess(0) > 0 ? findRoot(excess, 0, high) : 0) - r * premium;
    const { logH, logTerms } = this.cycle(claimCumulants, r, delta);
    const bandProbabilities = logTerms.map((logs, state) =>
      this.bands.map(({ probability }, band) => probability * Math.exp(logs[band] - logH[state])),
    );
    return { r, delta, logH, bandProbabilities };
  }

  /** ln E[e^(r loss - δ time)] over one return to state 0. It is 0 for a tilt. */
  logMoment(r: number, delta: number): number {
    return this.cycle(this.claimCumulants(r), r, delta).logMoment;
  }

  /** A few tilts, among which each of the increasing `reserves` has one that is nearly its best. */
  tiltsFor(reserves: number[], horizon: number): Tilt[] {
    const top = reserves[reserves.length - 1];
    const typical = Math.max(...this.form.classes.map(({ claim }) => claim.inverseSurvival(claim.survival(0) / 2)));
    const known = new Map<number, Tilt>();
    const at = (r: number): Tilt => known.get(r) ?? (known.set(r, this.at(r)).get(r) as Tilt);
    const bound = (r: number, reserve: number): number => logWeightBound(at(r), reserve, horizon);

    let high = Math.min(1 / (top + typical), 1 / this.cap || Infinity);
    while (bound(2 * high, top + typical) < bound(high, top + typical) && bound(high, top + typical) > LOG_UNDERFLOW)
      high *= 2;
    /** The bound is convex in r, so the sign of its slope says on which side the minimum lies. */
    const best = (reserve: number): Tilt => {
      let from = 0;
      let to = 2 * high;
      for (let i = 0; i < BISECTIONS; i++) {
        const middle = (from + to) / 2;
        const [left, right] = [middle, middle + SLOPE_SPAN * (to - from)].map((r) =>
          bound(r, reserve + MIN_RESERVE * typical),
        );
        if (right < left) from = middle;
        else to = middle;
      }
      return at(from || to);
    };
    const tilts: Tilt[] = [];
    const stride = Math.ceil(reserves.length / MAX_TILTS);
    for (let i = reserves.length - 1; i > -stride; i -= stride) {
      const reserve = reserves[Math.max(i, 0)];
      const own = best(reserve);
      const ownBound = logWeightBound(own, reserve, horizon);
      if (tilts.every((tilt) => logWeightBound(tilt, reserve, horizon) > ownBound + MAX_LOG_LOSS)) tilts.push(own);
    }
    return tilts;
  }

  private claimCumulants(r: number): number[] {
    return this.form.classes.map(({ claim }) => cappedCumulant(claim, r, this.cap));
  }

  /**
   * h(i) is the expected value of e^(r loss - δ time) on the way from state i to state 0. No step leads to a lower state but
   * state 0, so h follows from the highest state down. `logTerms` has each band's share of it, before its probability.
   */
  private cycle(
    claimCumulants: number[],
    r: number,
    delta: number,
  ): { logMoment: number; logH: number[]; logTerms: number[][] } {
    const { premium, wait, stateCount, nextState, classOf } = this.form;
    const probabilities = this.bands.map(({ probability }) => probability);
    const waitCumulants = this.bands.map(({ waits }) => cumulant(wait, -(r * premium + delta), waits).value);
    const logH = new Array<number>(stateCount).fill(0);
    const termsOf = (state: number): number[] =>
      waitCumulants.map((ofWait, band) => claimCumulants[classOf(state, band)] + ofWait + logH[nextState(state, band)]);
    for (let state = stateCount - 1; state > 0; state--) {
      // h(i) is still 1 here, so the steps that stay in state i give the ratio of a geometric series.
      const terms = termsOf(state);
      const logSumOf = (stays: boolean): number =>
        logAverage(
          probabilities,
          terms.map((term, band) => ((nextState(state, band) === state) === stays ? term : -Infinity)),
        );
      const logRatio = logSumOf(true);
      logH[state] = logRatio < 0 ? logSumOf(false) - Math.log(-Math.expm1(logRatio)) : MAX_CUMULANT;
    }
    const logTerms = logH.map((_, state) => termsOf(state));
    return { logMoment: logAverage(probabilities, logTerms[0]), logH, logTerms };
  }
}

/** The logarithm of the largest weight that a path which passes `reserve` by the horizon can have. */
export function logWeightBound({ r, delta, logH }: Tilt, reserve: number, horizon: number): number {
  return (delta > 0 ? delta * horizon : 0) - r * reserve - Math.min(0, ...logH);
}

/** ln E[e^(r min(X, cap))]. */
function cappedCumulant(claim: Distribution, r: number, cap: number): number {
  if (cap === Infinity) return cumulant(claim, r).value;
  const below = expectation(
    claim,
    (x, logWeight) => Math.exp(logWeight + r * x),
    { from: 0, to: cap },
    CAPPED_TOLERANCE,
  );
  return Math.log(below.value + Math.exp(r * cap + Math.log(claim.survival(cap * (1 - Number.EPSILON)))));
}
