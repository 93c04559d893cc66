/**
 * Exponential changes of measure for a Markov random walk, of which a random walk is the case with one state.
 *
 * Under the tilt (r, δ), a step from state i to state j, with wait A and claim B, has its density multiplied by
 * e^(r(B - cA) - δA) h(j) / h(i), where c is the premium rate in state i. For each r, the discount δ is the one that gives
 * the matrix of the steps' transforms the largest eigenvalue 1, and h is its right eigenvector. That makes the tilted step
 * a probability distribution again. The first state is drawn in proportion to its probability times h, and h is scaled so
 * that these sum to 1. The likelihood ratio of a path that has the loss L at time t in state j is then e^(δt - rL) / h(j).
 */
import { Refusal } from "../../checks/refusal.js";
import type { Distribution } from "../../distributions/distribution.js";
import { cumulant, expectation, type Interval } from "../../distributions/expectation.js";
import type { MarkovWalk } from "../../models/forms/markov-walk.js";
import { typicalClaim } from "../../models/forms/process.js";
import { dot, stationaryOf } from "../../numerics/markov-chain.js";
import { findRoot } from "../../numerics/roots.js";
import { log1mExp } from "../../numerics/special.js";
import { sum } from "../../numerics/sum.js";
import { markovLundbergRoot } from "../markov-lundberg.js";
import { type Cycles, cyclesOf } from "./cycles.js";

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

/** The search for δ stops when the cycles weigh 1 to within this, which is about the rounding of that weight. */
const SETTLED = 1e-14;

/** The tilted probabilities of each state's steps must sum to 1 within this, or the weights would drift along a path. */
const MAX_DEFECT = 1e-9;

/** The mean loss of a tilted step is the slope of its cumulant, which is taken over this fraction of r. */
const DRIFT_SPAN = 0.01;

export interface Tilt {
  r: number;
  /** It is infinite where no tilt with this r exists. */
  delta: number;
  /** For each state, ln h, and the tilted probability of each of its steps. */
  logH: number[];
  stepProbabilities: number[][];
  /** The smallest ln h of a state that follows a claim, and so of one in which a path can be ruined. */
  minLogH: number;
}

/** The waits of some steps, and the premium that is earned during them. */
export interface WaitBand {
  premium: number;
  wait: Distribution;
  waits: Interval;
}

export class TiltFamily {
  /** Many steps share a band, whose cumulant and sampler may be costly. `bandOf` has its place for each step of each state. */
  readonly bands: WaitBand[] = [];
  readonly bandOf: number[][];
  private readonly maxPremium: number;
  private readonly afterClaims: number[];
  private readonly matrix: Float64Array;

  /** Claims are capped at `cap`, which gives a heavy tail an exponential moment. */
  constructor(
    private readonly walk: MarkovWalk,
    private readonly cap: number,
  ) {
    const { states } = walk;
    this.bandOf = states.map(({ premium, wait, steps }) =>
      steps.map(({ waits }) => {
        const known = this.bands.findIndex(
          (band) => band.wait === wait && band.waits === waits && band.premium === premium,
        );
        return known < 0 ? this.bands.push({ premium, wait, waits }) - 1 : known;
      }),
    );
    this.maxPremium = Math.max(...states.map(({ premium }) => premium));
    this.afterClaims = states.flatMap(({ steps }) =>
      steps.flatMap(({ next, claimClass }) => (claimClass === undefined ? [] : next)),
    );
    this.matrix = new Float64Array(states.length ** 2);
  }

  /** The tilt at the adjustment coefficient, which needs no discount. The walk must have one. */
  ultimate(): Tilt {
    const { value, error } = markovLundbergRoot(this.walk).root;
    const atRoot = this.tiltOf(this.claimCumulants(value), value, 0);
    if (atRoot.delta === 0) return atRoot;
    // Near a pole the equation is too steep to hold at any double. Just below the root, a negative δ makes up for that.
    const below = this.at(value - error);
    if (below.delta <= 0 && this.driftUnder(below) > 0) return below;
    throw new Refusal(
      "ultimate ruin cannot be simulated, since the adjustment coefficient is too close to a pole of the claims' moment generating function; give a horizon",
    );
  }

