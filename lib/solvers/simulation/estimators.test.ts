import { expect, test } from "vitest";
import { expectClose } from "../../../tests/support/accuracy.js";
import { DEPENDENCES } from "../../../tests/support/dependences.js";
import { DISTRIBUTIONS, erlang, exp, pareto } from "../../../tests/support/distributions.js";
import { poissonShocks } from "../../../tests/support/lines.js";
import { poisson } from "../../../tests/support/poisson-oracles.js";
import { distributionOf } from "../../distributions/index.js";
import { allocation, areaInRed, requiredReserve, ruinProbability, timeInRed } from "../../index.js";

const simulation = { method: "simulation", tolerance: 0.04 };

/** `truth` may be simulated too. */
function expectAgreement(answer, truth) {
  const [values, errors, targets, others] = [answer.value, answer.standardError, truth.value, truth.standardError].map(
    (each) => [each].flat(),
  );
  expect(answer.warnings).toBeUndefined();
  for (const [i, value] of values.entries()) {
    expect(Math.abs(value - targets[i]), `${value} against ${targets[i]}`).toBeLessThanOrEqual(
      4 * Math.hypot(errors[i], others[i] ?? 0),
    );
  }
}

test.each(DISTRIBUTIONS)("%j agrees with the exact solver, in finite and in infinite time", (claim) => {
  const { mean } = distributionOf(claim);
  for (const horizon of [6, Infinity]) {
    const options = { reserve: [20 * mean, 0, 4 * mean, Infinity], horizon };
    expectAgreement(
      ruinProbability(poisson(claim, 1.6 * mean), { ...options, ...simulation }),
      ruinProbability(poisson(claim, 1.6 * mean), options),
    );
  }
});

const severe = pareto(2.5);
const gauge = (kind, dependence) => ({
  kind,
  premium: 2,
  wait: erlang(2),
  threshold: 0.9,
  run: 2,
  ordinary: { kind: "empirical", values: [1, 2, 2] },
  severe,
  dependence,
});
const shocks = (dependence) => ({
  kind: "multiline",
  premiums: [3, 3, 3],
  transfer: 0.3,
  shocks: [
    { rate: 1, lines: [0, 1, 2], claim: severe, dependence },
    { rate: 0.5, lines: [1], claim: { kind: "constant", value: 2 } },
  ],
});

function expectLikePlain(model, options, quantity = ruinProbability, estimators = ["asmussen-kroese", "large-source"]) {
  const plain = quantity(model, { ...options, ...simulation, tolerance: 0.02, estimator: "plain", seed: 2 });
  for (const estimator of estimators) expectAgreement(quantity(model, { ...options, ...simulation, estimator }), plain);
}

test.each(DEPENDENCES)(
  "under %j, the estimators agree with plain paths, and far out with the formula",
  (dependence) => {
    const model = gauge("flood", dependence);
    expectLikePlain(
      model,
      { reserve: [0, 3], horizon: 6 },
      ruinProbability,
      dependence.kind === "spectral" ? ["large-source"] : undefined,
    );
    for (const each of [model, shocks(dependence)]) {
      const far = { reserve: 1e5, horizon: 3 };
      expectAgreement(
        ruinProbability(each, { ...far, ...simulation, tolerance: 0.1 }),
        ruinProbability(each, { ...far, method: "asymptotic" }),
      );
    }
  },
);

test.each(["transfer", "or", "sum", "and", "sim"])("the notion %s agrees with plain paths", (notion) => {
  expectLikePlain(shocks({ kind: "bll", p: 0.5 }), { reserve: [0, 4], horizon: 3, notion, shares: [0.2, 0.3, 0.5] });
});

test("a modulated book agrees with plain paths, and far out with Proposition 3.4.3", () => {
  const states = [shocks(), { ...poissonShocks(0.5, [1, 1, 1], 4, 0.3), premiums: [2, 4, 2] }];
  const model = {
    kind: "modulated",
    generator: [
      [-1, 1],
      [0.5, -0.5],
    ],
    initial: [0.5, 0.5],
    states,
  };
  expectLikePlain(model, { reserve: 5, horizon: 3 });
  expectLikePlain(model, { reserve: 5, horizon: 3 }, timeInRed, ["large-source"]);
  const far = { reserve: 1e5, horizon: 3 };
  expectAgreement(areaInRed(model, { ...far, tolerance: 0.04 }), areaInRed(model, { ...far, method: "asymptotic" }));
});

