/** Distributions on 0, 1, 2, ..., stored over the range in which their masses are not negligible. */
import { poissonMass } from "./gamma.js";
import { Sum } from "./sum.js";

export interface CountDistribution {
  /** The count that `masses[0]` belongs to. */
  first: number;
  masses: Float64Array;
}

export function constantCount(count: number): CountDistribution {
  return { first: count, masses: Float64Array.of(1) };
}

export function maxCount({ first, masses }: CountDistribution): number {
  return first + masses.length - 1;
}

/** E[f(N)]. */
export function averageOver({ first, masses }: CountDistribution, f: (count: number) => number): number {
  const total = new Sum();
  for (let i = 0; i < masses.length; i++) if (masses[i] !== 0) total.add(masses[i] * f(first + i));
  return total.value;
}

/** The Poisson distribution, without the masses below `floor`. */
export function poissonDistribution(mean: number, floor: number): CountDistribution {
  const mode = Math.floor(mean);
  let first = mode;
  let last = mode;
  while (first > 0 && poissonMass(first - 1, mean) >= floor) first--;
  while (poissonMass(last + 1, mean) >= floor) last++;
  return { first, masses: Float64Array.from({ length: last - first + 1 }, (_, i) => poissonMass(first + i, mean)) };
}
