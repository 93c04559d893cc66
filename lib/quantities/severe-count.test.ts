import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../tests/support/accuracy.js";
import { decimal } from "../../tests/support/arbitraries.js";
import { erlang, exp, pareto } from "../../tests/support/distributions.js";
import { bruteForce, byCounting, severeIn } from "../../tests/support/spacing-oracles.js";
import { range, samplePath, severeCount } from "../index.js";
import { incompleteGamma, poissonMass } from "../numerics/gamma.js";

const gauge = (kind, run, threshold, wait = exp(1)) => ({
  kind,
  premium: 1,
  wait,
  threshold,
  run,
  ordinary: pareto(5),
  severe: pareto(2),
});
const kinds = fc.constantFrom("earthquake", "flood");
const thresholds = fc.integer({ min: 1, max: 48 }).map((sixteenths) => sixteenths / 16);

test("given n, all three ways agree with brute force", () => {
  const agrees = (kind, run, threshold, given, horizon) => {
    const model = gauge(kind, run, threshold);
    const truth = bruteForce(model, given, horizon);
    for (const by of [undefined, "recursion", "formulas"]) {
      const answer = severeCount(model, { horizon, given, count: range(0, given), by });
      for (const [j, probability] of truth.entries()) {
        expect(Math.abs(answer.value[j] - probability), `${by} at ${j}`).toBeLessThanOrEqual(
          answer.error[j] + 1e-13 * probability + 1e-300,
        );
        if (by !== "formulas" && probability > 1e-300) expect(answer.error[j]).toBeLessThan(1e-9 * probability);
      }
    }
  };
  const horizons = fc.integer({ min: 1, max: 40 }).map((quarters) => quarters / 4);
  fc.assert(
    fc.property(kinds, fc.integer({ min: 1, max: 4 }), thresholds, fc.integer({ min: 1, max: 10 }), horizons, agrees),
    { numRuns: 60 },
  );
});

test.each([
  ["earthquake", 2, 0.5, 120, 40],
  ["flood", 3, 0.75, 140, 30.25],
  ["flood", 1, 2 ** -7, 90, 100],
])("%s with run %d keeps nine digits over its whole distribution", (kind, run, threshold, given, horizon) => {
  const model = gauge(kind, run, threshold);
  const answer = severeCount(model, { horizon, given, count: range(0, given) });
  const truth = byCounting(model, given, horizon);
  expect(Math.min(...truth.filter((probability) => probability > 1e-300))).toBeLessThan(1e-40);
  for (const [j, probability] of truth.entries())
    if (probability > 1e-300) expectHonest(pointOf(answer, j), probability);
});

test("without n, the three ways agree, and the distribution sums to 1", () => {
  const agrees = (kind, run, threshold, horizon) => {
    const ask = (by, count) => severeCount(gauge(kind, run, threshold), { horizon, count, by });
    expectClose(
      ask(undefined, range(0, 100)).value.reduce((a, b) => a + b),
      1,
    );
    const plain = ask(undefined, [0, 1]);
    for (const other of ["recursion", "formulas"].map((by) => ask(by, [0, 1]))) {
      for (const j of [0, 1])
        expect(Math.abs(other.value[j] - plain.value[j])).toBeLessThanOrEqual(other.error[j] + plain.error[j]);
    }
  };
  fc.assert(fc.property(kinds, fc.integer({ min: 1, max: 3 }), thresholds, decimal(0.1, 3), agrees), { numRuns: 12 });
});

test("with 300 claims expected, the far end of M is right", () => {
  // 49 long waits in a horizon of 49.5 thresholds leave room for no more, so nothing alternates.
  const [rate, horizon, count] = [300 / 49.5, 49.5, 49];
  const logChoose = (n) => range(1, count).reduce((total, i) => total + Math.log((n - count + i) / i), 0);
  const terms = range(count, 200).map(
    (n) => Math.log(poissonMass(n, 300)) + logChoose(n) + n * Math.log(0.5 / horizon),
  );
  const model = { kind: "threshold", premium: 1, wait: exp(rate), thresholds: [1], claims: [exp(1), exp(1)] };
  const answer = severeCount(model, { horizon, count: [count, count + 1] });
  expectClose(
    answer.value[0],
    terms.reduce((total, log) => total + Math.exp(log), 0),
    1e-10,
  );
  expect(answer.value[0]).toBeLessThan(1e-150);
  expect([answer.value[1], answer.error[1], answer.warnings]).toEqual([0, 0, undefined]);
});

