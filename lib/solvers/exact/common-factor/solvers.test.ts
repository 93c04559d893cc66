import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../../../tests/support/accuracy.js";
import { erlang, exp, pareto } from "../../../../tests/support/distributions.js";
import { comonotonicRuin } from "../../../../tests/support/equal-claims.js";
import { range, requiredReserve, ruinProbability } from "../../../index.js";
import { normalSurvival } from "../../../numerics/normal.js";
import { integrate } from "../../../numerics/quadrature.js";

const poisson = (premium, claim, dependence, rate = 1) => ({
  kind: "renewal",
  premium,
  wait: exp(rate),
  claim,
  dependence,
});
const comonotonic = { kind: "comonotonic" };
const bll = (p) => ({ kind: "bll", p });
const gaussian = (correlation) => ({ kind: "gaussian", correlation });
const lognormal = (meanlog, sdlog) => ({ kind: "lognormal", meanlog, sdlog });
const exact = (model, options) => ruinProbability(model, { method: "exact", ...options });

test.each([
  ["a small reserve", exp(1), 0.7, 0.8],
  ["a light tail", exp(1), 150, 1],
  ["a reserve beyond any grid", pareto(1.5), 1e6, 1],
])("equal claims agree with a quadrature of their own: %s", (_, claim, reserve, horizon) => {
  const answer = exact(poisson(1.3, claim, comonotonic), { reserve, horizon });
  expect(answer.solver).toBe("common-factor");
  expectHonest(answer, comonotonicRuin({ premium: 1.3, rate: 1, horizon, reserve }, claim), 1e-4);
});

test("ultimate ruin with equal claims has six digits, and a closed form at both ends", () => {
  const model = poisson(2, exp(1), comonotonic);
  expectHonest(exact(model, { reserve: 5 }), 0.1789695809967, 1e-6);
  // Given the common value v, ψ(0) is v / c up to 1.
  const ends = exact(model, { reserve: [0, Infinity] });
  expectHonest(pointOf(ends, 0), -Math.expm1(-2) / 2, 1e-4);
  expectHonest(pointOf(ends, 1), Math.exp(-2), 1e-9);
});

test("a random probability of copying and a mixture keep the closed form of ψ(0)", () => {
  // The mean claim is 1 - p + p v, and ψ(0) is that over 2, up to 1.
  const given = (p) => (1 - p * Math.exp(-1 - 1 / p)) / 2;
  const random = bll({ kind: "uniform", min: 0, max: 1 });
  const dependence = { kind: "mixture", weights: [0.5, 0.3, 0.2], parts: [random, bll(0.4), { kind: "independent" }] };
  const truth = 0.5 * integrate(given, [0, 1], 1e-10).value + 0.3 * given(0.4) + 0.2 * 0.5;
  expectHonest(exact(poisson(2, exp(1), dependence), { reserve: 0 }), truth, 1e-4);
});

test("two classes with a common value each leave no loading when their sum is large", () => {
  const model = {
    ...{ kind: "threshold", premium: 3, wait: exp(1), dependence: comonotonic },
    ...{ thresholds: [Math.LN2], claims: [exp(1), exp(0.5)] },
  };
  expectHonest(exact(model, { reserve: Infinity }), 2 * Math.exp(-3) - Math.exp(-6), 1e-4);
});

test("Gaussian dependence between lognormal claims is a random scale", () => {
  const options = { reserve: 400, horizon: 1, tolerance: 1e-4 };
  const given = (z) => exact(poisson(2, lognormal(0.8 * 0.6 * z, 0.8 * 0.8)), { ...options, tolerance: 1e-5 }).value;
  // The trapezoid rule converges very fast on a smooth bell.
  const truth = range(0.3, 11, 0.6).reduce(
    (total, z) => total + (0.6 * given(z) * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI),
    0,
  );
  const model = poisson(2, lognormal(0, 0.8), gaussian(0.36));
  expect(truth).toBeLessThan(1e-10);
  expectHonest(exact(model, options), truth, 1e-4);
  const floor = normalSurvival((Math.log(2) - 0.64 ** 2 / 2) / 0.48);
  expectHonest(exact(model, { reserve: Infinity }), floor, 1e-8);
});

