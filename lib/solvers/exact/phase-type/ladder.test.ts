import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../../../tests/support/accuracy.js";
import { decimal, logUniform } from "../../../../tests/support/arbitraries.js";
import { DISTRIBUTIONS, erlang, exp } from "../../../../tests/support/distributions.js";
import { poisson } from "../../../../tests/support/poisson-oracles.js";
import { cumulant } from "../../../distributions/expectation.js";
import { distributionOf } from "../../../distributions/index.js";
import {
  adjustmentCoefficient,
  characteristicFunction,
  kwanYangEquation,
  ladderMatrix,
  lundbergBound,
  ruinExpansion,
  ruinProbability,
} from "../../../index.js";
import { formsOf } from "../../../models/index.js";
import { findRoot } from "../../../numerics/roots.js";
import { expansionOf, sumOfTerms } from "./expansion.js";

const twoRates = (short, long, premium = 2) => ({
  kind: "threshold",
  premium,
  wait: exp(1),
  thresholds: [1],
  claims: [exp(short), exp(long)],
});
const loaded = (model, loading) => {
  const { meanClaim, wait } = formsOf({ ...model, premium: 1 }).randomWalk();
  return { ...model, premium: ((1 + loading) * meanClaim) / wait.mean };
};
const phaseClaim = fc.oneof(
  fc.tuple(fc.integer({ min: 1, max: 4 }), logUniform(0.3, 5)).map(([shape, rate]) => erlang(shape, rate)),
  fc.constant(DISTRIBUTIONS.find(({ kind }) => kind === "phase-type")),
);
const thresholdModel = fc
  .tuple(fc.constantFrom(...DISTRIBUTIONS), fc.array(phaseClaim, { minLength: 1, maxLength: 3 }), logUniform(0.02, 1))
  .map(([wait, claims, loading]) => {
    const { mean } = distributionOf(wait);
    return loaded(
      { kind: "threshold", wait, claims, thresholds: claims.slice(1).map((_, i) => mean * (0.7 + i)) },
      loading,
    );
  });

test.each(DISTRIBUTIONS)("exponential claims after %j waits have ψ = (1 - R) e^-Ru", (wait) => {
  const model = loaded({ kind: "renewal", wait, claim: exp(1) }, 0.25);
  const root = findRoot((r) => cumulant(distributionOf(wait), -r * model.premium).value - Math.log1p(-r), 1e-4, 0.99);
  expectClose(adjustmentCoefficient(model).value, root, 1e-10);
  for (const reserve of [0, 3, 300]) {
    expectClose(ruinProbability(model, { reserve }).value, (1 - root) * Math.exp(-root * reserve), 1e-9);
  }
});

test("the iteration and the spectrum give one matrix, and ψ lies under Lundberg's bound", () => {
  const agree = (model) => {
    const [iterated, spectral] = ["iteration", "spectrum"].map((by) => ladderMatrix(model, { by }));
    const gaps = iterated.matrix.flat().map((rate, k) => Math.abs(rate - spectral.matrix.flat()[k]));
    expect(Math.max(...gaps)).toBeLessThan(1e-7);
    const reserve = [0, 1, 10, 100].map((depth) => depth / adjustmentCoefficient(model).value);
    const [psi, bound] = [ruinProbability, lundbergBound].map((quantity) => quantity(model, { reserve }));
    for (const i of reserve.keys()) expect(psi.value[i]).toBeLessThan(bound.value[i]);
    const limit = () => ruinProbability(model, { reserve: reserve[3], method: "asymptotic" }).value;
    const pole = Math.min(
      ...formsOf(model)
        .randomWalk()
        .bands.map(({ claim }) => claim.abscissa),
    );
    if (1.01 * adjustmentCoefficient(model).value < pole) {
      expect(psi.warnings).toBeUndefined();
      expectClose(limit(), psi.value[3], 1e-8);
    } else {
      expect(psi.error[3]).toBeLessThan(1e-7 * psi.value[3]);
      expect(limit).toThrow("too close to a pole");
    }
  };
  fc.assert(fc.property(thresholdModel, agree), { numRuns: 25 });
});

test("the iteration stays quick as the loading shrinks", () => {
  for (const loading of [1e-1, 1e-3, 1e-6]) {
    const model = loaded({ ...twoRates(1, 1), wait: erlang(2), claims: [erlang(3), exp(0.5)] }, loading);
    expect(ladderMatrix(model).steps).toBeLessThan(25);
    const reserve = 5 / adjustmentCoefficient(model).value;
    expectClose(ruinProbability(model, { reserve }).value, Math.exp(-5), 4 * loading);
  }
});

