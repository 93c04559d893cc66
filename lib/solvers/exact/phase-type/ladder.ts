/**
 * The ladder matrix Λ of a threshold or renewal model with phase-type claims and any waits, by iteration.
 *
 * Join the phases of all the claims into one chain, with generator T and exit rates t. A claim after a wait A in band i
 * starts with the probabilities α[i]. The phase in which a claim first passes each level is a Markov chain in the level,
 * with generator Λ = T + t a, and ψ(u) = a e^(Λu) 1 (Albrecher, Boxma and Ivanovs, formula (2) and Remark 3.1). For the
 * premium rate c and a force of interest δ, the row a solves
 *
 *   a = Σ α[i] E[e^(ΛcA - δA); A in band i].
 *
 * At a small loading a second solution lies close by, and plain iteration is slow. So the chain is exponentially tilted by
 * the adjustment coefficient R, with h = (-T - R)⁻¹ t. Then the entrywise product a∘h sums to exactly 1, and imposing that
 * removes the slow direction. With Anderson's acceleration it takes a few dozen steps at most, each cubic in the phases.
 */
import { Decline, unmetAssumption } from "../../../checks/decline.js";
import { WorkLimit } from "../../../checks/work.js";
import type { PhaseRepresentation } from "../../../distributions/distribution.js";
import { expectations } from "../../../distributions/expectation.js";
import { joinPhases, MAX_PHASES } from "../../../distributions/phases.js";
import { compoundPoissonOf } from "../../../models/forms/compound-poisson.js";
import type { RandomWalk } from "../../../models/forms/random-walk.js";
import { addCurve, type Curve, type Estimate, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { andersonFixedPoint } from "../../../numerics/fixed-point.js";
import { scaled } from "../../../numerics/fourier.js";
import {
  dot,
  generatorOf,
  leavingRates,
  type MarkovChain,
  type Resolvent,
  resolvent,
} from "../../../numerics/markov-chain.js";
import { MatrixExponential, StateProbabilities } from "../../../numerics/matrix-exponential.js";
import { sum } from "../../../numerics/sum.js";
import { lundbergRoot } from "../../lundberg.js";

/** The iteration works on logarithms. Adding this to each entry keeps that of one that underflows finite and steady. */
const FLOOR = 1e-305;

/** It stops when no logarithm changes by more than this, about two hundred roundings. */
const TOLERANCE = 2e-14;

/** The error of R is magnified in h by R over its distance from a pole. The chain is tilted only while that is below this. */
const MAX_POLE_MAGNIFICATION = 100;

/** Nor is it tilted if an entry of h passes this, since its products with the rates could overflow. */
const MAX_H = 1e100;

/** The roundings allowed in an entry of the row, outside the iteration: a fixed number, and more for each phase. */
const FIXED_ROUNDINGS = 32;
const ROUNDINGS_PER_PHASE = 8;

/** The roundings allowed in one step of the iteration, and in the product of R and the reserve. */
const STEP_ROUNDINGS = 8;
const EXPONENT_ROUNDINGS = 8;

/** The iteration measures its sensitivity in only a few directions, so its error estimate is multiplied by this. */
const SAFETY_FACTOR = 8;

/** For the cost of a step: about how many products of two matrices it takes, and of a row and a matrix in each band. */
const MATRIX_PRODUCTS = 20;
const ROW_PRODUCTS_PER_BAND = 2000;

/** The phases of all the classes. `owner` gives the band of each. */
export interface ClaimPhases extends PhaseRepresentation {
  owner: number[];
}

export interface Ladder {
  claims: ClaimPhases;
  root: Estimate;
  /** R, or 0 where R is too close to a pole of the claims' transform for h to be found. */
  tilt: number;
  h: Float64Array;
  /** a∘h, and the chain with generator diag(1/h) (Λ + tilt) diag(h). */
  start: Float64Array;
  chain: MarkovChain;
  /** A cautious estimate of the largest absolute error of an entry of `start` is `relative` times it, plus `absolute`. */
  relative: number;
  absolute: number;
  steps: number;
}

/** Declines unless every claim is of phase type, with at most `max` phases in all. */
export function unlessPhaseType({ bands }: RandomWalk, max = MAX_PHASES): Decline | undefined {
  if (!bands.every(({ claim }) => claim.phases))
    return unmetAssumption("claims of phase type (such as exponential or Erlang)");
  const count = sum(bands.map(({ claim }) => claim.phases?.count ?? 0));
  return count > max ? unmetAssumption(`claims within the limit of ${max} phases (these have ${count})`) : undefined;
}

export function claimPhasesOf({ bands }: RandomWalk): ClaimPhases {
  const blocks = bands.flatMap(({ claim }) => claim.phases?.build() ?? []);
  const owner = blocks.flatMap(({ size }, band) => new Array<number>(size).fill(band));
  return { ...joinPhases(blocks, new Array<number>(blocks.length).fill(1)), owner };
}

export function ladderOf(walk: RandomWalk, discount = 0): Ladder {
  const claims = claimPhasesOf(walk);
  const { size, exits } = claims;
  const isCertain = discount === 0 && !(walk.meanGain > 0);
  const root = isCertain ? { value: 0, error: 0 } : lundbergRoot(walk, discount);
  const poleDistance = Math.min(...walk.bands.map(({ claim }) => claim.abscissa)) - root.value;
  const tilted =
    poleDistance > root.value / MAX_POLE_MAGNIFICATION ? resolvent(claims, root.value)?.right(exits) : undefined;
  const isTilted = tilted?.every((entry) => entry < MAX_H) === true;
  const tilt = isTilted ? root.value : 0;
  const h = isTilted ? tilted : new Float64Array(size).fill(1);

  const chainFrom = (start: Float64Array): MarkovChain => {
    const rates = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        rates[i * size + j] = (claims.rates[i * size + j] * h[j] + exits[i] * start[j]) / h[i];
    }
    const mass = sum(start);
    // A tilted row sums to 1, apart from rounding, except for the row of zeros that starts the iteration.
    const defect = isTilted && mass > 0.5 ? 0 : Math.max(1 - mass, 0);
    return { size, rates, exits: exits.map((exit, i) => (exit * defect) / h[i]) };
  };
  const conditioning =
    ROUNDING * (FIXED_ROUNDINGS + ROUNDINGS_PER_PHASE * size) + (isTilted ? (2 * size * root.error) / poleDistance : 0);
  const finish = (start: Float64Array, relative: number, steps: number): Ladder => ({
    ...{ claims, root, tilt, h, start, steps, chain: chainFrom(start) },
    relative: relative + conditioning,
    absolute: steps > 0 ? size * FLOOR : 0,
  });

  if (!(compoundPoissonOf(walk) instanceof Decline) && discount === 0 && !isCertain) {
    // With Poisson arrivals at rate λ, a is (λ/c) α (-T)⁻¹.
    const occupation = (resolvent(claims, 0) as Resolvent).left(claims.initial).map((time, j) => time * h[j]);
    const total = isTilted ? sum(occupation) : walk.meanPremium;
    return finish(
      occupation.map((entry) => entry / total),
      0,
      0,
    );
  }

  const work = new WorkLimit("use fewer phases");
  const maxRate = Math.max(...leavingRates(claims));
  const decay = tilt * walk.premium + discount;
  let quadratureError = 0;
  const logs = (entries: Float64Array): Float64Array => {
    const mass = isTilted ? sum(entries) : 1;
    return entries.map((entry) => Math.log(entry / mass + FLOOR));
  };
  const step = (logStart: Float64Array): Float64Array => {
    work.declare(size ** 2 * (MATRIX_PRODUCTS * size + ROW_PRODUCTS_PER_BAND * walk.bands.length), size ** 2);
    const exponential = new MatrixExponential(chainFrom(logStart.map(Math.exp)), maxRate);
    const next = flatCurve(size);
    walk.bands.forEach(({ waits }, band) => {
      const path = new StateProbabilities(
        exponential,
        claims.initial.map((probability, j) => (claims.owner[j] === band ? probability * h[j] : 0)),
      );
      const after = (wait: number): Float64Array | undefined => {
        const factor = decay > 0 ? Math.exp(-decay * wait) : 1;
        return factor > 0 ? path.at(walk.premium * wait).map((entry) => entry * factor) : undefined;
      };
      addCurve(next, expectations(walk.wait, after, size, waits));
    });
    quadratureError = Math.max(...next.error.map((error, j) => error / (next.value[j] + FLOOR)));
    return logs(next.value);
  };
  const { point, residual, sensitivity, steps } = andersonFixedPoint(
    step,
    // Start from ruin at the first claim, which gives each entry the right order of magnitude, however small.
    step(new Float64Array(size).fill(-Infinity)),
    TOLERANCE,
    (mix, plain) => {
      const entries = mix.map(Math.exp);
      // Without tilting, the row's sum must stay below 1, which is the sum of the other solution.
      const max = isTilted ? Infinity : (1 + sum(plain.map(Math.exp))) / 2;
      return sum(entries) < max ? logs(entries) : undefined;
    },
  );
  const depth = Math.max(...point.map((log) => (log > Math.log(2 * FLOOR) ? -log : 0)));
  return finish(
    point.map(Math.exp),
    SAFETY_FACTOR * sensitivity * (residual + quadratureError + ROUNDING * (STEP_ROUNDINGS + depth)),
    steps,
  );
}

