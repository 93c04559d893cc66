/** The time W that a Markov environment spends in one state, and the claims that come meanwhile. */
import { Work } from "../../checks/work.js";
import { leavingRates } from "../../numerics/chain.js";
import { lastCount, poissonLaw } from "../../numerics/counts.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { Flow, Trajectory } from "../../numerics/flow.js";
import { sum } from "../../numerics/sum.js";
import type { Environment } from "../book.js";
import { type Count, checkExpected, DROPPED } from "./count.js";

const MOST_EVENTS = 1e7;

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
  new Work("Use a lower order or fewer states").declare(size ** 3 * (doublings + 1), size ** 2 * doublings);
  const [rates, exits] = [new Float64Array(size * size), new Float64Array(size).fill(1)];
  for (let i = 0; i < size; i++) {
    const own = i % states;
    for (let j = 0; j < states; j++) rates[i * size + i - own + j] = horizon * environment.rates[own * states + j];
    if (own === (wanted[(i - own) / states] ?? own) && i + states < size)
      [rates[i * size + i + states], exits[i]] = [1, 0];
  }
  const row = new Trajectory(new Flow({ size, rates, exits }), environment.initial).at(1);
  return [
    1,
    ...wanted.map((_, k) => Math.E * horizon ** (k + 1) * sum(row.subarray((k + 1) * states, (k + 2) * states))),
  ];
}

/** Claims that come at `rate` while the environment is in `state`. Their law is found by uniformisation. */
export function modulatedCount(environment: Environment, state: number, rate: number, horizon: number): Count {
  return {
    mean: () => rate * occupationOf(environment, state, horizon, 1)[1],
    tally(floor) {
      const { size, rates, initial } = environment;
      const leaving = leavingRates(environment).map((total, i) => total + (i === state ? rate : 0));
      const pace = Math.max(...leaving);
      checkExpected(pace * horizon, MOST_EVENTS, "claims and switches");
      const moves = rates.map((move, i) => (i % (size + 1) ? move : pace - leaving[i / (size + 1)]) / pace);
      const events = poissonLaw(pace * horizon, floor);
      const reach = lastCount(poissonLaw(rate * horizon, floor)) + 1;
      const width = Math.min(reach, 4 * Math.sqrt(-Math.log(floor) * reach));
      const work = new Work("Use a shorter horizon or slower switching");
      work.declare(lastCount(events) * width * size * size, reach * size);

      const masses = new Float64Array(reach + 1);
      let [now, next] = [new Float64Array((reach + 2) * size), new Float64Array((reach + 2) * size)];
      now.set(initial);
      const chanceOf = (count: number): number => {
        let total = 0;
        for (let i = 0; i < size; i++) total += now[count * size + i];
        return total;
      };
      for (let [n, low, high] = [0, 0, 0]; n <= lastCount(events); n++, high++) {
        while (high > low && (high > reach || chanceOf(high) < floor)) high--;
        while (low < high && chanceOf(low) < floor) low++;
        next.fill(0, low * size, (high + 2) * size);
        for (let count = low, at = low * size; count <= high; count++, at += size) {
          if (n >= events.first) masses[count] += events.masses[n - events.first] * chanceOf(count);
          for (let i = 0; i < size; i++)
            for (let j = 0; j < size; j++) next[at + j] += now[at + i] * moves[i * size + j];
          next[at + size + state] += (now[at + state] * rate) / pace;
        }
        [now, next] = [next, now];
      }
      const relative = ROUNDING * (3000 + (4 + size) * lastCount(events));
      return { first: 0, masses, relative, absolute: floor * DROPPED, reach };
    },
  };
}
