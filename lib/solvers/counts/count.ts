/** The distribution of the number of claims of one class up to a finite horizon. */
import { TooLarge } from "../../checks/refusal.js";
import { type CountDistribution, constantCount, maxCount, poissonDistribution } from "../../numerics/counts.js";
import { type Estimate, ROUNDING } from "../../numerics/estimate.js";

/** A distribution, with what is known of its error. */
export interface CountEstimate extends CountDistribution {
  /** A cautious estimate of the largest absolute error of a mass is `relative` times the mass, plus `absolute`. */
  relative: number;
  absolute: number;
  /** The largest count that the absolute error can belong to. */
  lastCount: number;
  /** Less accurate estimates of the distribution. Its distance from them is added to its error. */
  alternatives?: CountDistribution[];
}

export interface ClaimCount {
  /** Present if the mean is known without computing the distribution. */
  mean?(): number;
  /** The distribution, leaving out terms below `floor`. */
  distribution(floor: number): CountEstimate;
}

/** The floors that are tried in turn, down to underflow. Most answers need only the bulk, which is far cheaper than the tails. */
const FLOORS = [1e-35, 1e-110, 1e-320];

/** The work limit allows about this many terms, so this times the floor is a cautious estimate of all that is left out. */
export const MAX_DROPPED_TERMS = 1e10;

/** At this mean, a Poisson distribution has up to 240,000 masses above the floor. */
const MAX_POISSON_MEAN = 1e7;

/** Past the floor, Poisson masses fall geometrically. Their sum is taken as this many floors for each mass that is kept. */
const POISSON_TAIL_FACTOR = 10;

/** The roundings allowed for each mass, in a sum over all of them. */
const ROUNDINGS_PER_MASS = 4;

/** A floor is low enough when it adds less than this fraction to the error, two digits past the nine of an answer. */
const TRUNCATION_TOLERANCE = 1e-11;

/** The roundings in a Poisson probability. It is the exponential of a number as large as 745, which has a few of its own. */
export const POISSON_ROUNDINGS = 3000;

export const NO_CLAIMS: ClaimCount = {
  mean: () => 0,
  distribution: () => ({ ...constantCount(0), relative: 0, absolute: 0, lastCount: 0 }),
};

export function poissonCount(mean: number): ClaimCount {
  return {
    mean: () => mean,
    distribution(floor) {
      checkExpected(mean, MAX_POISSON_MEAN);
      const distribution = poissonDistribution(mean, floor);
      const relative = ROUNDING * (POISSON_ROUNDINGS + ROUNDINGS_PER_MASS * distribution.masses.length);
      return {
        ...distribution,
        relative,
        absolute: floor * distribution.masses.length * POISSON_TAIL_FACTOR,
        lastCount: maxCount(distribution) + 1,
      };
    },
  };
}

export function checkExpected(claims: number, max: number, what = "claims"): void {
  if (claims <= max) return;
  const size = `${+claims.toPrecision(4)} ${what} are expected by the horizon, and the limit is ${max.toLocaleString("en")}`;
  throw new TooLarge(`this is too large to compute: ${size}; use a shorter horizon`);
}

/**
 * The expectations that `of` takes under the count's distribution, with the floor lowered until they have 11 digits.
 * `logBound(n)` is an upper bound on the logarithm of what is averaged, at counts up to n.
 */
export function averagesOver(
  count: ClaimCount,
  of: (distribution: CountDistribution) => Estimate[],
  logBound: (n: number) => number,
): Estimate[] {
  let found: Estimate[] = [];
  let before = Infinity;
  for (const floor of FLOORS) {
    const estimate = count.distribution(floor);
    if (estimate.absolute >= before) break;
    before = estimate.absolute;
    const fromAbsolute = Math.exp(Math.log(estimate.absolute) + logBound(estimate.lastCount));
    const alternatives = estimate.alternatives?.map(of) ?? [];
    found = of(estimate).map(({ value, error }, i) => {
      const disagreement = Math.max(0, ...alternatives.map((alternative) => Math.abs(alternative[i].value - value)));
      return { value, error: error + estimate.relative * value + fromAbsolute + disagreement };
    });
    if (found.every(({ value }) => fromAbsolute <= TRUNCATION_TOLERANCE * value)) break;
  }
  return found;
}
