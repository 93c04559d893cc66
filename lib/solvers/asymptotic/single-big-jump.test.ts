import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../tests/support/accuracy.js";
import { decimal } from "../../../tests/support/arbitraries.js";
import { erlang, exp, pareto } from "../../../tests/support/distributions.js";
import {
  bll,
  occupationMoments,
  range,
  requiredReserve,
  ruinProbability,
  samplePath,
  stirlingNumbers,
} from "../../index.js";

const reserve = 1e9;
const psi = (model, horizon) => ruinProbability(model, { reserve, horizon, method: "asymptotic" }).value;
const coefficient = (model, horizon, shape) =>
  psi(model, horizon) * (reserve + (model.premium ?? 0) * horizon) ** shape;
const poisson = (claim, rate = 1, dependence = undefined) => ({
  kind: "renewal",
  premium: 2,
  wait: exp(rate),
  claim,
  dependence,
});
const gauge = (kind, ordinary, severe, dependence, wait = exp(1)) => ({
  kind,
  premium: 2,
  wait,
  threshold: 0.8,
  run: 2,
  ordinary,
  severe,
  dependence,
});
const crisis = (shape, dependence, pace = 1) => ({
  kind: "modulated",
  generator: [
    [-2 * pace, 2 * pace],
    [0.25 * pace, -0.25 * pace],
  ],
  initial: [0.2, 0.8],
  states: [poisson(pareto(shape), 3, dependence), { ...poisson(exp(1)), premium: 5 }],
});

test("it is the limit of the exact solver", () => {
  const model = poisson({ kind: "lomax", shape: 1.5, scale: 2 });
  expectClose(psi(model, 10), ruinProbability(model, { reserve, horizon: 10 }).value, 2e-6);
});

test("tied classes all count, and independent ones add up to the plain model", () => {
  const claim = pareto(2);
  const bands = { kind: "threshold", premium: 2, wait: exp(1), thresholds: [0.5, 1.25], claims: [claim, claim, claim] };
  for (const model of [gauge("earthquake", claim, claim), gauge("flood", claim, claim), bands]) {
    expectClose(coefficient(model, 12, 2), 12, 1e-8);
  }
  const doubled = { ...bands, thresholds: [1], claims: [claim, pareto(2, 2)] };
  expectClose(coefficient(doubled, 12, 2), 12 + 3 * 11 * Math.exp(-1), 1e-10);
});

test.each([
  gauge("earthquake", pareto(2), exp(1), { kind: "comonotonic" }),
  gauge("flood", pareto(2), exp(1), { kind: "comonotonic" }),
  gauge("flood", exp(1), pareto(2), { kind: "comonotonic" }, erlang(2)),
  {
    ...poisson(pareto(2), 1, { kind: "comonotonic" }),
    wait: { kind: "discrete", values: [0.5, 2], probabilities: [0.6, 0.4] },
  },
  crisis(2, { kind: "comonotonic" }),
])("the coefficient of %j is E[N²] over sample paths", (model) => {
  const heavy = model.severe?.kind === "pareto" ? 1 : 0;
  const squares = range(1, 5000).map(
    (seed) =>
      samplePath(model, { reserve: 0, horizon: 6, seed }).claims.filter(({ cause }) => cause === heavy).length ** 2,
  );
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const spread = Math.sqrt((mean(squares.map((x) => x * x)) - mean(squares) ** 2) / squares.length);
  expect(Math.abs(coefficient(model, 6, 2) - mean(squares))).toBeLessThan(4 * spread);
});

test("a modulated model agrees with Proposition 1.5.2", () => {
  const agrees = (shape, p, pace, horizon) => {
    const model = crisis(shape, bll({ p }), pace);
    const moments = occupationMoments(model, { horizon, state: 0, order: shape }).value;
    const common = stirlingNumbers(shape).reduce((total, ways, k) => total + ways * (3 * p) ** k * moments[k], 0);
    expectClose(coefficient(model, horizon, shape), 3 * (1 - p) * moments[1] + common, 1e-10);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 15 }), decimal(0, 1), decimal(0.01, 30), decimal(0.01, 20), agrees), {
    numRuns: 25,
  });
});

test("the mean occupation time is right however fast the switching", () => {
  for (const pace of [1e-9, 1, 1e12]) {
    const truth = 5 / 9 + ((0.2 - 1 / 9) * -Math.expm1(-2.25 * pace * 5)) / (2.25 * pace);
    expectClose(coefficient(crisis(2, undefined, pace), 5, 2), 3 * truth, 1e-12);
  }
});

test("a class that cannot come by the horizon leaves the next heaviest in charge", () => {
  expectClose(coefficient(gauge("earthquake", pareto(3), pareto(1)), 1.6, 3), 1.6, 1e-10);
  expect(() => psi(gauge("earthquake", exp(1), pareto(1)), 1.6)).toThrow(/regularly varying/);
  expect(psi(poisson(pareto(2)), 0)).toBe(0);
});

test("a tail that is not regularly varying is refused, and the exact solver is named", () => {
  expect(() => psi(poisson({ kind: "lognormal", meanlog: 0, sdlog: 2 }), 5)).toThrow(
    /regularly varying.*; use method "exact"/,
  );
});

test("the required reserve inverts the formula", () => {
  const model = gauge("flood", pareto(4), pareto(1.5), bll({ p: 0.4 }));
  const { value, warnings } = requiredReserve(model, { probability: 0.005, horizon: 10, method: "asymptotic" });
  expect(warnings).toEqual([expect.stringMatching(/not large beside the premium/)]);
  expectClose(value, (coefficient(model, 10, 1.5) / 0.005) ** (1 / 1.5) - 20, 1e-10);
});

test("the units of money and time make no difference", () => {
  const inUnits = (money, time) => {
    const model = {
      ...gauge("flood", exp(1), pareto(2.5, money), bll({ p: 0.4 }), exp(1 / time)),
      premium: money / time,
      threshold: 0.7 * time,
    };
    return ruinProbability(model, { reserve: 100 * money, horizon: 10 * time, method: "asymptotic" }).value;
  };
  expectClose(inUnits(1e9, 365), inUnits(1, 1), 1e-11);
});
