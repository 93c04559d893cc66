import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest } from "../../../../tests/support/accuracy.js";
import { decimal, logUniform } from "../../../../tests/support/arbitraries.js";
import { DISTRIBUTIONS, exp, pareto } from "../../../../tests/support/distributions.js";
import { discreteByHorizon, exponentialByHorizon, poisson } from "../../../../tests/support/poisson-oracles.js";
import { distributionOf } from "../../../distributions/index.js";
import { requiredReserve, ruinProbability } from "../../../index.js";

test("exponential claims agree with the density of the time to ruin, under any loading", () => {
  const agrees = (premium, reserve, horizon) => {
    const truth = exponentialByHorizon(premium, reserve, horizon);
    expectHonest(ruinProbability(poisson(exp(1), premium), { reserve, horizon }), truth, 1e-6);
  };
  // The examples have a premium that is tiny beside the reserve.
  const examples = [
    [1.08, 76.2, 0.106],
    [0.683, 6.99, 0.0168],
    [1.2, 0, 5],
  ];
  fc.assert(fc.property(logUniform(0.5, 4), logUniform(0.1, 300), logUniform(1e-4, 500), agrees), {
    numRuns: 30,
    examples,
  });
});

test("claims on a few values agree with a forward recursion", () => {
  const agrees = (second, premium, reserve, horizon) => {
    const claim = { kind: "discrete", values: [1, second], probabilities: [0.6, 0.4] };
    const truth = discreteByHorizon(claim, premium, reserve, horizon);
    const { value, error } = ruinProbability(poisson(claim, premium), { reserve, horizon });
    expect(Math.abs(value - truth)).toBeLessThanOrEqual(error + 1e-13);
    expect(error).toBeLessThan(1e-6 * truth);
  };
  fc.assert(fc.property(fc.constantFrom(2, 2.5, 1.37), decimal(0.8, 3), decimal(0, 5), decimal(0.2, 4), agrees), {
    numRuns: 15,
  });
});

test("the stated error holds where three grids in a row agree by accident", () => {
  const claim = { kind: "discrete", values: [0.39216, 2.8555], probabilities: [0.5, 0.5] };
  const answer = ruinProbability(poisson(claim, 1.8625), { reserve: 14.39, horizon: 5.617 });
  expectHonest(answer, discreteByHorizon(claim, 1.8625, 14.39, 5.617), 1e-6);
});

test.each(DISTRIBUTIONS)("%j rises with the horizon towards ultimate ruin, and meets the tolerance", (claim) => {
  const { mean } = distributionOf(claim);
  const model = poisson(claim, 1.6 * mean);
  const reserve = [0, 2.1 * mean, 9.3 * mean];
  const curves = [0.5, 10, 150, Infinity].map((horizon) => ruinProbability(model, { reserve, horizon }));
  for (const i of reserve.keys()) {
    for (const k of [1, 2, 3]) expect(curves[k].value[i]).toBeGreaterThan(curves[k - 1].value[i] * (1 - 2e-6));
    expectClose(curves[2].value[i], curves[3].value[i], 0.03);
  }
  expect(curves.flatMap(({ warnings = [] }) => warnings)).toEqual([]);
});

test.each([0.7, 2.5, 15])("a Pareto tail of shape %d gives λT P(X > u) far out", (shape) => {
  const answer = ruinProbability(poisson(pareto(shape), 2), { reserve: 1e12, horizon: 10 });
  expect(answer.warnings).toBeUndefined();
  expectClose(answer.value, 10 * 1e12 ** -shape, 2e-6);
});

test("the units of money and time make no difference", () => {
  const inUnits = (money, time) => {
    const model = poisson({ kind: "lognormal", meanlog: Math.log(money), sdlog: 1 }, (2 * money) / time, 1 / time);
    return requiredReserve(model, { probability: 0.005, horizon: 10 * time }).value / money;
  };
  expectClose(inUnits(1e9, 1 / 365), inUnits(1, 1), 2e-6);
});

test("a horizon too long to matter gives ultimate ruin", () => {
  expectHonest(ruinProbability(poisson(exp(1), 1.25), { reserve: 10, horizon: 1e12 }), 0.8 * Math.exp(-2), 1e-6);
});
