/**
 * The ladder matrix Λ of a random walk or a Markov random walk with phase-type claims and any waits, by iteration.
 *
 * Join the phases of all the claims into one chain, with generator T and exit rates t. A claim after a wait A in band i
 * starts with the probabilities α[i]. The phase in which a claim first passes each level is a Markov chain in the level,
 * with generator Λ = T + t a, and ψ(u) = a e^(Λu) 1 (Albrecher, Boxma and Ivanovs, formula (2) and Remark 3.1). For the
 * premium rate c and a force of interest δ, the row a solves
 *
 *   a = Σ α[i] E[e^(ΛcA - δA); A in band i].
 *
 * With several states, each has its own row a and its own such equation. A phase also holds the state that follows its claim,
 * and goes on with that state's row. A step with no claim has the next state's row in the place of α[i].
 *
 * At a small loading a second solution lies close by, and plain iteration is slow. So the chain is exponentially tilted by
 * the adjustment coefficient R, with h = (-T - R)⁻¹ t g, for the eigenvector g of markov-lundberg.ts. Then the entrywise
 * product a∘h / g sums to exactly 1, and imposing that removes the slow direction. With Anderson's acceleration it takes a
 * few dozen steps, each cubic in the phases.
 */
import { Decline } from "../../../checks/decline.js";
import { WorkLimit } from "../../../checks/work.js";
import { compoundPoissonOf } from "../../../models/forms/compound-poisson.js";
import { asMarkovWalk, type MarkovWalk } from "../../../models/forms/markov-walk.js";
import type { RandomWalk } from "../../../models/forms/random-walk.js";
import { addCurve, type Estimate, flatCurve, ROUNDING } from "../../../numerics/estimate.js";
import { andersonFixedPoint } from "../../../numerics/fixed-point.js";
import { leavingRates, type MarkovChain, type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { sum } from "../../../numerics/sum.js";
import { lundbergRoot } from "../../lundberg.js";
import { type MarkovRoot, markovLundbergRoot } from "../../markov-lundberg.js";
import { afterWaitFor } from "./after-wait.js";
import { type ClaimPhases, claimPhasesOf } from "./claim-phases.js";

/** The iteration works on logarithms. Adding this to each entry keeps that of one that underflows finite and steady. */
const FLOOR = 1e-305;

/** An entry below this has not yet been reached by the first steps, which spread the rows from state to state. */
const WAS_EMPTY = 1e-290;

/** It stops when no logarithm changes by more than this, about two hundred roundings. */
const TOLERANCE = 2e-14;

/** The error of R is magnified in h by R over its distance from a pole. The chain is tilted only while that is below this. */
const MAX_POLE_MAGNIFICATION = 100;

/** Nor is it tilted if an entry of h or its inverse passes this, since its products with the rates could overflow. */
const MAX_H = 1e100;

/** The roundings allowed in an entry of the row, outside the iteration: a fixed number, and more for each phase. */
const FIXED_ROUNDINGS = 32;
const ROUNDINGS_PER_PHASE = 8;

/** The roundings allowed in one step of the iteration. */
const STEP_ROUNDINGS = 8;

/** The error of g enters a value through the start, the rows and h. */
const G_USES = 4;

/** The iteration measures its sensitivity in only a few directions, so its error estimate is multiplied by this. */
const SAFETY_FACTOR = 8;

export interface Ladder {
  claims: ClaimPhases;
  root: Estimate;
  /** R, or 0 where R is too close to a pole of the claims' transform for h to be found. */
  tilt: number;
  h: Float64Array;
  /** a∘h for the state at time 0, and the chain with generator diag(1/h) (Λ + tilt) diag(h). */
  start: Float64Array;
  chain: MarkovChain;
  /** a∘h for each state. */
  rows: Float64Array[];
  /** A cautious estimate of the largest absolute error of an entry of `start` is `relative` times it, plus `absolute`. */
  relative: number;
  absolute: number;
  steps: number;
}

/** The tilted problem. Without a tilt, h and g are 1. `rounding` is the relative error that they bring into the rows. */
interface TiltedClaims extends Pick<Ladder, "claims" | "root" | "tilt" | "h"> {
  g: number[];
  rounding: number;
}

export function ladderOf(given: RandomWalk | MarkovWalk, discount = 0): Ladder {
  const walk = asMarkovWalk(given);
  const isCertain = discount === 0 && !(walk.meanGain > 0);
  const noRoot = { root: { value: 0, error: 0 }, logG: walk.states.map(() => 0), logError: 0 };
  const tilted = tiltedClaimsOf(
    walk,
    isCertain
      ? noRoot
      : "states" in given
        ? markovLundbergRoot(given, discount)
        : { ...noRoot, root: lundbergRoot(given, discount) },
  );
  const { claims, root, tilt, h, g } = tilted;
  const isPoisson = "bands" in given && !(compoundPoissonOf(given) instanceof Decline);
  const { rows, relative, steps } =
    isPoisson && discount === 0 && !isCertain ? poissonRows(walk, tilted) : iteratedRows(walk, tilted, discount);
  const start = h.map((_, j) => sum(rows.map((row, state) => walk.initial[state] * g[state] * row[j])));
  return {
    ...{ claims, root, tilt, h, start, steps, chain: chainOf(tilted, rows) },
    rows: rows.map((row, state) => row.map((entry) => entry * g[state])),
    relative: relative + tilted.rounding,
    absolute: steps > 0 ? claims.size * FLOOR : 0,
  };
}

function tiltedClaimsOf(walk: MarkovWalk, { root, logG, logError }: MarkovRoot): TiltedClaims {
  const claims = claimPhasesOf(walk);
  const { size, exits, blocks, owner } = claims;
  const rounding = ROUNDING * (FIXED_ROUNDINGS + ROUNDINGS_PER_PHASE * size);
  const poleDistance = Math.min(...walk.classes.map(({ claim }) => claim.abscissa)) - root.value;
  const g = logG.map(Math.exp);
  const inverse = poleDistance > root.value / MAX_POLE_MAGNIFICATION ? resolvent(claims, root.value) : undefined;
  const h = inverse?.right(exits).map((entry, j) => entry * g[blocks[owner[j]].next]);
  if (root.value > 0 && h && [...h, ...g].every((entry) => entry < MAX_H && entry > 1 / MAX_H))
    return {
      claims,
      root,
      tilt: root.value,
      h,
      g,
      rounding: rounding + (2 * size * root.error) / poleDistance + G_USES * logError,
    };
  return { claims, root, tilt: 0, h: new Float64Array(size).fill(1), g: g.map(() => 1), rounding };
}

/** The chain of the phases at the ladder heights, given each state's row a∘h / g. */
function chainOf({ claims, root, tilt, h, g }: TiltedClaims, rows: Float64Array[]): MarkovChain {
  const { size, blocks, owner } = claims;
  // A tilted row sums to 1, apart from rounding, except for the row of zeros that starts the iteration.
  const defects = rows.map(sum).map((mass) => (tilt === root.value && mass > 0.5 ? 0 : Math.max(1 - mass, 0)));
  const rates = new Float64Array(size * size);
  const exits = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    const { next } = blocks[owner[i]];
    const exit = claims.exits[i] * g[next];
    for (let j = 0; j < size; j++)
      rates[i * size + j] = (claims.rates[i * size + j] * h[j] + exit * rows[next][j]) / h[i];
    exits[i] = (exit * defects[next]) / h[i];
  }
  return { size, rates, exits };
}

