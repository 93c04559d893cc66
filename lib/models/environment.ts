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

/** E[W^k] for k from 0 to `order` (the thesis's Proposition 1.5.2). */
export function occupationOf(environment: Environment, state: number, horizon: number, order: number): number[] {
  let factorial = 1;
  return orderedTimes(environment, new Array<number>(order).fill(state), horizon).map((volume, k) => {
    factorial *= Math.max(k, 1);
    return factorial * volume;
  });
}

/** ∫ E[W(t)] dt up to the horizon (the thesis's Proposition 3.4.3). */
export function accruedOccupation(environment: Environment, state: number, horizon: number): number {
  return orderedTimes(environment, [state, undefined], horizon)[2];
}

/**
 * For each k, the expected volume of the times t₁ < ... < tₖ at which the environment is in the first k `wanted` states,
 * where nothing stands for any. A bell rings at rate 1 / horizon. In the wanted state it moves the chain one level up,
 * and elsewhere it ends it. Level k is then held with probability volume / (e horizon^k).
 */
function orderedTimes(environment: Environment, wanted: (number | undefined)[], horizon: number): number[] {
  const states = environment.size;
  const size = states * (wanted.length + 1);
  const doublings = Math.log2(2 + horizon * Math.max(...leavingRates(environment)));
  new WorkLimit("use a lower order or fewer states").declare(size ** 3 * (doublings + 1), size ** 2 * doublings);
  const rates = new Float64Array(size * size);
  const exits = new Float64Array(size).fill(1);
  for (let i = 0; i < size; i++) {
    const own = i % states;
    for (let j = 0; j < states; j++) rates[i * size + i - own + j] = horizon * environment.rates[own * states + j];
    if (own === (wanted[(i - own) / states] ?? own) && i + states < size) {
      rates[i * size + i + states] = 1;
      exits[i] = 0;
    }
  }
  const row = new StateProbabilities(new MatrixExponential({ size, rates, exits }), environment.initial).at(1);
  return [
    1,
    ...wanted.map((_, k) => Math.E * horizon ** (k + 1) * sum(row.subarray((k + 1) * states, (k + 2) * states))),
  ];
}
