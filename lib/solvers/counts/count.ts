/** How many claims of one class come by a horizon. */
import { TooLarge } from "../../checks/refusal.js";
import { type CountDistribution, constantCount, maxCount, poissonDistribution } from "../../numerics/counts.js";
import { type Estimate, ROUNDING } from "../../numerics/estimate.js";

/** A law, with what is known of its error. */
export interface CountEstimate extends CountDistribution {
  /** Bounds on the error of each mass, relative and absolute. */
  relative: number;
  absolute: number;
  /** The largest count that the absolute error can belong to. */
  reach: number;
  /** Other estimates of the law. Its error is at most its distance from them. */
  rivals?: CountDistribution[];
}

export interface ClaimCount {
  /** Where that is known without the law. */
  mean?(): number;
  /** The law, leaving out terms below `floor`. */
  distribution(floor: number): CountEstimate;
}

/** Most answers need only the bulk of a law, which costs far less than its tails. */
const FLOORS = [1e-35, 1e-110, 1e-320];

/** At most this many terms are left out, and so this times the floor bounds their sum. */
export const DROPPED = 1e10;

const MAX_POISSON = 1e7;

/** The roundings in a Poisson probability. It is the exponential of a number as large as 745, which has a few of its own. */
export const POISSON_ROUNDINGS = 3000;

export const NO_CLAIMS: ClaimCount = {
  mean: () => 0,
  distribution: () => ({ ...constantCount(0), relative: 0, absolute: 0, reach: 0 }),
};

export function poissonCount(mean: number): ClaimCount {
  return {
    mean: () => mean,
    distribution(floor) {
      checkExpected(mean, MAX_POISSON);
      const distribution = poissonDistribution(mean, floor);
      const relative = ROUNDING * (POISSON_ROUNDINGS + 4 * distribution.masses.length);
      return {
        ...distribution,
        relative,
        absolute: floor * distribution.masses.length * 10,
        reach: maxCount(distribution) + 1,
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
 * Expectations under a law, taken deep enough into its tails for 11 digits.
 * `logMost(n)` bounds the logarithm of what is averaged.
 */
export function averagesOver(
  count: ClaimCount,
  of: (distribution: CountDistribution) => Estimate[],
  logMost: (n: number) => number,
): Estimate[] {
  let found: Estimate[] = [];
  let before = Infinity;
  for (const floor of FLOORS) {
    const tally = count.distribution(floor);
    if (tally.absolute >= before) break;
    before = tally.absolute;
    const missed = Math.exp(Math.log(tally.absolute) + logMost(tally.reach));
    const rivals = tally.rivals?.map(of) ?? [];
    found = of(tally).map(({ value, error }, i) => {
      const apart = Math.max(0, ...rivals.map((rival) => Math.abs(rival[i].value - value)));
      return { value, error: error + tally.relative * value + missed + apart };
    });
    if (found.every(({ value }) => missed <= 1e-11 * value)) break;
  }
  return found;
}