  /** A few tilts, among which each of the increasing `reserves` has one that is nearly its best. */
  tiltsFor(reserves: number[], horizon: number): Tilt[] {
    const top = reserves[reserves.length - 1];
    const typical = typicalClaim(this.walk.classes);
    const known = new Map<number, Tilt>();
    const at = (r: number): Tilt => known.get(r) ?? (known.set(r, this.at(r)).get(r) as Tilt);
    const bound = (r: number, reserve: number): number => logWeightBound(at(r), reserve, horizon);

    let high = Math.min(1 / (top + typical), 1 / this.cap || Infinity);
    while (high > 0 && at(high).delta === Infinity) high /= BRACKET_GROWTH;
    while (bound(2 * high, top + typical) < bound(high, top + typical) && bound(high, top + typical) > LOG_UNDERFLOW)
      high *= 2;
    /** But for the small part that h plays, the bound is convex in r. So its slope says on which side the minimum lies. */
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
      const found = at(from || to);
      return found.delta < Infinity ? found : at(high);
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

  /** The long-run fraction of the tilted steps that start in each state. If underflow hides it, the model's own stands in. */
  stationaryUnder({ stepProbabilities }: Tilt): Float64Array {
    const chain = { size: stepProbabilities.length, rates: this.matrixOf(stepProbabilities) };
    return stationaryOf(chain, 0) ?? this.walk.stationary;
  }

  /** The mean loss of a tilted step in the long run. The cumulants are convex, so their chords understate it a little. */
  driftUnder(tilt: Tilt): number {
    const { r, delta, stepProbabilities } = tilt;
    const [own, lower] = [r, (1 - DRIFT_SPAN) * r].map((at) => this.stepCumulants(this.claimCumulants(at), at, delta));
    const drifts = stepProbabilities.map((probabilities, state) =>
      sum(probabilities.map((each, k) => each && (each * (own[state][k] - lower[state][k])) / (DRIFT_SPAN * r))),
    );
    return dot(this.stationaryUnder(tilt), drifts);
  }

  /** About how far a tilted path jumps past a reserve. A capped heavy tail may owe its drift to rare jumps as large as the cap. */
  overshootUnder({ r }: Tilt): number {
    const { walk, cap } = this;
    if (cap === Infinity) return walk.meanClaim;
    const ratios = walk.classes.map(
      ({ claim }) => cappedMoment(claim, r, cap, 2) / cappedMoment(claim, r, cap, 1) || 0,
    );
    return (cap * Math.max(...ratios)) / 2;
  }

  /** The tilt with this r. */
  private at(r: number): Tilt {
    const claimCumulants = this.claimCumulants(r);
    if (!(Math.max(...claimCumulants) < MAX_CUMULANT)) return noTilt(r);
    // The search runs over the highest rate rc + δ at which any waits are discounted, which is never negative.
    const offset = r * this.maxPremium;
    const excess = (rate: number): number => {
      const logWeight = Math.log(this.cycles(this.transforms(claimCumulants, r, rate - offset)).weight);
      return Math.abs(logWeight) < SETTLED ? 0 : logWeight;
    };
    let high = offset;
    while (excess(high) > 0) {
      high *= BRACKET_GROWTH;
      if (!(high > 0 && high < MAX_RATE)) return noTilt(r);
    }
    return this.tiltOf(claimCumulants, r, (excess(0) > 0 ? findRoot(excess, 0, high) : 0) - offset);
  }

  /** No tilt, unless δ is the discount that belongs to r, and h is within the range of a double. */
  private tiltOf(claimCumulants: number[], r: number, delta: number): Tilt {
    const { states, initial } = this.walk;
    const transforms = this.transforms(claimCumulants, r, delta);
    const { toHome } = this.cycles(transforms);
    const stepProbabilities = states.map(({ steps }, state) =>
      steps.map(({ next }, k) => (transforms[state][k] * toHome[next]) / toHome[state]),
    );
    if (!stepProbabilities.every((probabilities) => Math.abs(sum(probabilities) - 1) <= MAX_DEFECT)) return noTilt(r);
    const logScale = Math.log(dot(initial, toHome));
    const logH = toHome.map((each) => Math.log(each) - logScale);
    const minLogH = this.afterClaims.reduce((min, state) => Math.min(min, logH[state]), Infinity);
    return { r, delta, logH, stepProbabilities, minLogH };
  }

  private claimCumulants(r: number): number[] {
    const { walk, cap } = this;
    return walk.classes.map(({ claim }) =>
      cap < Infinity ? Math.log(cappedMoment(claim, r, cap, 0)) : cumulant(claim, r).value,
    );
  }

  /** For each step of each state, ln E[e^(r loss - δ time)] given that the step is taken. */
  private stepCumulants(claimCumulants: number[], r: number, delta: number): number[][] {
    const ofWaits = this.bands.map((band) => waitCumulant(band, r * band.premium + delta));
    return this.walk.states.map(({ steps }, state) =>
      steps.map(
        ({ claimClass }, k) =>
          ofWaits[this.bandOf[state][k]] + (claimClass === undefined ? 0 : claimCumulants[claimClass]),
      ),
    );
  }

  /** For each step of each state, E[e^(r loss - δ time); the step is taken]. */
  private transforms(claimCumulants: number[], r: number, delta: number): number[][] {
    const { states } = this.walk;
    return this.stepCumulants(claimCumulants, r, delta).map((cumulants, state) =>
      cumulants.map((each, k) => states[state].steps[k].probability * Math.exp(each)),
    );
  }

  private cycles(transforms: number[][]): Cycles {
    return cyclesOf(this.matrixOf(transforms), transforms.length);
  }

  /** Sums a value of each step by the two states that the step joins. Every call returns the same array. */
  private matrixOf(byStep: number[][]): Float64Array {
    const { states } = this.walk;
    const matrix = this.matrix.fill(0);
    states.forEach(({ steps }, from) => {
      for (let k = 0; k < steps.length; k++) matrix[from * states.length + steps[k].next] += byStep[from][k];
    });
    return matrix;
  }
}

function noTilt(r: number): Tilt {
  return { r, delta: Infinity, logH: [], stepProbabilities: [], minLogH: 0 };
}

/** The logarithm of the largest weight that a path which passes `reserve` by the horizon can have. */
export function logWeightBound({ r, delta, minLogH }: Tilt, reserve: number, horizon: number): number {
  return (delta > 0 ? delta * horizon : 0) - r * reserve - minLogH;
}

/** ln E[e^(-discount A)], given that the wait A is in the band. For an exponential wait that needs no quadrature. */
function waitCumulant({ wait, waits }: WaitBand, discount: number): number {
  const rate = wait.exponentialRate;
  if (!rate || rate + discount <= 0) return cumulant(wait, -discount, waits).value;
  const width = waits.to - waits.from;
  const truncation = log1mExp((rate + discount) * width) - log1mExp(rate * width);
  return truncation - discount * waits.from - Math.log1p(discount / rate);
}

/** E[(Y / cap)^power e^rY], for Y = min(X, cap). */
function cappedMoment(claim: Distribution, r: number, cap: number, power: number): number {
  const below = expectation(
    claim,
    (x, logWeight) => (x / cap) ** power * Math.exp(logWeight + r * x),
    { from: 0, to: cap },
    CAPPED_TOLERANCE,
  );
  return below.value + Math.exp(r * cap + Math.log(claim.survival(cap * (1 - Number.EPSILON))));
}
