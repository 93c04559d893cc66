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

/** For each sum of claims up to `reach`, a map from the count of claims to the probability that so many give that sum. */
function sumsOf({ values, probabilities }, reach) {
  const sums = new Map([[0, new Map([[0, 1]])]]);
  for (let layer = new Map([[0, 1]]), count = 1; layer.size > 0; count++) {
    const next = new Map();
    for (const [total, probability] of layer) {
      for (const [i, value] of values.entries()) {
        const key = Number((total + value).toFixed(11));
        if (key <= reach) next.set(key, (next.get(key) ?? 0) + probability * probabilities[i]);
      }
    }
    for (const [key, probability] of next) sums.set(key, (sums.get(key) ?? new Map()).set(count, probability));
    layer = next;
  }
  return sums;
}

const Exact = Decimal.clone({ precision: 90 });

/**
 * Claims of two sizes at rate 1, over an infinite horizon: the alternating sum of Erlang and Crommelin, in 90 digits.
 * It gives ψ for an `order` of 0. Its integrals in closed form give the time (1) and the area (2) in red.
 */
export function twoSizesUltimate({ values, probabilities }, premium, reserve, order = 0) {
  const [c, u] = [premium, reserve].map((each) => new Exact(each));
  const [a, b] = values.map((value) => new Exact(value));
  const p = new Exact(probabilities[0]);
  const q = p.neg().plus(1);
  const moment = (k) => a.pow(k).times(p).plus(b.pow(k).times(q));
  const gain = c.minus(moment(1));
  let total = new Exact(0);
  for (let i = 0; a.times(i).lte(u); i++) {
    let probability = p.pow(i);
    for (let j = 0; a.times(i).plus(b.times(j)).lte(u); j++) {
      const t = a.times(i).plus(b.times(j)).minus(u).div(c);
      // The Poisson probability of i + j claims at the negative time t, and its first two integrals from t to 0.
      let mass = t.neg().exp();
      let once = mass.minus(1);
      let twice = once.plus(t);
      for (let k = 1; k <= i + j; k++) {
        mass = mass.times(t).div(k);
        once = once.plus(mass);
        twice = twice.plus(once);
      }
      total = total.plus([mass, once, twice][order].times(probability));
      probability = probability
        .times(q)
        .times(i + j + 1)
        .div(j + 1);
    }
  }
  const survival = total.times(gain).times(c.pow(order - 1));
  if (order === 0) return survival.neg().plus(1).toNumber();
  // These are E[M] and E[M²] / 2, for the maximal aggregate loss M.
  const mean = moment(2).div(gain).div(2);
  const halfSquare = moment(3).div(gain).div(6).plus(mean.pow(2));
  const excess =
    order === 1 ? mean.minus(u).plus(survival) : halfSquare.minus(mean.times(u)).plus(u.pow(2).div(2)).minus(survival);
  return excess.div(gain).toNumber();
}

/** Claims on a few values at rate 1, over a finite horizon. It carries the distribution of the survivors' total claims from each time that the barrier passes a sum. */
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
        (total, [count, probability]) => total + probability * poissonMass(count, time - before),
        0,
      );
      for (const [total, probability] of alive) {
        const key = Number((total + sum).toFixed(11));
        if (key <= reserve + premium * before + 1e-10) next.set(key, (next.get(key) ?? 0) + probability * mass);
      }
    }
    alive = next;
  });
  return 1 - [...alive.values()].reduce((total, probability) => total + probability, 0);
}

/** Gamma claims at rate 1: the time (order 1) or area (order 2) in red, from the distribution of the total at each time. */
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
      for (const [count, probability] of counts)
        total += probability * poissonMass(count, t) * (order === 1 ? -1 : level - sum);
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
