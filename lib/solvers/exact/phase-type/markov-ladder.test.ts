/** The ladder matrix with a state, against identities and methods that do not use it. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../../../tests/support/accuracy.js";
import { decimal, logUniform } from "../../../../tests/support/arbitraries.js";
import { erlang, exp } from "../../../../tests/support/distributions.js";
import {
  adjustmentCoefficient,
  deficitLaw,
  distribution,
  gerberShiu,
  lundbergBound,
  requiredReserve,
  ruinByCause,
  ruinProbability,
  ruinTransform,
} from "../../../index.js";

const poisson = (premium, rate, claim) => ({ kind: "renewal", premium, wait: exp(rate), claim });
const switching = (up, down, states, initial = [down / (up + down), up / (up + down)]) => ({
  kind: "modulated",
  generator: [
    [-up, up],
    [down, -down],
  ],
  initial,
  states,
});
const quakes = {
  kind: "earthquake",
  premium: 2,
  wait: exp(1),
  threshold: 1,
  run: 2,
  ordinary: exp(1),
  severe: exp(0.25),
};

const gauges = fc.record({
  kind: fc.constantFrom("earthquake", "flood"),
  premium: decimal(3.2, 5),
  wait: fc.constantFrom(
    exp(1),
    erlang(3),
    { kind: "uniform", min: 0, max: 2 },
    { kind: "empirical", values: [0.3, 0.7, 2] },
  ),
  threshold: decimal(0.4, 1.5),
  run: fc.integer({ min: 2, max: 4 }),
  ordinary: fc.constantFrom(exp(1), erlang(2)),
  severe: fc.constantFrom(exp(0.4), erlang(2, 0.7)),
});

test("in a stationary environment, ruin from 0 is the expected claims over the premium, at any speed and loading", () => {
  const holds = (speed, ratio, loading, shape) => {
    const [up, down] = [speed, speed * ratio];
    const cost = (down * 1 + up * 3 * 2) / (up + down);
    const premium = cost * (1 + loading);
    const model = switching(up, down, [poisson(premium, 1, erlang(shape)), poisson(premium, 3, exp(0.5))]);
    expectHonest(ruinProbability(model, { reserve: 0 }), cost / premium, 1e-8);
  };
  fc.assert(
    fc.property(logUniform(1e-3, 100), logUniform(0.1, 10), logUniform(1e-3, 5), fc.integer({ min: 1, max: 4 }), holds),
    {
      numRuns: 40,
    },
  );
});

test("an environment that only changes the speed of time changes no ultimate quantity", () => {
  const plain = poisson(1.3, 1, erlang(3));
  const model = switching(0.4, 2, [plain, poisson(1.3 * 4, 4, erlang(3))]);
  const reserve = [0, 7, 1500];
  const curve = ruinProbability(model, { reserve });
  expect(curve.solver).toBe("markov-ladder-matrix");
  for (const [i, truth] of ruinProbability(plain, { reserve }).value.entries()) expectHonest(pointOf(curve, i), truth);
  expect(curve.value[2]).toBeLessThan(1e-200);
  expectHonest(adjustmentCoefficient(model), adjustmentCoefficient(plain).value);
  const [own, truth] = [model, plain].map((each) => distribution(deficitLaw(each, { reserve: 2 })).quantile(0.9));
  expectClose(own, truth, 1e-9);
  const penalty = { kind: "power", exponent: 2 };
  expectHonest(gerberShiu(model, { reserve: 2, penalty }), gerberShiu(plain, { reserve: 2, penalty }).value);
  const heavy = { kind: "lomax", shape: 3, scale: 2 };
  const [formula, classical] = [
    switching(0.4, 2, [poisson(1.3, 1, heavy), poisson(5.2, 4, heavy)]),
    poisson(1.3, 1, heavy),
  ].map((each) => ruinProbability(each, { reserve: 1e4, method: "asymptotic" }).value);
  expectClose(formula, classical);
});

test("earthquake and flood models agree with paths over a long horizon, with their bound and with their limit", () => {
  const agrees = (model) => {
    const exact = ruinProbability(model, { reserve: 1 }).value;
    const simulated = ruinProbability(model, {
      reserve: 1,
      horizon: 60,
      method: "simulation",
      estimator: "plain",
      paths: 20_000,
    });
    expect(Math.abs(simulated.value - exact)).toBeLessThan(4 * simulated.standardError);
    const reserve = [0, 1, 10, 400];
    const curve = ruinProbability(model, { reserve });
    expect(curve.warnings).toBeUndefined();
    const bound = lundbergBound(model, { reserve }).value;
    for (const i of reserve.keys()) expect(curve.value[i]).toBeLessThan(bound[i]);
    const causes = ruinByCause(model, { reserve: 10 });
    expectClose(causes[0].value + causes[1].value, curve.value[2], 1e-9);
  };
  fc.assert(fc.property(gauges, agrees), { numRuns: 6 });
  const [exact, limit] = ["exact", "asymptotic"].map(
    (method) => ruinProbability(quakes, { reserve: 600, method }).value,
  );
  expectClose(limit, exact, 1e-9);
  expectClose(requiredReserve(quakes, { probability: exact }).value, 600, 1e-9);
});

test("a discount on the time of ruin is a horizon that is exponentially distributed", () => {
  // The midpoints of 40 equally likely intervals stand for that horizon.
  const discount = 0.3;
  const parts = Array.from({ length: 40 }, (_, k) =>
    ruinProbability(quakes, {
      reserve: 2,
      horizon: -Math.log((k + 0.5) / 40) / discount,
      method: "simulation",
      seed: k,
      paths: 8000,
    }),
  );
  const mean = parts.reduce((total, { value }) => total + value, 0) / parts.length;
  expectClose(ruinTransform(quakes, { reserve: 2, discount }).value, mean, 0.02);
});

test("ruin by cause is found even where the causes have one distribution", () => {
  const alike = { ...quakes, severe: exp(1) };
  const [ordinary, severe] = ruinByCause(alike, { reserve: 3 });
  expectClose(ordinary.value + severe.value, 0.5 * Math.exp(-1.5), 1e-9);
  expect(severe.value).toBeGreaterThan(0);
});

test("without a loading in the long run ruin is certain, and a state that is never left is refused", () => {
  const states = [poisson(2, 1, exp(1)), poisson(2, 5, exp(1))];
  expect(ruinProbability(switching(1, 1, states), { reserve: 50 })).toMatchObject({
    value: 1,
    warnings: [expect.stringMatching(/claims average 3 per unit of time, against a premium of 2/)],
  });
  expect(() => ruinProbability(switching(1, 0, states, [1, 0]), { reserve: 50 })).toThrow(/reached from each other/);
});

test("waits with an infinite mean are served, and a loss with an upper limit has no adjustment coefficient", () => {
  const wait = { kind: "lomax", shape: 0.8, scale: 1 };
  const alike = ruinByCause({ ...quakes, wait, severe: exp(1) }, { reserve: 3 });
  const truth = ruinProbability({ kind: "renewal", premium: 2, wait, claim: exp(1) }, { reserve: 3 }).value;
  expectClose(alike[0].value + alike[1].value, truth, 1e-9);

  // At worst two waits earn 4, and bring a claim of 0.5 and a severe one.
  const bounded = (value) => ({
    ...quakes,
    wait: { kind: "uniform", min: 1, max: 2 },
    ordinary: { kind: "uniform", min: 0, max: 0.5 },
    severe: { kind: "constant", value },
  });
  expect(() => adjustmentCoefficient(bounded(3.5))).toThrow(/upper limit/);
  expect(adjustmentCoefficient(bounded(5)).value).toBeGreaterThan(0);
});
