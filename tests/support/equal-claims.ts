/** Ruin when all claims are equal and come as a Poisson process, computed without any solver. */
import { expectation } from "../../lib/distributions/expectation.js";
import { distributionOf } from "../../lib/distributions/index.js";

/** Ruin needs the k-th claim to come before (k × value - reserve) / premium. This follows the count from each such time to the next. */
export function ruinWithEqualClaims({ premium, rate, horizon, reserve }, value) {
  const safe = Math.floor(reserve / value);
  if (!(safe < 100 + 10 * rate * horizon)) return 0;
  let masses = [1];
  let ruin = 0;
  for (let allowed = safe, time = 0; time < horizon; allowed++) {
    const until = Math.min(((allowed + 1) * value - reserve) / premium, horizon);
    const mean = rate * (until - time);
    const arrivals = [Math.exp(-mean)];
    while (arrivals.length < allowed + 30 + 4 * mean) arrivals.push((arrivals.at(-1) * mean) / arrivals.length);
    const atLeast = arrivals.slice();
    for (let n = atLeast.length - 2; n >= 0; n--) atLeast[n] += atLeast[n + 1];
    const next = new Array(allowed + 1).fill(0);
    for (const [count, mass] of masses.entries()) {
      ruin += mass * atLeast[allowed + 1 - count];
      for (let n = 0; count + n <= allowed; n++) next[count + n] += mass * arrivals[n];
    }
    if (allowed > safe + 40 + 4 * rate * horizon) break;
    masses = next;
    time = until;
  }
  return ruin;
}

/** The mean of that over the common value, by Gauss quadrature between its kinks. */
export function comonotonicRuin(setting, law) {
  const { premium, rate, horizon, reserve } = setting;
  const counts = Array.from({ length: 30 + Math.ceil(3 * rate * horizon) }, (_, k) => k + 1);
  const kinks = counts.flatMap((k) => [reserve / k, (reserve + premium * horizon) / k]);
  const cuts = [...new Set([0, ...kinks, Infinity])].sort((a, b) => b - a || 0);
  const claim = distributionOf(law);
  const weighted = (value, logWeight) => Math.exp(logWeight) * ruinWithEqualClaims(setting, Math.min(value, 1e100));
  let total = 0;
  for (let i = 1; i < cuts.length; i++) {
    if (total > 0 && ruinWithEqualClaims(setting, cuts[i - 1]) < 1e-11 * total) break;
    total += expectation(claim, weighted, { from: cuts[i], to: cuts[i - 1] }, 1e-8).value;
  }
  return total;
}
