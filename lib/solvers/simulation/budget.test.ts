import { expect, test } from "vitest";
import { exp, pareto } from "../../../tests/support/distributions.js";
import { subjectOf } from "../../quantities/quantity.js";
import { QUANTITIES } from "../../quantities/table.js";
import { DEFAULT_STEPS } from "./budget.js";
import { zeroSums } from "./experiment.js";

/** The steps that an answer would draw if no run ever met its tolerance. No path is drawn, and so none sees ruin. */
function stepsAskedFor(name, model, options) {
  const rounds = QUANTITIES.find((quantity) => quantity.name === name).answer(subjectOf(model), options);
  let steps = 0;
  try {
    for (let next = rounds.next(); !next.done; ) {
      const { experiment, chunks, size } = next.value;
      steps += experiment.cost * chunks * size;
      next = rounds.next({ ...zeroSums(experiment.outputs), paths: chunks * size });
    }
  } catch (error) {
    expect(error.message).toMatch(/too rare/);
  }
  return steps;
}

const flood = { kind: "flood", premium: 3, wait: exp(1), threshold: 1, run: 2, ordinary: exp(1), severe: pareto(3) };

test.each([
  ["ruin-probability", { reserve: 50, horizon: 30 }],
  ["ruin-probability", { reserve: 50, horizon: 20_000 }],
  ["required-reserve", { probability: 1e-12, horizon: 3000 }],
])("the default budget covers the trials and every grid of %s with %j", (quantity, options) => {
  const steps = stepsAskedFor(quantity, flood, { ...options, method: "simulation" });
  expect(steps).toBeLessThanOrEqual(DEFAULT_STEPS);
  expect(steps).toBeGreaterThan(DEFAULT_STEPS / 10);
});
