/** The number of claims that come while a Markov environment is in one state. */
import { WorkLimit } from "../../checks/work.js";
import { type Environment, occupationOf } from "../../models/environment.js";
import { maxCount, poissonDistribution } from "../../numerics/counts.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { leavingRates } from "../../numerics/markov-chain.js";
import { type ClaimCount, checkExpected, DROPPED } from "./count.js";

const MAX_EVENTS = 1e7;

/** Claims that come at `rate` while the environment is in `state`. Their law is found by uniformisation. */
export function modulatedCount(environment: Environment, state: number, rate: number, horizon: number): ClaimCount {
  return {
    mean: () => rate * occupationOf(environment, state, horizon, 1)[1],
    distribution(floor) {
      const { size, rates, initial } = environment;
      const leaving = leavingRates(environment).map((total, i) => total + (i === state ? rate : 0));
      const pace = Math.max(...leaving);
      checkExpected(pace * horizon, MAX_EVENTS, "claims and switches");
      const moves = rates.map((move, i) => (i % (size + 1) ? move : pace - leaving[i / (size + 1)]) / pace);
      const events = poissonDistribution(pace * horizon, floor);
      const reach = maxCount(poissonDistribution(rate * horizon, floor)) + 1;
      const width = Math.min(reach, 4 * Math.sqrt(-Math.log(floor) * reach));
      const work = new WorkLimit("use a shorter horizon or slower switching");
      work.declare(maxCount(events) * width * size * size, reach * size);

      const masses = new Float64Array(reach + 1);
      let now = new Float64Array((reach + 2) * size);
      let next = new Float64Array((reach + 2) * size);
      now.set(initial);
      const chanceOf = (count: number): number => {
        let total = 0;
        for (let i = 0; i < size; i++) total += now[count * size + i];
        return total;
      };
      for (let [n, low, high] = [0, 0, 0]; n <= maxCount(events); n++, high++) {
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
      const relative = ROUNDING * (3000 + (4 + size) * maxCount(events));
      return { first: 0, masses, relative, absolute: floor * DROPPED, reach };
    },
  };
}
