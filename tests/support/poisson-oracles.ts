/** Ruin in the compound Poisson model by formulas that share nothing with the library's grids. */
import Decimal from "decimal.js";
import { incompleteGamma, poissonMass } from "../../lib/numerics/gamma.js";
import { integrate } from "../../lib/numerics/quadrature.js";
import { partition, range } from "../../lib/numerics/range.js";

export const poisson = (claim, premium, rate = 1) => ({
  kind: "renewal",
  premium,
  wait: { kind: "exponential", rate },
  claim,
});

/** Unit exponential claims at rate 1: the integral of the density of the time to ruin, a series of positive terms. */
export function exponentialByHorizon(premium, reserve, horizon) {
  const density = (t) => {
    const level = reserve + premium * t;
    const peak = Math.sqrt(t * level);
    const width = 12 * Math.sqrt(peak) + 30;
    let total = 0;
    for (let n = Math.max(0, Math.floor(peak - width)); n < peak + width; n++) {
      total += poissonMass(n, t) * poissonMass(n, level) * ((reserve * n + level) / (level * (n + 1)));
    }
    return total;
  };
  const halvings = range(1, 40).flatMap((k) => [horizon / 2 ** k, horizon * (1 - 0.7 ** k)]);
  return integrate(density, partition(0, horizon, halvings), 1e-12).value;
}

/** For each sum of claims up to `reach`, a map from the count of claims to the chance that so many give that sum. */
function sumsOf({ values, probabilities }, reach) {
  const sums = new Map([[0, new Map([[0, 1]])]]);
  for (let layer = new Map([[0, 1]]), count = 1; layer.size > 0; count++) {
    const next = new Map();
    for (const [total, chance] of layer) {
      for (const [i, value] of values.entries()) {
        const key = Number((total + value).toFixed(11));
        if (key <= reach) next.set(key, (next.get(key) ?? 0) + chance * probabilities[i]);
      }
    }
    for (const [key, chance] of next) sums.set(key, (sums.get(key) ?? new Map()).set(count, chance));
    layer = next;
  }
  return sums;
}

const Exact = Decimal.clone({ precision: 90 });

/** The formula for the mass of the total claims at time t, which also makes sense at a negative t. */
function pseudoMass(counts, t) {
  let total = new Exact(0);
  for (const [count, chance] of counts) {
    let term = t.neg().exp().times(chance);
    for (let k = 1; k <= count; k++) term = term.times(t).div(k);
    total = total.plus(term);
  }
  return total;
}

/** Claims on a few values at rate 1, for ever: the alternating sum of Erlang and Crommelin, in many digits. */
export function discreteForEver(claim, premium, reserve) {
  const mean = claim.values.reduce(
    (total, value, i) => total.plus(new Exact(value).times(claim.probabilities[i])),
    new Exact(0),
  );
  let total = new Exact(0);
  for (const [sum, counts] of sumsOf(claim, reserve))
    total = total.plus(pseudoMass(counts, new Exact(sum).minus(reserve).div(premium)));
  return total.times(mean.div(premium).minus(1)).plus(1).toNumber();
}

/** The same by a horizon: carries the law of the survivors' total claims from each time that the barrier passes a sum. */
export function discreteByHorizon(claim, premium, reserve, horizon) {
  const sums = sumsOf(claim, reserve + premium * horizon);
  const times = [...[...sums.keys()].map((sum) => (sum - reserve) / premium).filter((t) => t > 1e-12), horizon].sort(
    (a, b) => a - b,
  );
  let alive = new Map([[0, 1]]);
  times.forEach((time, i) => {
    const before = times[i - 1] ?? 0;
    const next = new Map();
    for (const [sum, counts] of sums) {
      const mass = [...counts].reduce(
        (total, [count, chance]) => total + chance * poissonMass(count, time - before),
        0,
      );
      for (const [total, chance] of alive) {
        const key = Number((total + sum).toFixed(11));
        if (key <= reserve + premium * before + 1e-10) next.set(key, (next.get(key) ?? 0) + chance * mass);
      }
    }
    alive = next;
  });
  return 1 - [...alive.values()].reduce((total, chance) => total + chance, 0);
}

/** Gamma claims at rate 1: the time (order 1) or area (order 2) in red, from the law of the total at each time. */
export function gammaInRed({ shape, rate }, premium, reserve, horizon, order) {
  const atTime = (t) => {
    const level = rate * (reserve + premium * t);
    let total = 0;
    for (let n = 1, term = 1; n < t + 10 || term > 1e-17 * total; n++) {
      const [tail, size] = [n * shape, n * shape + 1].map((each) => incompleteGamma(each).survival(level));
      term = poissonMass(n, t) * (order === 1 ? tail : (n * shape * size - level * tail) / rate);
      total += term;
    }
    return total;
  };
  return integrate(
    atTime,
    partition(
      0,
      horizon,
      range(1, 20).map((k) => horizon / 3 ** k),
    ),
    1e-10,
  ).value;
}

/** The same for claims on a few values, from the sums that leave the surplus at 0 or more. */
export function discreteInRed(claim, premium, reserve, horizon, order) {
  const sums = [...sumsOf(claim, reserve + premium * horizon)];
  const mean = claim.values.reduce((total, value, i) => total + value * claim.probabilities[i], 0);
  const atTime = (t) => {
    const level = reserve + premium * t;
    let total = order === 1 ? 1 : mean * t - level;
    for (const [sum, counts] of sums.filter(([each]) => each <= level)) {
      for (const [count, chance] of counts) total += chance * poissonMass(count, t) * (order === 1 ? -1 : level - sum);
    }
    return total;
  };
  return integrate(
    atTime,
    partition(
      0,
      horizon,
      sums.map(([sum]) => (sum - reserve) / premium),
    ),
    1e-9,
  ).value;
}
