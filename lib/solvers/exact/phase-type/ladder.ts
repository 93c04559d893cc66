/**
 * The ladder matrix Λ of a threshold or renewal model with phase-type claims and any waits, by iteration.
 *
 * Lay the claims' phases side by side, with generator T and exit rates t. The phase in which a claim first passes each
 * level is a Markov chain in the level, with generator Λ = T + t a, and ψ(u) = a e^(Λu) 1 (Albrecher, Boxma and
 * Ivanovs, formula (2) and Remark 3.1). The row a solves
 *
 *   a = Σ α[i] E[e^(ΛcA - δA); A in band i],
 *
 * where a discount δ kills the process. At a thin loading a second solution lies close by, and plain iteration crawls.
 * So the chain is tilted by the Lundberg root R, with h = (-T - R)⁻¹ t. Then a∘h sums to exactly 1, and imposing that
 * removes the slow direction. Anderson's acceleration does the rest.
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

/** Keeps the logarithm of an entry that underflows from wandering. */
const FLOOR = 1e-305;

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
  /** The error of the entries of `start`: relative, and from underflow. */
  relative: number;
  absolute: number;
  steps: number;
}

/** Declines unless every claim is of phase type, with at most `max` phases in all. */
export function unlessPhaseType({ bands }: RandomWalk, max = MAX_PHASES): Decline | undefined {
  if (!bands.every(({ claim }) => claim.phases))
    return unmetAssumption(
      "claims of phase type (exponential, gamma of whole shape, phase-type or a mixture of these)",
    );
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
  const gap = Math.min(...walk.bands.map(({ claim }) => claim.abscissa)) - root.value;
  const tilted = gap > root.value / 100 ? resolvent(claims, root.value)?.right(exits) : undefined;
  const isTilted = tilted?.every((entry) => entry < 1e100) === true;
  const [tilt, h] = isTilted ? [root.value, tilted] : [0, new Float64Array(size).fill(1)];

  const chainFrom = (start: Float64Array): MarkovChain => {
    const rates = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        rates[i * size + j] = (claims.rates[i * size + j] * h[j] + exits[i] * start[j]) / h[i];
    }
    const mass = sum(start);
    const defect = isTilted && mass > 0.5 ? 0 : Math.max(1 - mass, 0);
    return { size, rates, exits: exits.map((exit, i) => (exit * defect) / h[i]) };
  };
  const conditioning = ROUNDING * (32 + 8 * size) + (isTilted ? (2 * size * root.error) / gap : 0);
  const finish = (start: Float64Array, relative: number, steps: number): Ladder => ({
    ...{ claims, root, tilt, h, start, steps, chain: chainFrom(start) },
    relative: relative + conditioning,
    absolute: steps > 0 ? size * FLOOR : 0,
  });

  if (!(compoundPoissonOf(walk) instanceof Decline) && discount === 0 && !isCertain) {
    // With Poisson arrivals a is (λ/c) α (-T)⁻¹.
    const stay = (resolvent(claims, 0) as Resolvent).left(claims.initial).map((time, j) => time * h[j]);
    const total = isTilted ? sum(stay) : walk.meanPremium;
    return finish(
      stay.map((entry) => entry / total),
      0,
      0,
    );
  }

  const work = new WorkLimit("use fewer phases");
  const pace = Math.max(...leavingRates(claims));
  const decay = tilt * walk.premium + discount;
  let quadrature = 0;
  const logs = (entries: Float64Array): Float64Array => {
    const mass = isTilted ? sum(entries) : 1;
    return entries.map((entry) => Math.log(entry / mass + FLOOR));
  };
  const step = (logStart: Float64Array): Float64Array => {
    work.declare(size ** 2 * (20 * size + 2000 * walk.bands.length), size ** 2);
    const flow = new MatrixExponential(chainFrom(logStart.map(Math.exp)), pace);
    const next = flatCurve(size);
    walk.bands.forEach(({ waits }, band) => {
      const path = new StateProbabilities(
        flow,
        claims.initial.map((probability, j) => (claims.owner[j] === band ? probability * h[j] : 0)),
      );
      const after = (wait: number): Float64Array | undefined => {
        const fading = decay > 0 ? Math.exp(-decay * wait) : 1;
        return fading > 0 ? path.at(walk.premium * wait).map((entry) => entry * fading) : undefined;
      };
      addCurve(next, expectations(walk.wait, after, size, waits));
    });
    quadrature = Math.max(...next.error.map((error, j) => error / (next.value[j] + FLOOR)));
    return logs(next.value);
  };
  const { point, residual, sensitivity, steps } = andersonFixedPoint(
    step,
    // Ruin by the first claim alone has each entry on its right scale, however small.
    step(new Float64Array(size).fill(-Infinity)),
    2e-14,
    (mix, plain) => {
      const entries = mix.map(Math.exp);
      // Untilted, the row must stay short of 1, where the other solution lies.
      const max = isTilted ? Infinity : (1 + sum(plain.map(Math.exp))) / 2;
      return sum(entries) < max ? logs(entries) : undefined;
    },
  );
  const depth = Math.max(...point.map((log) => (log > Math.log(2 * FLOOR) ? -log : 0)));
  return finish(point.map(Math.exp), 8 * sensitivity * (residual + quadrature + ROUNDING * (8 + depth)), steps);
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
  // Untilted, the rate of decay comes from the row itself, and shares its error.
  const drift = root.error + root.value * (tilt > 0 ? 8 * ROUNDING : relative);
  return (reserves) => {
    const { value, error } = flatCurve(reserves.length);
    for (let i = 0; i < reserves.length; i++) {
      const u = reserves[i];
      if (u === Infinity && root.value > 0) continue;
      const depth = root.value > 0 ? u : 0;
      value[i] = Math.min(scaled(along(u), -tilt * depth), largest);
      error[i] = value[i] * (relative + drift * depth) + (tilt > 0 ? 0 : absolute * largest) + UNDERFLOW;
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
  const stay = (resolvent(claims, tilt) as Resolvent).left(start.map((entry, j) => entry / h[j]));
  return sum(stay) / dot(stay, h);
}

/** The row a and the matrix Λ themselves. */
export function untilted({ claims, start, h }: Ladder): { row: number[]; matrix: number[][] } {
  const row = Array.from(start, (entry, j) => entry / h[j]);
  return {
    row,
    matrix: generatorOf(claims).map((rates, i) => rates.map((rate, j) => rate + claims.exits[i] * row[j])),
  };
}
