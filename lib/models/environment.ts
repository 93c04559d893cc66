/** A Markov environment, and its occupation times: W is the time that it spends in one state up to a horizon. */
import { WorkLimit } from "../checks/work.js";
import { leavingRates, type MarkovChain } from "../numerics/markov-chain.js";
import { MatrixExponential, StateProbabilities } from "../numerics/matrix-exponential.js";
import { sum } from "../numerics/sum.js";

/** A Markov chain that is never absorbed. */
export interface Environment extends MarkovChain {
  /** The probability of each state at time 0. */
  initial: number[];
}

export const CONSTANT_ENVIRONMENT: Environment = {
  size: 1,
  rates: new Float64Array(1),
  exits: new Float64Array(1),
  initial: [1],
};

/** The states that have a positive probability at some time, in increasing order. */
export function reachableStates({ size, rates, initial }: Environment): number[] {
  const reached = new Set(initial.flatMap((probability, state) => (probability > 0 ? state : [])));
  for (const from of reached) for (let to = 0; to < size; to++) if (rates[from * size + to] > 0) reached.add(to);
  return [...reached].sort((a, b) => a - b);
}

/** The environment on `states` alone, which must be all that it can reach. */
export function restrictedTo({ size, rates, initial }: Environment, states: readonly number[]): Environment {
  return {
    size: states.length,
    rates: Float64Array.from(states.flatMap((from) => states.map((to) => rates[from * size + to]))),
    exits: new Float64Array(states.length),
    initial: states.map((state) => initial[state]),
  };
}

/** E[W^k] for k from 0 to `order` (the thesis's Proposition 1.5.2). */
export function occupationOf(environment: Environment, state: number, horizon: number, order: number): number[] {
  let factorial = 1;
  return orderedTimes(environment, new Array<Weights>(order).fill(only(state)), horizon).map((volume, k) => {
    factorial *= Math.max(k, 1);
    return factorial * volume;
  });
}

/** ∫ E[W(t)] dt up to the horizon (the thesis's Proposition 3.4.3). */
export function accruedOccupation(environment: Environment, state: number, horizon: number): number {
  return orderedTimes(environment, [only(state), () => 1], horizon)[2];
}

/** The expected number of events by the horizon, if they come at `rates[i]` while the environment is in state i. */
export function expectedEvents(environment: Environment, rates: readonly number[], horizon: number): number {
  const max = Math.max(...rates);
  if (environment.size === 1 || max === 0) return max * horizon;
  return max * orderedTimes(environment, [(state) => rates[state] / max], horizon)[1];
}

/** A number from 0 to 1 for each state. */
type Weights = (state: number) => number;

const only =
  (wanted: number): Weights =>
  (state) =>
    Number(state === wanted);

/**
 * For each k, the expected volume of the set of times t₁ < ... < tₖ before the horizon where each time counts
 * with the weight that its entry of `wanted` gives the environment's state then. These are entries of one matrix exponential
 * (Van Loan's block method), which is written as that of a larger chain so that all its terms are positive.
 *
 * That chain holds a copy of the environment for each k. With time in units of the horizon, it tries at rate 1 to move
 * from copy k to copy k + 1. It succeeds with the next weight as its probability, and is absorbed otherwise. At
 * time 1 it is then in copy k with probability volume / (e horizon^k).
 */
function orderedTimes(environment: Environment, wanted: Weights[], horizon: number): number[] {
  const states = environment.size;
  const size = states * (wanted.length + 1);
  const doublings = Math.log2(2 + horizon * Math.max(...leavingRates(environment)));
  new WorkLimit("use a lower order or fewer states").declare(size ** 3 * (doublings + 1), size ** 2 * doublings);
  const rates = new Float64Array(size * size);
  const exits = new Float64Array(size).fill(1);
  for (let i = 0; i < size; i++) {
    const own = i % states;
    for (let j = 0; j < states; j++) rates[i * size + i - own + j] = horizon * environment.rates[own * states + j];
    if (i + states < size) {
      const weight = wanted[(i - own) / states](own);
      rates[i * size + i + states] = weight;
      exits[i] = 1 - weight;
    }
  }
  const row = new StateProbabilities(new MatrixExponential({ size, rates, exits }), environment.initial).at(1);
  return [
    1,
    ...wanted.map((_, k) => Math.E * horizon ** (k + 1) * sum(row.subarray((k + 1) * states, (k + 2) * states))),
  ];
}
