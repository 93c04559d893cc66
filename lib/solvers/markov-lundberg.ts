/**
 * Lundberg's equation for a Markov random walk. Between two visits to one state, the home, the losses are independent, so the
 * adjustment coefficient R is the positive root of E[e^(rL - δT)] = 1, for the loss L and the duration T of such a cycle.
 *
 * The cycle's cumulant is found by removing the other states one at a time, and joining the paths that led through each. A path
 * is held as its probability and the cumulant of its loss, so nothing is subtracted from 1, and a thin loading keeps its digits.
 * The same work gives g(s) = E[e^(RL - δT)] for the way from the state s to the home. It is the right eigenvector of the matrix
 * of the steps' transforms, and g(state) e^(R × loss - δ × time) is a martingale. The cost is at most cubic in the states.
 */
import { cumulant } from "../distributions/expectation.js";
import type { MarkovWalk } from "../models/forms/markov-walk.js";
import { type Estimate, ROUNDING } from "../numerics/estimate.js";
import { sum } from "../numerics/sum.js";
import { bracketedRoot, checkedRoot, type LundbergEquation, mixedCumulant, sumOfCumulants } from "./lundberg.js";

/** The roundings in joining two paths, and in summing the loops at a state. */
const JOIN_ROUNDINGS = 4;

/** The homes are compared this fraction below the root, where the cumulant of every cycle is still finite. */
const BELOW_ROOT = 1e-6;

const ZERO: Estimate = { value: 0, error: 0 };

/** The paths from one state to another: their probability, and the cumulant of their loss. */
interface Paths extends Estimate {
  probability: number;
}

export interface MarkovRoot {
  root: Estimate;
  /** ln g for each state, at r = R less its error, which keeps a bound valid. `logError` covers the distance from its value at R. */
  logG: number[];
  logError: number;
}

function merged(parts: readonly Paths[]): Paths {
  const probability = sum(parts.map((part) => part.probability));
  if (parts.length === 1) return parts[0];
  const { value, error } = mixedCumulant(
    parts.map((part) => ({ ...part, probability: part.probability / probability })),
  );
  return { probability, value, error: error + JOIN_ROUNDINGS * ROUNDING * Math.abs(value) };
}

function add(row: Map<number, Paths>, to: number, paths: Paths): void {
  const known = row.get(to);
  if (paths.probability > 0) row.set(to, known ? merged([known, paths]) : paths);
}

/** For each state, its single steps by the state that they lead to. */
function stepsAt({ states, classes }: MarkovWalk, r: number, discount: number): Map<number, Paths>[] {
  const ofClaims = classes.map(({ claim }) => cumulant(claim, r));
  // Many steps share a band of waits, whose cumulant may take a quadrature.
  const known = new Map<object, Estimate>();
  return states.map(({ premium, wait, steps }, state) => {
    if (wait !== states[state - 1]?.wait || premium !== states[state - 1].premium) known.clear();
    const row = new Map<number, Paths>();
    for (const { waits, probability, next, claimClass } of steps) {
      const ofWait = known.get(waits) ?? cumulant(wait, -(r * premium + discount), waits);
      known.set(waits, ofWait);
      add(row, next, {
        probability,
        ...sumOfCumulants(claimClass === undefined ? ZERO : ofClaims[claimClass], ofWait),
      });
    }
    return row;
  });
}

/** Turns the paths from `state` into those that first loop there any number of times, and then leave it. */
function removeLoops(row: Map<number, Paths>, state: number): void {
  const loop = row.get(state);
  if (!loop) return;
  row.delete(state);
  const leaving = sum(Array.from(row.values(), ({ probability }) => probability));
  // The number of loops is geometric.
  const excess = (loop.probability / leaving) * Math.expm1(loop.value);
  const value = excess < 1 ? -Math.log1p(-excess) : Infinity;
  const error =
    ((loop.probability / leaving) * Math.exp(loop.value) * loop.error + JOIN_ROUNDINGS * ROUNDING * Math.abs(excess)) /
    (1 - excess);
  for (const [to, paths] of row)
    row.set(to, { probability: paths.probability / leaving, ...sumOfCumulants(paths, { value, error }) });
}

/** For each state, the cumulant of the loss until the next visit to `home`. */
function cumulantsToHome(walk: MarkovWalk, r: number, discount: number, home: number): Estimate[] {
  const rows = stepsAt(walk, r, discount);
  const others = [...rows.keys()].filter((state) => state !== home).reverse();
  for (const state of others) {
    removeLoops(rows[state], state);
    // The states above it have been removed already.
    for (const row of new Set([...rows.slice(0, state), rows[home]])) {
      const into = row.get(state);
      if (!into) continue;
      row.delete(state);
      for (const [to, paths] of rows[state])
        add(row, to, { probability: into.probability * paths.probability, ...sumOfCumulants(into, paths) });
    }
  }
  const toHome: Estimate[] = [];
  for (const state of [home, ...others.reverse()]) {
    toHome[state] = merged(
      Array.from(rows[state], ([to, paths]) => ({
        ...paths,
        ...sumOfCumulants(paths, to === home ? ZERO : toHome[to]),
      })),
    );
  }
  return toHome;
}

/** It exists for light tails, if ruin is possible, and there is a loading or a discount. */
export function markovLundbergRoot(walk: MarkovWalk, discount = 0): MarkovRoot {
  const pole = Math.min(...walk.classes.map(({ claim }) => claim.abscissa));
  const equationAt = (home: number): LundbergEquation => ({
    loading: walk,
    pole,
    discount,
    logAt(r) {
      // A cycle has 1 / P(home) steps on average.
      const { value, error } = cumulantsToHome(walk, r, discount, home)[home];
      return { value: value * walk.stationary[home], error: error * walk.stationary[home] };
    },
  });
  const commonest = walk.stationary.indexOf(Math.max(...walk.stationary));
  const first = bracketedRoot(equationAt(commonest));
  // The equation is well conditioned if the paths to ruin often visit the home. Those paths may keep to the worst state.
  const below = (1 - BELOW_ROOT) * first;
  const nearRoot = cumulantsToHome(walk, below, discount, commonest).map(({ value }) => value);
  const worst = nearRoot.indexOf(Math.max(...nearRoot));
  const home =
    worst >= 0 && cumulantsToHome(walk, below, discount, worst)[worst].value > nearRoot[commonest] ? worst : commonest;
  const equation = equationAt(home);
  const root = checkedRoot(equation, home === commonest ? first : bracketedRoot(equation));

  const [low, high] = [root.value - root.error, root.value].map((r) =>
    cumulantsToHome(walk, r, discount, home).with(home, ZERO),
  );
  const logError = Math.max(...low.map(({ value, error }, state) => error + 2 * Math.abs(high[state].value - value)));
  return { root, logG: low.map(({ value }) => value), logError };
}

/**
 * The constant in Lundberg's bound ψ(u) ≤ K e^-Ru, by stopping the martingale at ruin. It is the mean of g at the start, over
 * the smallest g in a state that follows a claim.
 */
export function lundbergFactor({ states, initial }: MarkovWalk, { logG, logError }: MarkovRoot): Estimate {
  const afterClaims = states.flatMap(({ steps }) => steps.filter(({ claimClass }) => claimClass !== undefined));
  const min = Math.min(...afterClaims.map(({ next }) => logG[next]));
  const value = sum(initial.map((probability, state) => probability && probability * Math.exp(logG[state] - min)));
  return { value, error: value * (2 * logError + JOIN_ROUNDINGS * ROUNDING) };
}
