import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../tests/support/accuracy.js";
import { decimal, logUniform } from "../../tests/support/arbitraries.js";
import { DISTRIBUTIONS, exp, pareto } from "../../tests/support/distributions.js";
import { discreteInRed, gammaInRed, poisson } from "../../tests/support/poisson-oracles.js";
import { distributionOf } from "../distributions/index.js";
import { areaInRed, areaInRedBound, range, ruinProbability, samplePath, timeInRed } from "../index.js";
import { gaussRule } from "../numerics/gauss.js";

const inRed = (order) => (order === 1 ? timeInRed : areaInRed);
const orders = fc.constantFrom(1, 2);

test("over a finite horizon, gamma claims agree with the distribution of their total", () => {
  const agrees = (order, shape, premium, reserve, horizon) => {
    const claim = { kind: "gamma", shape, rate: shape };
    expectHonest(
      inRed(order)(poisson(claim, premium), { reserve, horizon }),
      gammaInRed(claim, premium, reserve, horizon, order),
      1e-6,
    );
  };
  const reserves = fc.oneof(fc.constant(0), logUniform(0.1, 60));
  fc.assert(fc.property(orders, decimal(0.7, 5), decimal(0.5, 2), reserves, logUniform(0.003, 30), agrees), {
    numRuns: 30,
  });
});

test("over a finite horizon, claims on a few values agree with their sums, on a lattice or not", () => {
  const agrees = (order, large, premium, reserve, horizon) => {
    const claim = { kind: "discrete", values: [1, large], probabilities: [0.6, 0.4] };
    const truth = discreteInRed(claim, premium, reserve, horizon, order);
    const { value, error } = inRed(order)(poisson(claim, premium), { reserve, horizon });
    expect(Math.abs(value - truth)).toBeLessThanOrEqual(error + 1e-9 * truth);
    expect(error).toBeLessThan((large === Math.E ? 1e-4 : 1e-6) * truth);
  };
  fc.assert(
    fc.property(orders, fc.constantFrom(2, 2.5, 1.37, Math.E), decimal(0.8, 3), decimal(0, 3), decimal(0.6, 4), agrees),
    { numRuns: 25 },
  );
});

test.each([1, 2])(
  "over an infinite horizon, order %d matches the closed form for exponential claims, by matrix and by grid",
  (order) => {
    const reserve = [0, 0.3, 10, 200, 3000];
    // This distribution is exponential to within 1e-13, but is not seen as one.
    const disguised = { kind: "weibull", shape: 1 + 1e-14, scale: 1 };
    for (const [claim, within] of [
      [exp(1), 1e-9],
      [disguised, 1e-6],
    ]) {
      const answer = inRed(order)(poisson(claim, 1.25), { reserve });
      for (const [i, u] of reserve.entries())
        expectHonest(pointOf(answer, i), (0.8 * Math.exp(-0.2 * u)) / (0.25 * 0.2 ** order), within);
    }
  },
);

const { nodes, weights } = gaussRule(24);
const integral = (curve, from, to) =>
  curve(nodes.map((x) => (from + to + x * (to - from)) / 2)).reduce(
    (total, y, i) => total + weights[i] * y * (to - from),
    0,
  );

test.each(DISTRIBUTIONS)("the differentiation theorems hold for %j", (claim) => {
  const { mean, tailIndex } = distributionOf(claim);
  const model = poisson(claim, 1.5 * mean);
  const [from, to] = [2.1 * mean, 2.35 * mean];
  const fall = (quantity, horizon) => quantity(model, { reserve: [from, to], horizon }).value.reduce((a, b) => a - b);
  for (const horizon of tailIndex > 3 ? [3, Infinity] : [3]) {
    expectClose(
      fall(areaInRed, horizon),
      integral((reserve) => timeInRed(model, { reserve, horizon }).value, from, to),
      1e-4,
    );
  }
  // Theorem 3.2.2 with (3.3): the slope of the time is -ψ(u) / (c (1 - ψ(0))).
  expectClose(
    fall(timeInRed),
    integral((reserve) => ruinProbability(model, { reserve }).value, from, to) / (0.5 * mean),
    1e-4,
  );
});

