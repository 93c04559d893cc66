/**
 * The distributions of the severe claim counts M, M+ and M-, given n claims in all, by formulas (2.3), (3.2) and (3.4) of
 * Biard, Lefèvre, Loisel and Nagaraja. The first is a sum with alternating signs, so its error grows quickly with n. The
 * others sum over the integer partitions of up to n, so their cost grows quickly.
 */
import { Refusal } from "../../../checks/refusal.js";
import type { Gauge } from "../../../models/forms/gauge.js";
import { type Curve, type Estimate, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { divide } from "../../counts/pieces.js";

/** At this many claims there are 30 million terms. */
const MAX_ENUMERATED = 70;

/** The roundings allowed in a term of (2.3): a fixed number, and more for each claim, through the power n. */
const TERM_ROUNDINGS = 8;
const TERM_ROUNDINGS_PER_CLAIM = 6;

/** The roundings allowed for each claim in a multinomial coefficient, which is a quotient of rounded factorials. */
const MULTINOMIAL_ROUNDINGS = 4;

const FACTORIALS = [1];
for (let n = 1; n <= MAX_ENUMERATED; n++) FACTORIALS.push(n * FACTORIALS[n - 1]);

/** The probability that the first `long` of the `n` waits are long and the rest are short. */
function arrangement(n: number, long: number, horizon: number, threshold: number): Estimate {
  const { whole, spare } = divide(horizon, threshold);
  let value = 0;
  let size = 0;
  for (let i = long, ways = 1; i <= Math.min(n, whole); ways *= (n - i) / (++i - long)) {
    const term = ways * (((whole - i) * threshold + spare) / horizon) ** n;
    value += (i - long) % 2 ? -term : term;
    size += term;
  }
  return { value, error: ROUNDING * (TERM_ROUNDINGS + TERM_ROUNDINGS_PER_CLAIM * n) * size };
}

/** The probability of each count from 0 to `n`. */
export function byFormulas({ filledBy, threshold, run }: Gauge, n: number, horizon: number): Curve {
  if (n > MAX_ENUMERATED) {
    throw new Refusal(
      `the printed formulas are limited to ${MAX_ENUMERATED} claims, and this needs more; leave out "by"`,
    );
  }
  const probabilities = FACTORIALS.slice(0, n + 1).map((_, long) => arrangement(n, long, horizon, threshold));
  const distribution = flatCurve(n + 1, 0, UNDERFLOW);
  const isFlood = filledBy === "short";
  /** x[l] counts the streaks of l - 1 waits that fill the gauge, closed by one that empties it. x[0] is the paper's j. */
  const x = new Array<number>(n + 1).fill(0);
  /** Adds the term of the present x. `last` is the length of the streak that is still open at the horizon. */
  const add = (last: number): void => {
    let streaks = 0;
    let severe = isFlood ? Number(last >= run) : x[0];
    let ways = 1 / FACTORIALS[x[0]];
    for (let l = 1; l <= n; l++) {
      streaks += x[l];
      ways /= FACTORIALS[x[l]];
      if (l > run) severe += x[l];
    }
    ways *= FACTORIALS[streaks + x[0]];
    const { value, error } = probabilities[isFlood ? streaks : n - streaks];
    distribution.value[severe] += ways * value;
    distribution.error[severe] +=
      ways * error +
      ROUNDING * (MULTINOMIAL_ROUNDINGS * n * Math.abs(ways * value) + Math.abs(distribution.value[severe]));
  };
  /** Adds the term of every x[1], ..., x[longest] with x[1] + 2 x[2] + ... = `left`. */
  const enumerate = (longest: number, left: number, last: number): void => {
    if (longest <= 1) {
      x[1] = left;
      add(last);
      return;
    }
    for (let count = Math.floor(left / longest); count >= 0; count--) {
      x[longest] = count;
      enumerate(Math.min(longest - 1, left - count * longest), left - count * longest, last);
    }
  };
  for (let last = 0; last <= (isFlood ? n : Math.min(run - 1, n)); last++) {
    for (x[0] = 0; x[0] <= (isFlood ? 0 : (n - last) / run); x[0]++) {
      const left = n - last - run * x[0];
      enumerate(isFlood ? left : Math.min(run, left), left, last);
    }
  }
  return distribution;
}
