/** The distributions of M+ and M-, by brute force and in high precision. */
import Decimal from "decimal.js";

/** The alternating sums cancel by up to hundreds of digits. */
const Big = Decimal.clone({ precision: 400 });

/** The severe claims in a text of L for a long wait and S for a short one. */
export const severeIn = (kind, run, waits) =>
  waits.match(new RegExp(kind === "flood" ? `S{${run},}` : `L{${run}}`, "g"))?.length ?? 0;

/** The probability of one arrangement with `long` long waits among `n`, by inclusion and exclusion. */
function arrangement(n, long, horizon, threshold) {
  let total = new Big(0);
  let ways = new Big(1);
  for (let i = long; i <= n && i * threshold < horizon; i++) {
    total = total.plus(ways.times(new Big(threshold).times(-i).div(horizon).plus(1).pow(n)));
    ways = ways.times(i - n).div(i + 1 - long);
  }
  return total;
}

/** Over all 2^n arrangements. */
export function bruteForce({ kind, run, threshold }, n, horizon) {
  const probabilities = Array.from({ length: n + 1 }, (_, long) => arrangement(n, long, horizon, threshold).toNumber());
  const distribution = new Array(n + 1).fill(0);
  for (let bits = 0; bits < 2 ** n; bits++) {
    const waits = Array.from({ length: n }, (_, i) => "SL"[(bits >> i) & 1]).join("");
    distribution[severeIn(kind, run, waits)] += probabilities[waits.replaceAll("S", "").length];
  }
  return distribution;
}

/** Counts the arrangements in whole numbers, by their long waits, severe claims and last streak. */
export function byCounting({ kind, run, threshold }, n, horizon) {
  let ways = new Map([["0,0,0", 1n]]);
  for (let i = 0; i < n; i++) {
    const next = new Map();
    for (const [key, count] of ways) {
      const [long, severe, streak] = key.split(",").map(Number);
      for (const isLong of (long + 1) * threshold < horizon ? [0, 1] : [0]) {
        const grown = isLong === Number(kind === "earthquake") ? streak + 1 : 0;
        const kept = kind === "flood" ? Math.min(grown, run) : grown % run;
        const after = [long + isLong, severe + Number(grown === run), kept].join();
        next.set(after, (next.get(after) ?? 0n) + count);
      }
    }
    ways = next;
  }
  const probabilities = Array.from({ length: n + 1 }, (_, long) => arrangement(n, long, horizon, threshold));
  const distribution = probabilities.map(() => new Big(0));
  for (const [key, count] of ways) {
    const [long, severe] = key.split(",").map(Number);
    distribution[severe] = distribution[severe].plus(probabilities[long].times(String(count)));
  }
  return distribution.map((probability) => probability.toNumber());
}