test("the exponents of formula (1) solve Example 3.1's equation, which is det F", () => {
  const solves = (short, long, loading) => {
    const model = loaded(twoRates(short, long), loading);
    const equation = kwanYangEquation(model);
    const determinant = characteristicFunction(model);
    for (const { exponent } of ruinExpansion(model).terms) {
      expect(equation(exponent.re * (1 - 1e-8)) * equation(exponent.re * (1 + 1e-8))).toBeLessThan(0);
    }
    expectClose((determinant(7) * (1 + 7 * model.premium)) / 7, equation(7), 1e-10);
  };
  fc.assert(fc.property(decimal(0.2, 5), decimal(0.2, 5), decimal(0.05, 2), solves), {
    numRuns: 20,
    examples: [[0.2, 0.646, 2]],
  });
  expect(() => kwanYangEquation(poisson(exp(1), 2))).toThrow(/one threshold/);
});

test("equal rates give the classical model, and the second term vanishes", () => {
  expectHonest(ruinProbability(twoRates(1, 1), { reserve: 40 }), 0.5 * Math.exp(-20));
  const [slow, fast] = ruinExpansion(twoRates(1, 1)).terms;
  expectClose(slow.coefficient.re, 0.5, 1e-9);
  expect(Math.abs(fast.coefficient.re)).toBeLessThan(1e-9);
});

test("complex and repeated zeros give terms that sum to ψ", () => {
  const complex = poisson(erlang(5), 1.3);
  // Three classes with one distribution: the differences between their phases decay at its rate, which is repeated.
  const repeated = { ...twoRates(1, 1), thresholds: [0.5, 1], claims: [erlang(2), erlang(2), erlang(2)] };
  expect(ruinExpansion(complex).terms.filter(({ exponent }) => exponent.im !== 0)).toHaveLength(4);
  expect(Math.max(...ruinExpansion(repeated).terms.map(({ power }) => power))).toBeGreaterThan(0);
  for (const model of [complex, repeated]) {
    const { terms, discrepancy } = ruinExpansion(model);
    expect(discrepancy).toBeLessThan(1e-8);
    expectClose(sumOfTerms(terms, 0.7), ruinProbability(model, { reserve: 0.7 }).value, 1e-8);
  }
});

test("a double zero that matters gives the term u e^-θu", () => {
  const exponent = 2;
  const gain = 0.3;
  const terms = expansionOf(
    [1, 0],
    [
      [-exponent, gain],
      [0, -exponent],
    ],
  );
  expect(terms.map(({ power }) => power)).toEqual([0, 1]);
  expectClose(terms[1].coefficient.re, gain, 1e-10);
});

test("rates a million apart, and a loading so large that R sits by a pole, keep nine digits", () => {
  for (const [fast, premium] of [
    [1e6, 0.8],
    [3, 1e7],
  ]) {
    // For a mixture of two exponentials, Lundberg's equation is a quadratic.
    const b = 1 + fast - 1 / premium;
    const c = fast - (1 + fast) / (2 * premium);
    const high = (b + Math.sqrt(b * b - 4 * c)) / 2;
    const low = c / high;
    const atZero = (0.5 + 0.5 / fast) / premium;
    const slope = (1 - atZero) / premium;
    const truth = (u) =>
      ((high * atZero - slope) * Math.exp(-low * u) + (slope - low * atZero) * Math.exp(-high * u)) / (high - low);
    const model = poisson({ kind: "mixture", weights: [0.5, 0.5], parts: [exp(1), exp(fast)] }, premium);
    const reserve = [0, 1e-6, 1, 200];
    const curve = ruinProbability(model, { reserve });
    for (const [i, u] of reserve.entries()) {
      expectClose(curve.value[i], truth(u), 1e-9);
      expect(pointOf(curve, i).error).toBeLessThan(1e-9 * truth(u));
    }
  }
});

test("the units of money and time make no difference", () => {
  const inUnits = (money, time) => ({
    kind: "threshold",
    premium: (2 * money) / time,
    wait: { kind: "weibull", shape: 0.7, scale: time },
    thresholds: [time],
    claims: [erlang(2, 3 / money), exp(0.5 / money)],
  });
  const plain = ruinProbability(inUnits(1, 1), { reserve: 7 }).value;
  const same = (money, time) =>
    expectClose(ruinProbability(inUnits(money, time), { reserve: 7 * money }).value, plain, 1e-10);
  fc.assert(fc.property(logUniform(1e-20, 1e20), logUniform(1e-20, 1e20), same), { numRuns: 10 });
});