test("over a finite horizon, the slope of the time counts the returns to 0 (Theorem 3.2.2)", () => {
  const model = poisson(exp(1), 1.25);
  const returns = range(1, 20_000).map((seed) => {
    const { surplus } = samplePath(model, { reserve: 1, horizon: 6, seed });
    return surplus.filter((value, i) => value >= 0 && surplus[i - 1] < 0).length;
  });
  const [low, high] = timeInRed(model, { reserve: [0.99, 1.01], horizon: 6 }).value;
  expectClose((low - high) / 0.02, returns.reduce((a, b) => a + b) / returns.length / 1.25, 0.04);
});

test.each([
  [pareto(4.5), 1e8, [5, Infinity]],
  [{ kind: "lomax", shape: 1.2, scale: 1 }, 1e9, [5]],
  [{ kind: "lognormal", meanlog: 0, sdlog: 2 }, 1e9, [5, Infinity]],
  [{ kind: "uniform", min: 0, max: 12 }, 500, [Infinity]],
])("the asymptotic forms for %j are the limits of the exact values", (claim, reserve, horizons) => {
  for (const horizon of horizons) {
    for (const quantity of [timeInRed, areaInRed]) {
      const [exact, formula] = ["exact", "asymptotic"].map((method) =>
        quantity(poisson(claim, 30, 2), { reserve, horizon, method }),
      );
      expect(exact.warnings).toBeUndefined();
      expectClose(formula.value, exact.value, 1e-5);
    }
  }
});

test("Proposition 3.4.3 weights the crisis by its accrued time", () => {
  const states = [poisson(pareto(2.5), 3, 3), poisson(pareto(6), 2)];
  const model = {
    kind: "modulated",
    generator: [
      [-2, 2],
      [0, 0],
    ],
    initial: [1, 0],
    states,
  };
  const accrued = 5 / 2 + Math.expm1(-10) / 4;
  expectClose(
    areaInRed(model, { reserve: 1e4, horizon: 5, method: "asymptotic" }).value,
    (3 * accrued * 1e4 ** -1.5) / 1.5,
    1e-11,
  );
});

test("the bound by a horizon is an upper one", () => {
  const holds = (premium, reserve, horizon) => {
    const [area, bound] = [areaInRed, areaInRedBound].map(
      (quantity) => quantity(poisson(exp(1), premium), { reserve, horizon }).value,
    );
    expect(area).toBeLessThanOrEqual(bound * (1 + 1e-6));
  };
  fc.assert(fc.property(decimal(1.05, 3), decimal(0, 20), logUniform(0.1, 200), holds), { numRuns: 15 });
  expectClose(
    areaInRedBound(poisson(exp(1), 1.25), { reserve: 10, horizon: 10 }).value,
    80 * (Math.exp(-2) - Math.exp(-2.5)),
  );
});

test("lines add up, each with the claims of all its shocks", () => {
  const shocks = [
    { rate: 1, lines: [0, 1], claim: exp(1) },
    { rate: 0.5, lines: [0], claim: exp(1) },
  ];
  const total = timeInRed(
    { kind: "multiline", premiums: [2, 1.5, 1], shocks },
    { reserve: [10, Infinity], shares: [1, 0, 0] },
  ).value;
  const [first, second] = [
    [2, 1.5, 10],
    [1.5, 1, 0],
  ].map(([c, rate, reserve]) => timeInRed(poisson(exp(1), c, rate), { reserve }).value);
  expectClose(total[0], first + second);
  expectClose(total[1], second);
});

test("the units of money and time make no difference", () => {
  for (const horizon of [4, Infinity]) {
    const inUnits = (money, time) =>
      areaInRed(poisson(pareto(4, money), (2 * money) / time, 1 / time), {
        reserve: 5 * money,
        horizon: horizon * time,
      }).value /
      (money * time);
    expectClose(inUnits(1e9, 1 / 365), inUnits(1, 1), 2e-6);
  }
});

test.each([
  [
    areaInRed,
    pareto(3),
    2,
    Infinity,
    /area in red is infinite: .*tail index 3, and it must be above 3; give a horizon/,
  ],
  [timeInRed, pareto(2), 3, Infinity, /time in red is infinite/],
  [areaInRed, pareto(1), 2, 5, /infinite: .*above 1; ask/],
  [timeInRed, exp(1), 1, Infinity, /infinite: there is no positive loading/],
])("an infinite expectation is said to be so", (quantity, claim, premium, horizon, message) => {
  for (const method of ["auto", "asymptotic"])
    expect(() => quantity(poisson(claim, premium), { reserve: 1, horizon, method })).toThrow(message);
});