/** α∘h for a claim of one class that leads to the state `next`. */
export function claimStart(
  { claims, h }: Pick<Ladder, "claims" | "h">,
  claimClass: number,
  next: number,
): Float64Array {
  const { initial, blocks, owner } = claims;
  return initial.map((probability, j) =>
    blocks[owner[j]].claimClass === claimClass && blocks[owner[j]].next === next ? probability * h[j] : 0,
  );
}

interface LadderRows extends Pick<Ladder, "relative" | "steps"> {
  rows: Float64Array[];
}

/** With Poisson arrivals at rate λ, a is (λ/c) α (-T)⁻¹. */
function poissonRows({ meanPremium }: MarkovWalk, { claims, tilt, h }: TiltedClaims): LadderRows {
  const occupation = (resolvent(claims, 0) as Resolvent).left(claims.initial).map((time, j) => time * h[j]);
  const total = tilt > 0 ? sum(occupation) : meanPremium;
  return { rows: [occupation.map((entry) => entry / total)], relative: 0, steps: 0 };
}

function iteratedRows({ states }: MarkovWalk, tilted: TiltedClaims, discount: number): LadderRows {
  const { claims, root, tilt, g } = tilted;
  const { size } = claims;
  // Where ruin is certain, the rows sum to 1 with no tilt.
  const sumsToOne = tilt === root.value;
  const rowsIn = (entries: Float64Array): Float64Array[] =>
    states.map((_, state) => entries.subarray(state * size, (state + 1) * size));
  const logs = (entries: Float64Array): Float64Array => {
    const masses = rowsIn(entries).map((row) => (sumsToOne && sum(row)) || 1);
    return entries.map((entry, k) => Math.log(entry / masses[Math.floor(k / size)] + FLOOR));
  };

  const setting = {
    minRate: Math.max(...leavingRates(claims)),
    decayFor: (premium: number) => tilt * premium + discount,
    sharesBands: states.length > 1,
    work: new WorkLimit(states.length > 1 ? "use fewer phases or fewer states" : "use fewer phases"),
  };
  let quadratureError = 0;
  const step = (logRows: Float64Array): Float64Array => {
    const rows = rowsIn(logRows.map(Math.exp));
    const afterWait = afterWaitFor({ ...setting, chain: chainOf(tilted, rows) });
    const next = new Float64Array(logRows.length);
    quadratureError = 0;
    for (const [s, state] of states.entries()) {
      const total = flatCurve(size);
      for (const waits of new Set(state.steps.map((each) => each.waits))) {
        const mixed = new Float64Array(size);
        for (const { share, next: to, claimClass } of state.steps.filter((each) => each.waits === waits)) {
          const row =
            claimClass === undefined ? rows[to].map((entry) => entry * g[to]) : claimStart(tilted, claimClass, to);
          for (let j = 0; j < size; j++) mixed[j] += (share * row[j]) / g[s];
        }
        addCurve(total, afterWait(mixed, state, waits));
      }
      quadratureError = Math.max(quadratureError, ...total.error.map((error, j) => error / (total.value[j] + FLOOR)));
      next.set(total.value, s * size);
    }
    return logs(next);
  };

  // Start from ruin at the first claims, which gives each entry the right order of magnitude, however small.
  let first = step(new Float64Array(states.length * size).fill(-Infinity));
  const emptyIn = (logRows: Float64Array): number => logRows.filter((log) => log < Math.log(WAS_EMPTY)).length;
  for (let before = Infinity; states.length > 1 && emptyIn(first) < before; first = step(first))
    before = emptyIn(first);

  const { point, residual, sensitivity, steps } = andersonFixedPoint(step, first, TOLERANCE, (mix, plain) => {
    const entries = mix.map(Math.exp);
    // Otherwise a row's sum must stay below 1, which is its sum in the other solution.
    const maxima = rowsIn(plain.map(Math.exp)).map((row) => (sumsToOne ? Infinity : (1 + sum(row)) / 2));
    return rowsIn(entries).every((row, state) => sum(row) < maxima[state]) ? logs(entries) : undefined;
  });
  const depth = point.reduce((max, log) => (log > Math.log(2 * FLOOR) ? Math.max(max, -log) : max), 0);
  const relative = SAFETY_FACTOR * sensitivity * (residual + quadratureError + ROUNDING * (STEP_ROUNDINGS + depth));
  return { rows: rowsIn(point.map(Math.exp)), relative, steps };
}
