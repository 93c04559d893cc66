import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../../../tests/support/accuracy.js";
import { decimal } from "../../../../tests/support/arbitraries.js";
import { erlang, exp, pareto } from "../../../../tests/support/distributions.js";
import { exponentialByHorizon, poisson } from "../../../../tests/support/poisson-oracles.js";
import { requiredReserve, ruinProbability } from "../../../index.js";
import { formsOf } from "../../../models/index.js";
import { finiteTimeRuin } from "./solver.js";

const lomax = (shape, scale) => ({ kind: "lomax", shape, scale });
const constant = (value) => ({ kind: "constant", value });
const empirical = (...values) => ({ kind: "empirical", values });
const gauge = (kind, fields) => ({
  kind,
  premium: 2,
  wait: exp(1),
  threshold: 0.937,
  run: 2,
  ordinary: exp(1),
  severe: exp(0.25),
  ...fields,
});
const modulated = (away, back, ...states) => ({
  kind: "modulated",
  generator: [
    [-away, away],
    [back, -back],
  ],
  initial: [0.4, 0.6],
  states,
});

function byRoute(route, model, reserve, horizon, tolerance = 1e-6) {
  const curve = finiteTimeRuin({ form: formsOf(model).semiMarkov(), horizon, tolerance }, 30, route);
  return pointOf(curve.at(Float64Array.of(reserve)), 0);
}

function expectAgreement(a, b, tolerance) {
  expect(Math.abs(a.value - b.value), `${a.value} against ${b.value}`).toBeLessThanOrEqual(a.error + b.error);
  expect(a.error).toBeLessThanOrEqual(tolerance * a.value);
}

test.each([
  ["march", 1.3, 0, 3.3],
  ["march", 0.7, 31.3, 2.1],
  ["far", 1.1, 80.5, 0.01],
  ["inversion", 1.2, 7.7, 47],
  ["inversion", 1.1, 90, 40],
])(
  "the route %s agrees with the closed form at premium %d, reserve %d and horizon %d",
  (route, premium, reserve, horizon) => {
    expectHonest(
      byRoute(route, poisson(exp(1), premium), reserve, horizon),
      exponentialByHorizon(premium, reserve, horizon),
      1e-6,
    );
  },
);

test.each([
  ["march", pareto(2.2, 0.713), 9.1, 3.3],
  ["march", empirical(0, 0.371, 1.2345, 2.9), 4.1, 3.3],
  ["march", constant(1), 1, 2],
  ["far", pareto(1.5, 0.713), 300, 3.3],
  ["far", lomax(3, 2), 1e12, 3.3],
  ["far", { kind: "lognormal", meanlog: 0, sdlog: 0.7 }, 900, 2],
  ["inversion", empirical(0.371, 1.2345, 2.9), 8.3, 40],
  ["inversion", lomax(1.8, 1), 50, 40],
])("the route %s agrees with Seal's formula for %j at reserve %d", (route, claim, reserve, horizon) => {
  const model = poisson(claim, 1.7);
  expectAgreement(byRoute(route, model, reserve, horizon, 1e-5), ruinProbability(model, { reserve, horizon }), 1e-5);
});

test.each([
  ["far", gauge("flood", { severe: pareto(1.7, 1.3), wait: erlang(2) }), 130, 3.1],
  ["far", modulated(0.5, 2, poisson(lomax(3, 2), 2), poisson(lomax(2, 2), 1.3, 2)), 130, 3.1],
  ["far", gauge("earthquake", { severe: lomax(2, 3), wait: empirical(0.4, 1.3, 1.3) }), 170, 5],
  [
    "inversion",
    gauge("earthquake", { severe: lomax(2.5, 6), wait: { kind: "weibull", shape: 1.4, scale: 1 } }),
    21,
    31.7,
  ],
  ["inversion", modulated(0.5, 2, poisson(erlang(2), 2), poisson(exp(0.8), 2.9, 3)), 12, 11],
])("the route %s agrees with the march under dependence, case %#", (route, model, reserve, horizon) => {
  expectAgreement(byRoute(route, model, reserve, horizon, 1e-5), byRoute("march", model, reserve, horizon, 1e-5), 1e-5);
});

const claim = fc.oneof(
  decimal(0.4, 2).map(exp),
  decimal(1.2, 4).map((shape) => lomax(shape, 2)),
  decimal(0.5, 1.5).map((min) => pareto(2, min)),
  fc.array(decimal(0.2, 5), { minLength: 2, maxLength: 4 }).map((values) => empirical(6.1, ...values)),
);
const wait = fc.oneof(
  fc.constant(exp(1)),
  decimal(0.6, 3).map((shape) => erlang(shape)),
  decimal(0.05, 0.3).map((min) => ({ kind: "uniform", min, max: 1.9 })),
);
const offGrid = fc.oneof(
  fc
    .tuple(fc.constantFrom("earthquake", "flood"), decimal(1, 2.5), wait, decimal(0.4, 1.4), claim, claim)
    .map(([kind, premium, wait, threshold, ordinary, severe]) =>
      gauge(kind, { premium, wait, threshold, ordinary, severe }),
    ),
  fc.tuple(decimal(1, 2.5), wait, decimal(0.4, 1.4), claim, claim).map(([premium, wait, threshold, ...claims]) => ({
    kind: "threshold",
    premium,
    wait,
    thresholds: [threshold],
    claims,
  })),
  fc
    .tuple(decimal(0.1, 2), fc.constantFrom(0, 0.7), decimal(1, 2.5), claim, claim)
    .map(([away, back, premium, calm, crisis]) =>
      modulated(away, back, poisson(calm, premium), poisson(crisis, 1.9, 1.6)),
    ),
);

