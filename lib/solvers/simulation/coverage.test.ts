/** Over 200 seeds, each estimator's 95% interval covers the exact value 90 to 99% of the time. */
import { expect, test } from "vitest";
import { exp, pareto } from "../../../tests/support/distributions.js";
import { poisson } from "../../../tests/support/poisson-oracles.js";
import { areaInRed, range, requiredReserve, ruinProbability, severeCount } from "../../index.js";

const threshold = { kind: "threshold", premium: 2, wait: exp(1), thresholds: [1], claims: [exp(2), exp(0.5)] };
const flood = {
  kind: "flood",
  premium: 2,
  wait: exp(1),
  threshold: 1,
  run: 2,
  ordinary: pareto(2.5),
  severe: pareto(2.5),
};
const lines = {
  kind: "multiline",
  premiums: [2, 3],
  shocks: [0, 1].map((line) => ({ rate: 1, lines: [line], claim: pareto(2 + line) })),
};

test.each([
  ["plain", ruinProbability, poisson(exp(1), 1.1), { reserve: 5, horizon: 10 }],
  ["plain", severeCount, flood, { count: 2, horizon: 6 }],
  ["plain", areaInRed, poisson(exp(1), 1.25), { reserve: 1, horizon: 4 }],
  ["tilting", ruinProbability, poisson(exp(1), 1.25), { reserve: 60, horizon: 5 }],
  ["tilting", ruinProbability, { ...poisson(exp(1), 2), wait: { kind: "gamma", shape: 2, rate: 2 } }, { reserve: 12 }],
  ["tilting", ruinProbability, threshold, { reserve: 20 }],
  ["asmussen-kroese", ruinProbability, poisson(pareto(1.5), 4), { reserve: 300, horizon: 3 }],
  ["asmussen-kroese", ruinProbability, lines, { reserve: 1e4, horizon: 1 }],
  [
    "asmussen-kroese",
    requiredReserve,
    poisson(pareto(1.5), 4),
    { probability: 1e-4, horizon: 1, tolerance: 0.05, paths: 1000 },
  ],
  ["large-source", areaInRed, poisson(pareto(2.5), 2), { reserve: 100, horizon: 2 }],
  ["ladder-heights", ruinProbability, poisson({ kind: "lomax", shape: 2, scale: 1 }, 1.5), { reserve: 1e4 }],
])("%s, case %#", (estimator, quantity, model, options) => {
  const truth = quantity(model, { ...options, tolerance: undefined }).value;
  const covered = range(1, 200).filter((seed) => {
    const { value, standardError } = quantity(model, {
      tolerance: 0.06,
      ...options,
      method: "simulation",
      estimator,
      seed,
    });
    return Math.abs(value - truth) <= 1.96 * standardError;
  });
  expect(covered.length).toBeGreaterThanOrEqual(180);
  expect(covered.length).toBeLessThanOrEqual(198);
});
