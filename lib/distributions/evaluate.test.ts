/** `distribution(law)`, each part against the survival function by another method. */
import { describe, expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import { DISTRIBUTIONS, erlang, exp, pareto } from "../../tests/support/distributions.js";
import { deficitLaw, distribution, lomax, Refusal } from "../index.js";
import { integrate } from "../numerics/quadrature.js";
import { partition, range } from "../numerics/range.js";
import { isSameDistribution } from "./distribution.js";
import { excessMoment } from "./expectation.js";
import { distributionOf, rescale } from "./index.js";
import { independentSum, multipleOf } from "./sums.js";

describe.each(DISTRIBUTIONS)("%j", (law) => {
  const x = distribution(law);
  const inner = distributionOf(law);
  const atoms = inner.atoms().slice(0, 200);
  const marks = [...atoms.map(({ value }) => value), ...range(0, 0.99, 0.09).map(x.quantile), 0.5, 2];

  test("the quantile is the least point that reaches its level, in both tails", () => {
    for (const level of [1e-12, 0.001, 0.3, 0.5, 0.75, 0.995, 1 - 1e-9]) {
      const q = x.quantile(level);
      expect(x.cdf(q * (1 + 1e-10))).toBeGreaterThanOrEqual(level * (1 - 1e-15));
      if (q > 0) expect(x.cdf(q * (1 - 1e-6))).toBeLessThan(level);
    }
    for (const { value } of atoms.slice(0, 20)) expect(x.quantile(x.cdf(value))).toBe(value);
    expect([x.quantile(0), x.quantile(1)]).toEqual([inner.min, inner.max]);
  });

  test("the density and the atoms add up to the cdf", () => {
    const [from, to] = [x.quantile(0.05) * 1.0001, x.quantile(0.99) * 1.0001];
    const masses = atoms.filter(({ value }) => value > from && value <= to).map(({ value }) => x.density(value));
    const smooth = integrate(x.density, partition(from, to, marks), 1e-11).value;
    expectClose(masses.reduce((total, mass) => total + mass, smooth) + 1, x.cdf(to) - x.cdf(from) + 1, 1e-10);
    expect([-1, Infinity].map(x.density)).toEqual([0, 0]);
    for (const end of [0, inner.min, inner.max, 1e300]) expect(x.density(end)).toBeGreaterThanOrEqual(0);
  });

  test("the limited mean is the integrated survival function", () => {
    for (const limit of [x.quantile(0.4), 1.3 * x.quantile(0.98)])
      expectClose(x.limitedMean(limit), integrate(x.survival, partition(0, limit, marks), 1e-11).value, 1e-9);
    expect([x.limitedMean(0), x.limitedMean(Infinity)]).toEqual([0, x.mean]);
  });

  test("the variance agrees with the second moment", () => {
    expectClose(x.variance + x.mean ** 2, 2 * excessMoment(inner, 0, 2), 1e-10);
  });

  test("both ways of rescaling stretch it", () => {
    const data = rescale(law, 3);
    expect(data === undefined).toBe(["geometric", "loggamma"].includes(law.kind));
    for (const stretched of [multipleOf(inner, 3), ...(data ? [distributionOf(data)] : [])]) {
      expectClose(stretched.mean, 3 * x.mean);
      const q = 1.001 * x.quantile(0.6);
      expectClose(stretched.survival(3 * q), x.survival(q), 1e-10);
      expectClose(excessMoment(stretched, 3 * q), 3 * excessMoment(inner, q), 1e-9);
    }
  });

  test("a sum of independent copies, where there is one, has the summed mean and variance", () => {
    const total = independentSum(inner, 3);
    const isFinitelyMany = inner.pieces.length === 0 && inner.max < Infinity;
    expect(total !== undefined).toBe(Boolean(inner.phases) || law.kind === "gamma" || isFinitelyMany);
    if (!total) return;
    expectClose(total.mean, 3 * x.mean);
    expectClose(total.variance(), 3 * x.variance, 1e-10);
  });

  test("it equals itself alone", () => {
    expect(DISTRIBUTIONS.filter((other) => isSameDistribution(inner, distributionOf(other)))).toEqual([law]);
  });
});

test.each([
  [exp(2), { kind: "gamma", shape: 1, rate: 2 }],
  [exp(2), { kind: "mixture", weights: [0.3, 0.7], parts: [exp(2), { kind: "weibull", shape: 1, scale: 0.5 }] }],
  [exp(2), { kind: "truncated", law: { kind: "phase-type", initial: [1], generator: [[-2]] }, min: 0 }],
  [lomax({ shape: 2, scale: 4 }), { kind: "generalized-pareto", shape: 0.5, scale: 2 }],
  [lomax({ shape: 2, scale: 4 }), { kind: "burr", shape1: 2, shape2: 1, scale: 4 }],
  [
    { kind: "empirical", values: [2, 1] },
    { kind: "discrete", values: [1, 2], probabilities: [0.5, 0.5] },
  ],
])("%j is %j", (a, b) => expect(isSameDistribution(distributionOf(a), distributionOf(b))).toBe(true));

test("infinite moments are Infinity, and a limited mean is finite all the same", () => {
  expect(distribution(pareto(1.5))).toMatchObject({ mean: 3, variance: Infinity });
  const wild = distribution({ kind: "mixture", weights: [0.5, 0.5], parts: [pareto(0.5), exp(1)] });
  expect(wild).toMatchObject({ mean: Infinity, variance: Infinity });
  expectClose(wild.limitedMean(1e100), 1e50, 1e-11);
});

test("far tails keep their digits", () => {
  expectClose(distribution(exp(2)).quantile(1e-200), 5e-201);
  expectClose(distribution(erlang(2, 1)).density(600), 600 * Math.exp(-600), 1e-11);
  expectClose(distribution({ kind: "geometric", ratio: 1 - 2 ** -30 }).limitedMean(2.5), 2.5, 1e-8);
});

test("rounding decides no quantile and no probability of an atom", () => {
  const x = distribution({ kind: "discrete", values: [0.1 * 3, 0.6, 2.1], probabilities: [0.7, 0.1, 0.2] });
  expect([x.quantile(0.8), x.cdf(0.3), x.density(0.7 * 3)]).toEqual([0.6, 0.7, 0.2]);
  const parts = [0, 2, 4].map((min) => ({ kind: "uniform", min, max: min + 1 }));
  expect(distribution({ kind: "mixture", weights: [0.7, 0.1, 0.2], parts }).quantile(0.8)).toBe(3);
  const cut = { kind: "truncated", law: { kind: "empirical", values: [0.1 * 3, 1] }, min: 0.3 };
  expect(distribution(cut).mean).toBeCloseTo(1, 14);
});

test("the deficit at ruin can be evaluated", () => {
  const deficit = distribution(
    deficitLaw({ kind: "renewal", premium: 3, wait: exp(1), claim: exp(0.5) }, { reserve: 4 }),
  );
  expectClose(deficit.mean, 2);
  expectClose(deficit.quantile(0.99), 2 * Math.log(100));
});

test("a seed fixes the draws, and a larger count continues them", () => {
  const x = distribution(exp(1));
  expect(x.sample(5, { seed: 3 }).slice(0, 2)).toEqual(x.sample(2, { seed: 3 }));
  expect(x.sample(2)).toEqual(x.sample(2, { seed: 1 }));
  expect(x.sample(2)).not.toEqual(x.sample(2, { seed: 3 }));
});

test("bad input is refused", () => {
  const x = distribution(exp(1));
  const calls = [
    () => distribution(lomax({ shape: 2, scale: 1, min: 3 })),
    () => x.cdf(Number.NaN),
    () => x.survival("3"),
    () => x.quantile(99.5),
    () => x.limitedMean(-1),
    () => x.sample(1.5),
    () => x.sample(3, { sed: 1 }),
  ];
  for (const call of calls) expect(call).toThrow(Refusal);
});