test("tilting agrees with plain paths under any waits", () => {
  const model = {
    kind: "threshold",
    premium: 1.5,
    wait: { kind: "lognormal", meanlog: 0, sdlog: 1 },
    thresholds: [0.5, 2],
    claims: [exp(2), erlang(3), { kind: "uniform", min: 2, max: 6 }],
  };
  expectLikePlain(model, { reserve: [0, 2, 5], horizon: 8 }, ruinProbability, ["tilting"]);
});

test.each([
  ["earthquake", 1.2, 3],
  ["flood", 0.6, 1],
  ["flood", 1.5, 3],
])("tilting agrees with plain paths in the %s model with threshold %d and run %d", (kind, threshold, run) => {
  const model = { ...gauge(kind), premium: 2.5, threshold, run, ordinary: exp(1), severe: { ...erlang(3), rate: 0.8 } };
  expectLikePlain(model, { reserve: [0, 3, 7], horizon: 10 }, ruinProbability, ["tilting"]);
});

test.each(["earthquake", "flood"])("tilting the %s model keeps its accuracy far into the tail", (kind) => {
  // The two claim distributions barely differ, so the classical model gives the value.
  const model = { ...gauge(kind), wait: exp(1), ordinary: exp(1), severe: exp(1 + 1e-9) };
  const options = { reserve: [30, 80], horizon: 20 };
  const answer = ruinProbability(model, { ...options, ...simulation });
  expect(answer.estimator).toBe("tilting");
  expectAgreement(answer, ruinProbability(poisson(exp(1), 2), options));
});

test("in a discrete model, time and area are read at the end of each period", () => {
  const model = { kind: "discrete", claimProbability: 0.5, claim: { kind: "constant", value: 3 } };
  // After one period the deficit is 2 with probability 1/2. After two it is 1 with probability 1/2, or 4 with 1/4.
  expectAgreement(timeInRed(model, { reserve: 0, horizon: 2 }), { value: 1.25 });
  expectAgreement(areaInRed(model, { reserve: 0, horizon: 2 }), { value: 2.5 });
});

test("ruin by many middling claims is not missed, though the tail is heavy", () => {
  const claim = pareto(8);
  const options = { reserve: 70, horizon: 150 };
  const truth = ruinProbability(poisson(claim, 1.2), options);
  expect(truth.value).toBeGreaterThan(
    1000 * ruinProbability(poisson(claim, 1.2), { ...options, method: "asymptotic" }).value,
  );
  expectAgreement(ruinProbability(poisson(claim, 1.2), { ...options, ...simulation }), truth);
  const { upperBound } = ruinProbability(poisson(claim, 1.2), {
    ...options,
    ...simulation,
    estimator: "asmussen-kroese",
    paths: 3000,
  });
  expect(upperBound).toBeGreaterThan(truth.value);
});

test("a class too rare to be drawn keeps the error honest", () => {
  const model = { ...gauge("earthquake"), wait: exp(1), threshold: 8, ordinary: pareto(6), severe: pareto(1) };
  const options = { reserve: 1e6, horizon: 20 };
  const formula = ruinProbability(model, { ...options, method: "asymptotic" });
  const { upperBound, stopped } = ruinProbability(model, {
    ...options,
    ...simulation,
    estimator: "asmussen-kroese",
    paths: 5000,
  });
  expect(stopped).toBe("budget");
  expect(upperBound).toBeGreaterThan(formula.value);
  // A tilt makes that class common.
  expectAgreement(ruinProbability(model, { ...options, ...simulation }), formula);
});

test("too few ruins give a bound and a warning, never 0 ± 0", () => {
  const answer = ruinProbability(poisson(exp(1), 2), {
    reserve: [1, 200],
    horizon: 5,
    ...simulation,
    estimator: "plain",
    paths: 10_000,
  });
  expect(answer).toMatchObject({
    estimator: "plain",
    stopped: "budget",
    paths: 10_000,
    warnings: [expect.stringMatching(/at 200, .*upper bound/), expect.stringMatching(/budget/)],
  });
  expect([answer.value[1], answer.standardError[1]]).toEqual([0, 1e-4]);
  expectClose(answer.upperBound[1], 3e-4);
});

