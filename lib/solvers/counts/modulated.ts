/**
 * The number of claims that come while a Markov environment is in one state, by uniformisation. Claims and switches are
 * made the events of one Poisson process. The joint distribution of the state and the count is stepped from each event
 * to the next, and averaged over the number of events. The cost is the events, times the counts that are not
 * negligible, times the square of the number of states.
 */
import { WorkLimit } from "../../checks/work.js";
import { type Environment, occupationOf } from "../../models/environment.js";
import { maxCount, poissonDistribution } from "../../numerics/counts.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { leavingRates } from "../../numerics/markov-chain.js";
import { type ClaimCount, checkExpected, MAX_DROPPED_TERMS, POISSON_ROUNDINGS } from "./count.js";

/** The limit on the expected events. Each adds a few roundings, so at this many about eight digits are left. */
const MAX_EVENTS = 1e7;

/** An event adds a rounding for each state, and this many more. */
const ROUNDINGS_PER_EVENT = 4;

/** A count near n has about 2.8 √(n |ln floor|) masses above the floor. The cost is estimated with this factor instead. */
const WIDTH_FACTOR = 4;

/** Claims that come at `rate` while the environment is in `state`. */
export function modulatedCount(environment: Environment, state: number, rate: number, horizon: number): ClaimCount {
  return {
    mean: () => rate * occupationOf(environment, state, horizon, 1)[1],
    distribution(floor) {
      const { size, rates, initial } = environment;
      const leaving = leavingRates(environment).map((total, i) => total + (i === state ? rate : 0));
      const eventRate = Math.max(...leaving);
      checkExpected(eventRate * horizon, MAX_EVENTS, "claims and switches");
      const transitions = rates.map(
        (switchRate, i) => (i % (size + 1) ? switchRate : eventRate - leaving[i / (size + 1)]) / eventRate,
      );
      const events = poissonDistribution(eventRate * horizon, floor);
      const lastCount = maxCount(poissonDistribution(rate * horizon, floor)) + 1;
      const width = Math.min(lastCount, WIDTH_FACTOR * Math.sqrt(-Math.log(floor) * lastCount));
      const work = new WorkLimit("use a shorter horizon or slower switching");
      work.declare(maxCount(events) * width * size * size, lastCount * size);

      const masses = new Float64Array(lastCount + 1);
      let now = new Float64Array((lastCount + 2) * size);
      let next = new Float64Array((lastCount + 2) * size);
      now.set(initial);
      const probabilityOf = (count: number): number => {
        let total = 0;
        for (let i = 0; i < size; i++) total += now[count * size + i];
        return total;
      };
      // The counts from `low` to `high` are those whose probability is above the floor.
      let low = 0;
      let high = 0;
      for (let n = 0; n <= maxCount(events); n++, high++) {
        while (high > low && (high > lastCount || probabilityOf(high) < floor)) high--;
        while (low < high && probabilityOf(low) < floor) low++;
        next.fill(0, low * size, (high + 2) * size);
        for (let count = low, at = low * size; count <= high; count++, at += size) {
          if (n >= events.first) masses[count] += events.masses[n - events.first] * probabilityOf(count);
          for (let i = 0; i < size; i++)
            for (let j = 0; j < size; j++) next[at + j] += now[at + i] * transitions[i * size + j];
          next[at + size + state] += (now[at + state] * rate) / eventRate;
        }
        [now, next] = [next, now];
      }
      const relative = ROUNDING * (POISSON_ROUNDINGS + (ROUNDINGS_PER_EVENT + size) * maxCount(events));
      return { first: 0, masses, relative, absolute: floor * MAX_DROPPED_TERMS, lastCount };
    },
  };
}
