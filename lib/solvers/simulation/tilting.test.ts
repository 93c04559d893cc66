/** Tilting in models with a state, against the ladder matrix, plain paths and values that were computed apart from this code. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../tests/support/accuracy.js";
import { decimal } from "../../../tests/support/arbitraries.js";
import { erlang, exp, pareto } from "../../../tests/support/distributions.js";
import { adjustmentCoefficient, cramerLundberg, range, requiredReserve, ruinProbability } from "../../index.js";
import { cyclesOf } from "./cycles.js";

const tilted = { method: "simulation", estimator: "tilting", tolerance: 0.04 };

function expectAgreement(answer, truth) {
  const [values, errors, targets, others] = [answer.value, answer.standardError, truth.value, truth.standardError].map(
    (each) => [each].flat(),
  );
  expect(answer.warnings).toBeUndefined();
  for (const [i, value] of values.entries())
    expect(Math.abs(value - targets[i]) / Math.hypot(errors[i], others[i] ?? 0)).toBeLessThan(4);
}

const gauge = (kind, changes) => ({
  kind,
  premium: 2,
  wait: exp(1),
  threshold: 1,
  run: 2,
  ordinary: exp(1),
  severe: exp(0.25),
  ...changes,
});
const state = (premium, rate, claim) => cramerLundberg({ premium, rate, claim });
const modulated = (changes) => ({
  kind: "modulated",
  generator: [
    [-0.5, 0.5],
    [2, -2],
  ],
  initial: [0.3, 0.7],
  states: [state(2, 1, erlang(2)), state(3, 3, exp(0.8))],
  ...changes,
});

test("the cycles give the eigenvector, even if one state is all but never left", () => {
  const rows = [
    [0.2, 0.8, 0],
    [0.3, 0, 0.7],
    [1e-30, 0, 1],
  ];
  const vector = [1, 1e-20, 1e40];
  const { weight, toHome } = cyclesOf(
    Float64Array.from(rows.flatMap((row, i) => row.map((entry, j) => (entry * vector[i]) / vector[j]))),
    3,
  );
  expectClose(weight, 1);
  for (const i of [1, 2]) expectClose(toHome[i] / toHome[0], vector[i]);
  expect(cyclesOf(Float64Array.of(1, 1, 1, 1), 2).weight).toBe(Infinity);
});

test.each([
  gauge("earthquake", { premium: 3 }),
  gauge("flood", { premium: 3.1, wait: { kind: "lognormal", meanlog: 0, sdlog: 0.6 }, run: 3 }),
  gauge("flood", { premium: 4, wait: { kind: "empirical", values: [0, 0.4, 1, 2.3] } }),
  modulated({ initial: [1, 0] }),
  modulated({ states: [state(5, 1, exp(1)), state(0.4, 3, exp(0.8))] }),
])("ultimate ruin agrees with the ladder matrix down to 1e-120, case %#", (model) => {
  const reserve = [0, 4, 280].map((exponent) => exponent / adjustmentCoefficient(model).value);
  const truth = ruinProbability(model, { reserve, method: "exact" });
  expect(truth.value[2]).toBeLessThan(1e-120);
  expectAgreement(ruinProbability(model, { reserve, ...tilted }), truth);
});

test("in random environments, ultimate ruin agrees with the ladder matrix, and finite-time ruin with plain paths", () => {
  const states = fc
    .tuple(decimal(0.8, 2.5), decimal(0.4, 2), decimal(0.6, 1.5))
    .map(([loading, rate, size]) => state((1 + loading) * rate * size, rate, exp(1 / size)));
  const three = (arbitrary) => fc.array(arbitrary, { minLength: 3, maxLength: 3 });
  const property = fc.property(three(states), three(decimal(0.3, 3)), decimal(0.05, 0.95), (all, [a, b, c], first) => {
    const generator = [
      [-a, a, 0],
      [b, -b - c, c],
      [a, 0, -a],
    ];
    const model = modulated({ generator, initial: [first, 0, 1 - first], states: all });
    expectAgreement(ruinProbability(model, { reserve: 25, ...tilted }), ruinProbability(model, { reserve: 25 }));
    const options = { reserve: [0, 1.3], horizon: 2.7, ...tilted };
    expectAgreement(ruinProbability(model, options), ruinProbability(model, { ...options, estimator: "plain" }));
  });
  fc.assert(property, { numRuns: 3 });
});

test.each([
  [gauge("earthquake"), 70, 10, 1.154636335617e-8],
  [gauge("earthquake", { severe: { kind: "lomax", shape: 2.5, scale: 6 } }), 30, 10, 0.005842003806903],
  [gauge("flood"), 15, 8, 0.0362432729033],
  [modulated(), 12, 5, 0.0121203490396],
])("finite-time ruin has its reference value, case %#", (model, reserve, horizon, value) =>
  expectAgreement(ruinProbability(model, { reserve, horizon, ...tilted }), { value }),
);

test("a modulated model keeps its accuracy far into the tail over a finite horizon", () => {
  // The states barely differ, so the classical model gives the value.
  const model = modulated({ states: [state(2, 1, exp(1)), state(2 + 1e-9, 1, exp(1))] });
  const options = { reserve: 320, horizon: 5 };
  const truth = ruinProbability(state(2, 1, exp(1)), { ...options, tolerance: 1e-3 });
  expect(truth.value).toBeLessThan(1e-100);
  expectAgreement(ruinProbability(model, { ...options, method: "simulation", tolerance: 0.08 }), truth);
});

test("ruin by light claims is not missed beside a class that is only just heavy", () => {
  const heavy = state(2.3, 0.54, { kind: "lognormal", meanlog: 0, sdlog: 0.56 });
  const generator = [
    [-0.2, 0.2],
    [0.05, -0.05],
  ];
  const model = modulated({ generator, initial: [1, 0], states: [state(4.7, 1.8, exp(0.78)), heavy] });
  const options = { reserve: 55, horizon: 8 };
  const truth = ruinProbability(model, { ...options, tolerance: 1e-2, method: "exact" }).value;
  for (const estimator of [undefined, "asmussen-kroese", "large-source"]) {
    const { value, standardError } = ruinProbability(model, { ...options, ...tilted, estimator, paths: 5000 });
    expect(Math.abs(value - truth)).toBeLessThan(4 * standardError);
  }
});

test("with a state, ruin by many middling claims is not missed, though the tail is heavy", () => {
  const model = gauge("earthquake", { premium: 1.2, ordinary: pareto(8), severe: pareto(8 + 1e-9) });
  const options = { reserve: 40, horizon: 60 };
  const answer = ruinProbability(model, { ...options, method: "simulation", tolerance: 0.2 });
  expect(answer.estimator).toBe("tilting");
  expectAgreement(answer, ruinProbability(state(1.2, 1, pareto(8)), { ...options, tolerance: 1e-3 }));
});

test.each([gauge("earthquake"), modulated()])("the reserve against ultimate ruin is the exact one, case %#", (model) =>
  expectAgreement(
    requiredReserve(model, { probability: 1e-6, ...tilted, paths: 1000 }),
    requiredReserve(model, { probability: 1e-6 }),
  ),
);

test("a surplus of exactly 0 is no ruin", () => {
  // In tenths, every amount is a whole number, and no sum is rounded.
  const [whole, tenths] = [1, 0.1].map((unit) =>
    ruinProbability(
      gauge("earthquake", {
        premium: 3,
        wait: { kind: "empirical", values: [unit, 2 * unit] },
        threshold: 2 * unit,
        ordinary: { kind: "constant", value: 3 * unit },
        severe: { kind: "empirical", values: [3 * unit, 12 * unit] },
      }),
      { reserve: 3 * unit + (unit === 1 ? 0.5 : 0), ...tilted },
    ),
  );
  expectAgreement(tenths, whole);
});

test.each([gauge("flood"), modulated()])("the interval covers ultimate ruin 19 times in 20, case %#", (model) => {
  const truth = ruinProbability(model, { reserve: 12 }).value;
  const covered = range(1, 100).filter((seed) => {
    const { value, standardError } = ruinProbability(model, { reserve: 12, ...tilted, paths: 300, seed });
    return Math.abs(value - truth) <= 1.96 * standardError;
  });
  expect(covered.length).toBeGreaterThanOrEqual(89);
  expect(covered.length).toBeLessThanOrEqual(99);
});

test.each([
  [gauge("flood", { premium: 1 }), /needs a positive loading/],
  [gauge("flood", { severe: pareto(3) }), /needs a finite horizon/],
  [gauge("earthquake", { run: 60 }), /too close to a pole/],
])("ultimate ruin that no tilt reaches is refused, case %#", (model, message) =>
  expect(() => ruinProbability(model, { reserve: 1, method: "simulation" })).toThrow(message),
);
