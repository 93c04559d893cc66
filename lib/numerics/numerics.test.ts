import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import * as any from "../../tests/support/arbitraries.js";
import { Refusal } from "../checks/refusal.js";
import { gaussRule } from "./gauss.js";
import { maximize } from "./maximize.js";
import { integrate, QuadratureFailure } from "./quadrature.js";
import { range } from "./range.js";
import { findRoot } from "./roots.js";
import { expm1MinusX, log1mExp, logGammaPeak, logSinhc, xCothMinusOne } from "./special.js";
import { sum } from "./sum.js";

const D = Decimal.clone({ precision: 70 });

describe("special functions", () => {
  test.each([
    [expm1MinusX, (x) => x.exp().minus(1).minus(x)],
    [log1mExp, (x) => D(1).minus(x.neg().exp()).ln()],
    [logSinhc, (x) => x.sinh().div(x).ln()],
    [xCothMinusOne, (x) => x.div(x.tanh()).minus(1)],
  ])("%o keeps its digits", (f, exact) => {
    fc.assert(fc.property(any.logUniform(1e-12, 30), (x) => expectClose(f(x), exact(D(x)).toNumber(), 1e-14)));
  });

  test("the gamma peak matches factorials and √π", () => {
    expectClose(logGammaPeak(0.5), Math.log(Math.sqrt(0.5 / Math.PI)) - 0.5, 1e-14);
    for (const n of [1, 5, 13, 300]) {
      const logFactorial = D.sum(...range(1, n).map((k) => D(k).ln())).minus(D(n).ln());
      expectClose(logGammaPeak(n), D(n).ln().times(n).minus(n).minus(logFactorial).toNumber(), 3e-14);
    }
  });
});

test("a long sum does not accumulate rounding errors", () => {
  expect(sum(Array(1e6).fill(0.1))).toBe(1e5);
});

test.each([14, 25, 1000, Infinity])("the Gauss rule on %d cells is exact to degree 25", (cells) => {
  const { nodes, weights } = gaussRule(13, cells);
  for (const degree of [0, 7, 24, 25]) {
    const f = (x) => (1 + x) ** degree;
    const mean =
      cells === Infinity
        ? 2 ** degree / (degree + 1)
        : sum(range(1, cells).map((i) => f((2 * i - 1) / cells - 1))) / cells;
    expectClose(sum(nodes.map((x, i) => weights[i] * f(x))), mean, 1e-13);
  }
});

test("quadrature covers its error, and refuses what it cannot resolve", () => {
  const { value, error } = integrate((x) => 1e-250 * Math.sqrt(x), [0, 1], 1e-11);
  expect(Math.abs(value - 2e-250 / 3)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThan(1e-260);
  const oscillating = () => integrate((x) => 2 + Math.sin(1 / x), [0, 1], 1e-12);
  for (const expected of [/did not reach.*; try/, QuadratureFailure, Refusal]) expect(oscillating).toThrow(expected);
});

test("roots are found to the last digits at any scale", () => {
  fc.assert(
    fc.property(any.logUniform(1e-200, 1e3), (root) =>
      expectClose(
        findRoot((x) => Math.cbrt(x) - Math.cbrt(root), 0, 2e3),
        root,
        1e-14,
      ),
    ),
  );
  expect(() => findRoot((x) => x, 1, 2)).toThrow(/no change of sign/);
});

test("maximize finds the higher of two peaks, and a peak at an end", () => {
  expectClose(maximize((x) => Math.sin(x) + x / 10, 0, 10).at, 2 * Math.PI + Math.acos(-0.1), 1e-7);
  expect(maximize((x) => x, 0, 3)).toEqual({ at: 3, value: 3 });
  expect(() => maximize(() => Number.NaN, 0, 1)).toThrow(/finite number/);
});

test("a range includes both ends, in clean decimals", () => {
  expect(range(0, 0.7, 0.1)).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
  expect(range(3, 1, -1)).toEqual([3, 2, 1]);
  expect(() => range(0, 1, 0)).toThrow(/1 to 1,000,000 numbers/);
});
