import { expect } from "vitest";

export function expectClose(actual, expected, relative = 1e-12) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    relative * Math.abs(expected),
  );
}

/** The answer's own error covers its distance from the truth, and is no more than `relative` of it. */
export function expectHonest({ value, error }, truth, relative = 1e-9) {
  const slack = Number.EPSILON * truth;
  expect(Math.abs(value - truth), `${value} ± ${error} against ${truth}`).toBeLessThanOrEqual(error + slack);
  if (truth >= 1e-300) expect(error, `the error of ${value}`).toBeLessThanOrEqual(relative * truth);
}

/** One point of a curve. */
export const pointOf = ({ value, error }, i) => ({ value: value[i], error: error[i] });
