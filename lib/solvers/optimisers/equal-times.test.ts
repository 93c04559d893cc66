import { expect, test } from "vitest";
import { equalTimes } from "./equal-times.js";

/** A time in red that falls with the reserve, except from 1 to `end`, where it is 1. Each reading differs a little, as a grid's do. */
function flatUpTo(end) {
  let readings = 0;
  const time = (u) => Math.exp(Math.max(1 - u, 0) - Math.max(u - end, 0)) * (1 + 1e-13 * Math.sin(readings++));
  return {
    warnings: [],
    at: (reserves) => ({ value: reserves.map(time), error: reserves.map((u) => 1e-12 * time(u)) }),
  };
}

test("where the times in red are flat, the split is one of the best, and its error covers the others", () => {
  const { shares, errors } = equalTimes([flatUpTo(3), flatUpTo(1.5)], 4, 1);
  // The best splits give the first line from 2.5 to 3.
  expect(Math.abs(4 * shares[0] - 2.75)).toBeLessThanOrEqual(0.25 + 1e-9);
  expect(4 * errors[0]).toBeGreaterThanOrEqual(0.25);
});
