import { expect, test } from "vitest";
import { expectClose } from "../../../tests/support/accuracy.js";
import { exp } from "../../../tests/support/distributions.js";
import { adjustmentCoefficient, range, ruinProbability, samplePath } from "../../index.js";

const model = (large, dependence, probability = 0.01) => ({
  kind: "renewal",
  premium: 1,
  wait: exp(1),
  claim: { kind: "discrete", values: [1, large], probabilities: [1 - probability, probability] },
  dependence,
});

test("in the thesis's first example, one large claim is ruin", () => {
  const ask = (dependence) => ruinProbability(model(1000, dependence), { reserve: 990, horizon: 10 }).value;
  expectClose(ask({ kind: "comonotonic" }), -0.01 * Math.expm1(-10), 1e-9);
  expectClose(ask({ kind: "bll", p: 0 }), -Math.expm1(-0.1), 1e-9);
});

test("a mixture of the two extremes agrees with sample paths", () => {
  const mixed = model(
    3,
    { kind: "mixture", weights: [0.7, 0.3], parts: [{ kind: "comonotonic" }, { kind: "independent" }] },
    0.3,
  );
  const ruins = range(1, 10_000).filter((seed) => samplePath(mixed, { reserve: 6, horizon: 8, seed }).ruin).length;
  expectClose(ruins / 10_000, ruinProbability(mixed, { reserve: 6, horizon: 8 }).value, 0.05);
});

test("methods for independent amounts refuse dependent ones", () => {
  expect(() => adjustmentCoefficient(model(2, { kind: "comonotonic" }))).toThrow(/needs independent amounts/);
});

test("copies of a common value are left to the mean over a factor", () => {
  // At a reserve of 0, ψ is the mean claim over the premium, whose mean no dependence changes.
  const answer = ruinProbability({ ...model(2, { kind: "bll", p: 0.5 }), premium: 4 }, { reserve: 0 });
  expect(answer.solver).toBe("common-factor");
  expectClose(answer.value, 1.01 / 4, 1e-9);
});
