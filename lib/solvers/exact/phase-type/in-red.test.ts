/** The time and area in red for any waits, against formulas and methods that do not use their linear system. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../../tests/support/accuracy.js";
import { logUniform } from "../../../../tests/support/arbitraries.js";
import { erlang, exp } from "../../../../tests/support/distributions.js";
import { adjustmentCoefficient, areaInRed, timeInRed } from "../../../index.js";

const renewal = (premium, wait, claim) => ({ kind: "renewal", premium, wait, claim });
const switching = (away, back, states) => ({
  kind: "modulated",
  generator: [
    [-away, away],
    [back, -back],
  ],
  initial: [1, 0],
  states,
});
const quakes = {
  kind: "earthquake",
  premium: 3,
  wait: exp(1),
  threshold: 1,
  run: 2,
  ordinary: erlang(2),
  severe: exp(0.4),
};

test("with exponential claims they follow from the one residue of the renewal measure, far into the tail", () => {
  // Each wait comes with the logarithm of its Laplace transform, and the slope of that.
  const waits = [
    { wait: { kind: "constant", value: 1 }, log: (s) => -s, slope: () => -1 },
    {
      wait: { kind: "gamma", shape: 0.4, rate: 0.4 },
      log: (s) => -0.4 * Math.log1p(s / 0.4),
      slope: (s) => -0.4 / (0.4 + s),
    },
    { wait: erlang(7), log: (s) => -7 * Math.log1p(s / 7), slope: (s) => -7 / (7 + s) },
  ];
  fc.assert(
    fc.property(fc.constantFrom(...waits), logUniform(0.01, 4), ({ wait, log, slope }, loading) => {
      const premium = 1 + loading;
      const model = renewal(premium, wait, exp(1));
      const root = adjustmentCoefficient(model).value;
      const drift = 1 / (1 - root) + premium * slope(root * premium);
      for (const reserve of [0, 3, 600 / root]) {
        const time = (Math.exp(-root * reserve) * -Math.expm1(log(root * premium))) / (root ** 2 * premium * drift);
        expectClose(timeInRed(model, { reserve }).value, time, 1e-9);
        expectClose(areaInRed(model, { reserve }).value, time / root, 1e-9);
      }
    }),
    { numRuns: 8, seed: 1 },
  );
});

test("two bands that bring the same claims, written differently, are the compound Poisson model", () => {
  const asPhases = {
    kind: "phase-type",
    initial: [1, 0, 0],
    generator: [
      [-2, 1, 1],
      [0, -2, 0],
      [0, 0, -2],
    ],
  };
  for (const premium of [1.001, 1.3, 20]) {
    const banded = { ...quakes, premium, threshold: 0.73, run: 3, severe: asPhases };
    for (const inRed of [timeInRed, areaInRed]) {
      const reserve = [0, 2, 150];
      const found = inRed(banded, { reserve });
      const exact = inRed(renewal(premium, exp(1), erlang(2)), { reserve });
      expect(found.solver).toBe("markov-ladder-matrix");
      for (const i of reserve.keys()) {
        expectClose(found.value[i], exact.value[i], 1e-9);
        expect(Math.abs(found.value[i] - exact.value[i])).toBeLessThanOrEqual(found.error[i] + exact.error[i]);
      }
    }
  }
});

test("an environment that switches the claims off is a renewal model with phase-type waits", () => {
  const onAndOff = switching(0.7, 0.3, [
    renewal(1.1, exp(2), erlang(3)),
    renewal(1.1, exp(1), { kind: "constant", value: 0 }),
  ]);
  const generator = [
    [-2.7, 0.7],
    [0.3, -0.3],
  ];
  const same = renewal(1.1, { kind: "phase-type", initial: [1, 0], generator }, erlang(3));
  for (const inRed of [timeInRed, areaInRed])
    for (const reserve of [0, 5, 900])
      expectClose(inRed(onAndOff, { reserve }).value, inRed(same, { reserve }).value, 1e-9);
});

test("earthquake and modulated models agree with paths over a long horizon", () => {
  const modulated = switching(0.5, 2, [renewal(3, exp(1), erlang(2)), renewal(1.5, exp(3), exp(1.2))]);
  for (const model of [quakes, modulated]) {
    for (const inRed of [timeInRed, areaInRed]) {
      const simulated = inRed(model, { reserve: 0.5, horizon: 30, method: "simulation", paths: 20_000, seed: 3 });
      expect(Math.abs(inRed(model, { reserve: 0.5 }).value - simulated.value)).toBeLessThan(
        4 * simulated.standardError,
      );
      expect(simulated.standardError).toBeLessThan(0.07 * simulated.value);
    }
  }
});

test("an infinite expectation is refused, with its cause", () => {
  expect(() => timeInRed({ ...quakes, premium: 1 }, { reserve: 1 })).toThrow(
    /time in red is infinite.*no positive loading/,
  );
  expect(() => areaInRed(renewal(1, erlang(2), exp(1)), { reserve: 1 })).toThrow(
    /area in red is infinite.*no positive loading/,
  );
  const severe = { kind: "lomax", shape: 2.5, scale: 3 };
  expect(() => areaInRed({ ...quakes, severe }, { reserve: 1 })).toThrow(/infinite.*tail index 2.5/);
});