/** The row a e^(Λu), up to the factor e^(-tilt u) and before its entries are divided by h. */
export function trajectoryOf({ chain, claims, start }: Ladder): StateProbabilities {
  return new StateProbabilities(new MatrixExponential(chain, Math.max(...leavingRates(claims))), start);
}

/** a e^(Λu) `payoff`: the expected discounted payoff of the phase in which ruin comes. No payoff is negative. */
export function payoffCurve(ladder: Ladder, payoff: Float64Array): (reserves: Float64Array) => Curve {
  const { root, tilt, h, relative, absolute } = ladder;
  const along = trajectoryOf(ladder).along(payoff.map((entry, j) => entry / h[j]));
  const largest = Math.max(...payoff);
  // Without tilting, the rate of decay comes from the row itself, and shares its error.
  const decayError = root.error + root.value * (tilt > 0 ? EXPONENT_ROUNDINGS * ROUNDING : relative);
  return (reserves) => {
    const { value, error } = flatCurve(reserves.length);
    for (let i = 0; i < reserves.length; i++) {
      const u = reserves[i];
      if (u === Infinity && root.value > 0) continue;
      const depth = root.value > 0 ? u : 0;
      value[i] = Math.min(scaled(along(u), -tilt * depth), largest);
      error[i] = value[i] * (relative + decayError * depth) + (tilt > 0 ? 0 : absolute * largest) + UNDERFLOW;
    }
    return { value, error };
  };
}

/** ψ, or with a discount the Laplace transform of the time of ruin. */
export function ruinCurve(ladder: Ladder): (reserves: Float64Array) => Curve {
  return payoffCurve(ladder, new Float64Array(ladder.claims.size).fill(1));
}

/** The limit of ψ(u) e^Ru, or nothing where R is too close to a pole. */
export function ladderConstant({ claims, start, h, tilt }: Ladder): number | undefined {
  if (tilt === 0) return undefined;
  const occupation = (resolvent(claims, tilt) as Resolvent).left(start.map((entry, j) => entry / h[j]));
  return sum(occupation) / dot(occupation, h);
}

/** The row a and the matrix Λ themselves. */
export function untilted({ claims, start, h }: Ladder): { row: number[]; matrix: number[][] } {
  const row = Array.from(start, (entry, j) => entry / h[j]);
  return {
    row,
    matrix: generatorOf(claims).map((rates, i) => rates.map((rate, j) => rate + claims.exits[i] * row[j])),
  };
}
