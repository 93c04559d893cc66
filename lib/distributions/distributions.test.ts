/** What every distribution must do. */
import { describe, expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import { DISTRIBUTIONS } from "../../tests/support/distributions.js";
import { check } from "../checks/check.js";
import { integrate } from "../numerics/quadrature.js";
import { Random } from "../numerics/random.js";
import { partition, range } from "../numerics/range.js";
import { cumulant, excessMoment, expectation, probabilityOf } from "./expectation.js";
import { distributionOf, lawSchema } from "./index.js";

test("every kind of distribution has an example", () => {
  const kinds = lawSchema.options.map((option) => option.shape.kind.value);
  expect([...new Set(DISTRIBUTIONS.map(({ kind }) => kind))]).toEqual(kinds);
});

/** Fits above a reporting threshold often end far out in a distribution's tail, as these do. */
const FAR_CUTS = [
  { kind: "truncated", law: { kind: "lognormal", meanlog: -4.6, sdlog: 2.2 }, min: 1 },
  { kind: "truncated", law: { kind: "weibull", shape: 0.6, scale: 0.01 }, min: 1 },
];

describe.each([...DISTRIBUTIONS, ...FAR_CUTS])("%j", (data) => {
  const law = distributionOf(check(lawSchema, data, "law"));
  const levels = [0.999, 0.7, 0.5, 0.1, 1e-3, 1e-9, ...(law.max === Infinity ? [1e-30, 1e-200] : [])];

  test("`inverseSurvival` inverts the survival function, far out too", () => {
    for (const p of levels) {
      const x = law.inverseSurvival(p);
      expect(law.survival(x * (1 + 1e-11))).toBeLessThanOrEqual(p);
      if (x > 0) expect(law.survival(x * (1 - 1e-11))).toBeGreaterThan(p);
      expectClose(law.survival(x) + law.cdf(x), 1, 1e-13);
    }
    expect([law.survival(-1), law.cdf(-1), law.survival(Infinity), law.cdf(Infinity)]).toEqual([1, 0, 0, 1]);
  });

  test("its atoms and density give its tail and mean", () => {
    const mass = (interval) => expectation(law, (_, logWeight) => Math.exp(logWeight), interval).value;
    for (const p of levels.slice(0, 7)) {
      const interval = { from: law.inverseSurvival(p) * (1 + 1e-9) + 1e-12, to: Infinity };
      expectClose(mass(interval), law.survival(interval.from), law.max < Infinity ? 1e-6 : 1e-10);
      expectClose(probabilityOf(law, interval), law.survival(interval.from), 1e-10);
    }
    expectClose(expectation(law, (_, logWeight, logX) => Math.exp(logWeight + logX)).value, law.mean, 1e-11);
  });

  test("its stop-loss premium is its integrated tail", () => {
    const [from, to] = [law.mean / 2, law.inverseSurvival(1e-6)];
    const marks = [...law.atoms().map(({ value }) => value), ...range(0.01, 0.99, 0.07).map(law.inverseSurvival)];
    const between = integrate(law.survival, partition(from, to, [...marks, 2, law.min]), 1e-11).value;
    expectClose(excessMoment(law, from) - excessMoment(law, to), between, 1e-9);
  });

  test("its tail index and exponential moments are as declared", () => {
    const x = law.inverseSurvival(1e-250);
    const slope = Math.log2(law.survival(x) / law.survival(2 * x)) || Infinity;
    if (law.tailIndex < Infinity) expectClose(slope, law.tailIndex, 0.01);
    else expect(slope).toBeGreaterThan(15);
    for (const r of [-1, Math.min(law.abscissa / 2, 1)]) {
      const direct = expectation(law, (y, logWeight) => Math.exp(logWeight + (r && r * y))).value;
      expectClose(Math.exp(cumulant(law, r).value), direct, 1e-10);
    }
  });

  test("its samples follow it", () => {
    const random = new Random(7);
    const draws = Array.from({ length: 20_000 }, () => law.sample(random));
    for (const x of [0.95, 0.6, 0.3, 0.02].map(law.inverseSurvival)) {
      const p = law.survival(x);
      const gap = Math.abs(draws.filter((draw) => draw > x).length / draws.length - p);
      expect(gap).toBeLessThanOrEqual(4.5 * Math.sqrt((p * (1 - p)) / draws.length));
    }
  });
});

test.each([
  // From mpmath, at 40 digits.
  [{ kind: "gamma", shape: 5000, rate: 1 }, 5000, 0.49811936596618267],
  [{ kind: "gamma", shape: 0.01, rate: 1 }, 500, 1.5219229524132334e-222],
  [{ kind: "lognormal", meanlog: 0, sdlog: 1 }, 1e15, 1.0505503171051618e-261],
  [{ kind: "loggamma", shapelog: 2.5, ratelog: 3 }, 1e40, 3.473879164121518e-117],
])("the tail of %j at %d", (data, x, truth) => expectClose(distributionOf(data).survival(x), truth, 1e-12));

test("an infinite mean is Infinity", () => {
  for (const data of [
    { kind: "pareto", shape: 1, min: 1 },
    { kind: "lomax", shape: 0.5, scale: 1 },
    { kind: "burr", shape1: 0.5, shape2: 2, scale: 1 },
    { kind: "loggamma", shapelog: 2, ratelog: 1 },
    { kind: "generalized-pareto", shape: 1, scale: 1 },
  ])
    expect(distributionOf(data).mean).toBe(Infinity);
});