test.each([
  [poisson(exp(1), 1.2), Infinity, 1e-9],
  [poisson(pareto(2.5), 2), Infinity, 1e-6],
  [poisson({ kind: "constant", value: 1 }, 0.01), 3, 1e-9],
  [{ kind: "discrete", claimProbability: 0.3, claim: { kind: "geometric", ratio: 0.6 } }, 30, 0.05],
])("the required reserve of %j agrees with the exact solver", (model, horizon, probability) => {
  expectAgreement(
    requiredReserve(model, { probability, horizon, method: "simulation" }),
    requiredReserve(model, { probability, horizon }),
  );
});

test("allocations agree with the other methods, on a kink too", () => {
  const byRuin = { criterion: "ruin-probability", reserve: 1e6, horizon: 1 };
  for (const model of [poissonShocks(0.5, [0.3, 0.2, 0.6], 2, 0, [0, 1]), poissonShocks(0.1, [1, 0.01], 2, 0.5)]) {
    expectAgreement(allocation(model, byRuin), allocation(model, { ...byRuin, method: "asymptotic" }));
  }
  const model = {
    kind: "multiline",
    premiums: [1.25, 0.9, 1],
    shocks: [1, 2, 30].map((rate, line) => ({ rate: 1, lines: [line], claim: exp(rate) })),
  };
  const byArea = { criterion: "area-in-red", reserve: 6, horizon: 10 };
  expectAgreement(allocation(model, { ...byArea, method: "simulation" }), allocation(model, byArea));
});

test("an allocation whose searches saw no ruin does not claim to have met its tolerance", () => {
  const shocks = [0.7, 1].map((rate, line) => ({ rate: 1 / (1 + line), lines: [line], claim: exp(rate) }));
  const model = { kind: "multiline", premiums: [2, 1], shocks };
  const options = { criterion: "ruin-probability", reserve: 9, horizon: 3, method: "simulation", estimator: "plain" };
  const { value, standardError, stopped } = allocation(model, { ...options, tolerance: 1e-3, paths: 600, seed: 3 });
  expect(stopped).toBe("budget");
  expect(Math.abs(value[0] - allocation(model, { ...options, tolerance: 0.03 }).value[0])).toBeLessThan(
    3 * standardError[0],
  );
});

test("auto simulates what is too large to compute exactly", () => {
  const claim = { kind: "empirical", values: Array.from({ length: 4000 }, (_, i) => 1e6 + 997 * i) };
  const [model, options] = [
    { kind: "discrete", claimProbability: 0.5, claim },
    { reserve: 3e7, horizon: 20 },
  ];
  expect(() => ruinProbability(model, { ...options, method: "exact" })).toThrow(/too large/);
  expect(ruinProbability(model, options).method).toBe("simulation");
});

test.each([
  [gauge("flood"), {}, /needs a finite horizon; give a horizon/],
  [gauge("flood"), { horizon: 1e9 }, /too large to simulate: a path has about 1.0e\+9 events/],
  [gauge("flood"), { horizon: 100, paths: 1e12 }, /too large to simulate: .*fewer paths/],
  [
    gauge("flood", { kind: "comonotonic" }),
    { horizon: 1, estimator: "tilting" },
    /serves this question, which "tilting" does not; use the estimator/,
  ],
  [poisson(exp(1), 0.9), {}, /needs a positive loading.*use method "exact"/],
])("what cannot be simulated is refused", (model, options, message) =>
  expect(() => ruinProbability(model, { reserve: 1, method: "simulation", ...options })).toThrow(message),
);

test("a probability below the doubles gets a bound at once", () => {
  const answer = ruinProbability(poisson({ kind: "constant", value: 1 }, 2), {
    reserve: 1e4,
    horizon: 1,
    method: "simulation",
  });
  expect(answer).toMatchObject({
    value: 0,
    standardError: 1e-300,
    stopped: "tolerance",
    warnings: [expect.stringMatching(/upper bound/)],
  });
});