function expectSimulated(exact, model, options) {
  const simulated = ruinProbability(model, {
    ...options,
    method: "simulation",
    estimator: "plain",
    tolerance: 1e-6,
    paths: 100_000,
  });
  expect(Math.abs(exact.value - simulated.value)).toBeLessThanOrEqual(4 * simulated.standardError + exact.error);
}

test("off any grid, the value lies within the simulation's interval, and a tighter tolerance within the looser one's error", () => {
  const agrees = (model, reserve, horizon) => {
    const [loose, tight] = [1e-2, 1e-4].map((tolerance) =>
      ruinProbability(model, { reserve, horizon, tolerance, method: "exact" }),
    );
    expect(Math.abs(loose.value - tight.value)).toBeLessThanOrEqual(loose.error);
    expect(tight.warnings).toBeUndefined();
    expectSimulated(tight, model, { reserve, horizon });
  };
  fc.assert(fc.property(offGrid, decimal(0, 6), decimal(1, 5), agrees), { numRuns: 20 });
});

/** Ruin in an earthquake model with a run of 2, by listing every path. Times and amounts are exact to twelve decimals. */
function byEveryPath(model, reserve, horizon, level = 0) {
  const tidy = (x) => Number(x.toFixed(12));
  let total = 0;
  for (const wait of model.wait.values.filter((each) => each <= horizon)) {
    const next = wait >= model.threshold ? level + 1 : 0;
    const { values } = next === 2 ? model.severe : model.ordinary;
    for (const amount of values) {
      const surplus = tidy(reserve + model.premium * wait - amount);
      total += (surplus < 0 ? 1 : byEveryPath(model, surplus, tidy(horizon - wait), next % 2)) / values.length;
    }
  }
  return total / model.wait.values.length;
}

test("waits and claims on one lattice are exact, with ties at the horizon, the threshold and a surplus of 0", () => {
  const model = gauge("earthquake", {
    premium: 1,
    wait: empirical(0.1, 0.3),
    threshold: 0.3,
    ordinary: empirical(0.1, 0.4),
    severe: empirical(0.7),
  });
  const reserve = [0, 0.1, 0.3, 0.35, 0.6];
  const curve = ruinProbability(model, { reserve, horizon: 0.7 });
  for (const [i, u] of reserve.entries()) expectHonest(pointOf(curve, i), byEveryPath(model, u, 0.7));
});

test("waits on no lattice get an error that covers a tie at the horizon, and auto simulates them", () => {
  const model = gauge("earthquake", {
    wait: empirical(1, Math.SQRT2),
    threshold: 1.2,
    ordinary: empirical(1.1, 3.3),
    severe: empirical(5.7),
  });
  const options = { reserve: 1.7, horizon: 6, tolerance: 0.01 };
  const { value, error } = ruinProbability(model, { ...options, method: "exact" });
  expect(Math.abs(value - byEveryPath(model, 1.7, 6))).toBeLessThanOrEqual(error);
  expect(ruinProbability(model, options).method).toBe("simulation");
});

test.each([
  [empirical(0, 0.5, 1, 2.5), 5],
  [empirical(1.388, 0.43, 1.107), 5],
  [{ kind: "mixture", weights: [0.6, 0.4], parts: [exp(1), constant(0)] }, 2.2],
  [{ kind: "mixture", weights: [0.6, 0.4], parts: [exp(1), constant(1)] }, 2],
  [{ kind: "mixture", weights: [0.6, 0.4], parts: [exp(1), constant(0.701)] }, 2.197],
])("the waits %j meet the tolerance, and agree with simulation", (wait, horizon) => {
  const model = gauge("flood", { wait, premium: 1.3 });
  const exact = ruinProbability(model, { reserve: 2.1, horizon, tolerance: 1e-5 });
  expect(exact.warnings).toBeUndefined();
  expectSimulated(exact, model, { reserve: 2.1, horizon });
});

test("a curve falls with the reserve, keeps its digits in the tail, and gives back the required reserve", () => {
  const model = gauge("earthquake");
  const { value: needed } = requiredReserve(model, { probability: 0.005, horizon: 3 });
  const { value, warnings } = ruinProbability(model, { reserve: [0, 1, needed, 100], horizon: 3, tolerance: 1e-5 });
  expect(warnings).toBeUndefined();
  expect(value).toEqual(value.toSorted((a, b) => b - a));
  expectClose(value[2], 0.005, 2e-5);
  expect(value[3]).toBeLessThan(1e-11);
});

test("a reserve that covers the worst case is never ruined", () => {
  const model = gauge("flood", {
    wait: { kind: "uniform", min: 0.3, max: 2 },
    ordinary: constant(1),
    severe: constant(2.6),
  });
  expect(ruinProbability(model, { reserve: 6.1, horizon: 1 })).toMatchObject({ value: 0, method: "exact" });
});

test("a light tail underflows at a huge reserve, and a long horizon gives ultimate ruin", () => {
  const model = gauge("flood");
  expect(ruinProbability(model, { reserve: 1e9, horizon: 10 })).toMatchObject({ value: 0, method: "exact" });
  expectAgreement(
    ruinProbability(model, { reserve: 9, horizon: 1e5, tolerance: 1e-4 }),
    ruinProbability(model, { reserve: 9 }),
    1e-4,
  );
});

test("a problem that would take long is simulated by auto, and refused at once by exact if it is far too large", () => {
  const model = gauge("earthquake", { severe: lomax(2.5, 6), premium: 1.2 });
  expect(ruinProbability(model, { reserve: 30, horizon: 50_000, paths: 100, estimator: "plain" }).method).toBe(
    "simulation",
  );
  expect(() => ruinProbability(model, { reserve: 30, horizon: 1e7, method: "exact" })).toThrow(
    /too large .* would take/,
  );
});
