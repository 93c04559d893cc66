import { expect, test } from "vitest";
import { expectHonest } from "../../../../tests/support/accuracy.js";
import { exp, pareto } from "../../../../tests/support/distributions.js";
import { factorOf } from "../../../dependence/factor.js";
import { distributionOf } from "../../../distributions/index.js";
import { range } from "../../../numerics/range.js";
import { FactorMasses } from "./masses.js";
import { meanOver, relative } from "./mean.js";

/** Each value comes with as large an error as it is allowed, and is off by all of it. */
function meanOf(law, of, calls = []) {
  return meanOver(new FactorMasses(factorOf("amount", distributionOf(law))), {
    given(factor) {
      calls.push(factor);
      return (reserve, { tolerance }) => {
        const truth = of(factor, reserve);
        return { value: truth * (1 + tolerance * Math.sin(1e3 * factor)), error: tolerance * truth };
      };
    },
    kinks: () => [],
    breaks: () => [],
    stepWidth: () => 0,
    isSpent: () => false,
  });
}

test.each([1e-2, 1e-4, 1e-6])(
  "the error covers kinks and jumps that it is not told of, at a tolerance of %s",
  (tolerance) => {
    for (const at of range(1, 12).map((k) => 1.1 * 1.37 ** k)) {
      const ramp = meanOf(exp(1), (v) => Math.min(Math.max(v - at, 0), 1));
      expectHonest(ramp(0, relative(tolerance)), Math.exp(-at) * -Math.expm1(-1), 1.1 * tolerance);
      const jump = meanOf(pareto(2), (v) => (v > at ? 0.9 : 1e-3));
      expectHonest(jump(0, relative(tolerance)), 1e-3 + 0.899 / at ** 2, 1.1 * tolerance);
    }
  },
);

test("a rare value of the factor is found, and a nearby reserve reuses the nodes", () => {
  const calls = [];
  const mean = meanOf(exp(1), (v, reserve) => Math.min(Math.exp(2 * (v - reserve)), 1), calls);
  const truth = (reserve) => 2 * Math.exp(-reserve) - Math.exp(-2 * reserve);
  expectHonest(mean(600, relative(1e-4)), truth(600), 1.1e-4);
  const first = calls.length;
  expectHonest(mean(599.9, relative(1e-4)), truth(599.9), 1.1e-4);
  expect(calls.length).toBeLessThan(1.3 * first);
});