const states = (dependence) => [poisson(2, exp(1)), poisson(3, pareto(3), dependence, 2)];
const modulated = (all) => ({
  kind: "modulated",
  generator: [
    [-1, 1],
    [2, -2],
  ],
  initial: [0.5, 0.5],
  states: all,
});
const empirical = { kind: "empirical", values: range(1, 300).map((k) => Math.sqrt(100 / k)) };

test.each([
  ["Gumbel's copula with atoms", poisson(1.5, { kind: "geometric", ratio: 0.4 }, { kind: "gumbel", theta: 1.8 })],
  ["copies of an empirical claim", poisson(1.5, empirical, bll(0.7))],
  ["Erlang waits", { ...poisson(1.5, exp(0.8), gaussian(0.6)), wait: erlang(2) }],
  ["a state with a dependence", modulated(states(bll(0.8)))],
])("%s agrees with simulation, and differs from independence", (_, model) => {
  const options = { reserve: 9.1, horizon: 1.7 };
  const { value, error } = exact(model, { ...options, tolerance: 0.01 });
  const sampled = ruinProbability(model, {
    ...options,
    method: "simulation",
    paths: 1e5,
    tolerance: 1e-3,
    estimator: "plain",
  });
  expect(Math.abs(value - sampled.value)).toBeLessThan(4 * sampled.standardError + error);
  const independent = JSON.parse(JSON.stringify(model, (key, field) => (key === "dependence" ? undefined : field)));
  expect(Math.abs(exact(independent, { ...options, tolerance: 1e-3 }).value - value)).toBeGreaterThan(
    6 * sampled.standardError,
  );
});

test("a long curve agrees with single reserves, and a reserve gives back its probability", () => {
  const model = poisson(2.5, pareto(3), bll(0.4));
  const reserve = range(0, 10, 0.01);
  const curve = exact(model, { reserve });
  expect(curve.warnings).toBeUndefined();
  for (const i of [3, 101, 777, 993])
    expectHonest(pointOf(curve, i), exact(model, { reserve: reserve[i], tolerance: 1e-6 }).value, 1e-4);
  const found = requiredReserve(model, { probability: curve.value[777] });
  expectClose(found.value, 7.77, 3e-4);
  expect(found.error).toBeLessThan(1e-4 * found.value);
});

test("a probability below the floor is refused, with the reason", () => {
  expect(() => requiredReserve(poisson(2, exp(1), comonotonic), { probability: 0.005 })).toThrow(
    /never falls below 0\.135335 \(with that probability, the dependent amounts leave no positive loading\)/,
  );
});

test("what would take long is simulated, or refused at once", () => {
  const quick = { reserve: 5, horizon: 2, paths: 1000 };
  expect(ruinProbability(poisson(2, pareto(3), gaussian(0.3)), quick).solver).toBe("common-factor");
  const state = poisson(3, pareto(3), bll(0.5));
  expect(ruinProbability(modulated([state, state]), quick).method).toBe("simulation");
  const generator = range(0, 5).map((i) => range(0, 5).map((j) => (i === j ? -5 : 1)));
  const many = { kind: "modulated", generator, initial: [1, 0, 0, 0, 0, 0], states: new Array(6).fill(state) };
  expect(() => exact(many, quick)).toThrow(/fewer classes of claims with a dependence/);
  expect(() => exact(poisson(2, exp(1), { kind: "partition", concentration: 1 }), quick)).toThrow(/common factor/);
  expect(() => exact(poisson(9, pareto(0.5), gaussian(0.5)), { reserve: 1 })).toThrow(
    /tail index, given the common factor/,
  );
});