test("the printed formulas say when they have cancelled", () => {
  const ask = (by) => severeCount(gauge("earthquake", 1, 0.1), { horizon: 10, given: 60, count: 3, by });
  expect(ask("formulas").warnings[0]).toMatch(/relative error/);
  expectHonest(ask("recursion"), byCounting(gauge("earthquake", 1, 0.1), 60, 10)[3], 1e-9);
});

test("the lattice for other waits agrees with the spacings on an exponential distribution in disguise", () => {
  const disguised = {
    kind: "phase-type",
    initial: [1, 0],
    generator: [
      [-2, 1],
      [0, -1],
    ],
  };
  const agrees = (kind, run, threshold, horizon) => {
    const [plain, other] = [exp(1), disguised].map((wait) =>
      severeCount(gauge(kind, run, threshold, wait), { horizon, count: [0, 1, 2, 4] }),
    );
    for (const j of [0, 1, 2, 3]) {
      expect(Math.abs(other.value[j] - plain.value[j])).toBeLessThanOrEqual(other.error[j] + plain.error[j]);
      expect(other.error[j]).toBeLessThan(1e-7);
    }
  };
  fc.assert(fc.property(kinds, fc.integer({ min: 1, max: 3 }), thresholds, fc.constantFrom(2, 7.5, 20), agrees), {
    numRuns: 10,
  });
});

test.each([0.4, 2.5, 60])("gamma waits of shape %d give the renewal count", (shape) => {
  const answer = severeCount(gauge("earthquake", 1, 1e-90, erlang(shape)), { horizon: 6, count: [4, 5, 6] });
  const atLeast = (n) => incompleteGamma(n * shape).cdf(6 * shape);
  for (const [i, n] of [4, 5, 6].entries()) expectHonest(pointOf(answer, i), atLeast(n) - atLeast(n + 1), 1e-4);
});

test("a claim on the horizon itself counts", () => {
  const model = gauge("flood", 3, 1, { kind: "constant", value: 0.1 });
  expect([0.29, 0.3].map((horizon) => Math.round(severeCount(model, { horizon, count: 1 }).value))).toEqual([0, 1]);
  const wait = {
    kind: "mixture",
    weights: [0.5, 0.5],
    parts: [
      { kind: "constant", value: 1 },
      { kind: "uniform", min: 2, max: 3 },
    ],
  };
  const { value, error } = severeCount(gauge("earthquake", 1, 0.5, wait), { horizon: 2, count: 2 });
  expect(Math.abs(value - 0.25)).toBeLessThanOrEqual(error);
});

test.each(["earthquake", "flood"])(
  "paths of a %s model mark the right claims, as often as the distribution says",
  (kind) => {
    const model = gauge(kind, 2, 0.9, { kind: "lognormal", meanlog: 0, sdlog: 0.8 });
    const counts = range(1, 4000).map((seed) => {
      const { claims } = samplePath(model, { reserve: 0, horizon: 10, seed });
      const waits = claims.map(({ time }, i) => (time - (claims[i - 1]?.time ?? 0) >= 0.9 ? "L" : "S")).join("");
      expect(claims.filter(({ cause }) => cause === 1)).toHaveLength(severeIn(kind, 2, waits));
      return severeIn(kind, 2, waits);
    });
    const { value } = severeCount(model, { horizon: 10, count: 1 });
    expect(Math.abs(counts.filter((count) => count === 1).length / 4000 - value)).toBeLessThan(0.03);
  },
);

test("sizes past the limits are refused", () => {
  const model = gauge("flood", 2, 1);
  expect(() => severeCount(model, { horizon: 1e5, count: 1, method: "exact" })).toThrow(/limit is 5,000/);
  expect(() => severeCount(model, { horizon: 50, count: 1, given: 200, by: "formulas" })).toThrow(/limited to 70/);
  expect(() => severeCount(model, { horizon: 1e50, count: 1, given: 5, by: "recursion" })).toThrow(/too large/);
  expect(() => severeCount(model, { horizon: 5, count: 1.5 })).toThrow(/count is 1.5, but must be a whole number/);
});
