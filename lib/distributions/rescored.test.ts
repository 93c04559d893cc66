import { expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import { exp, pareto } from "../../tests/support/distributions.js";
import { structureOf } from "../dependence/amounts.js";
import { integrate } from "../numerics/quadrature.js";
import { partition } from "../numerics/range.js";
import { excessMoment, expectation } from "./expectation.js";
import { distributionOf } from "./index.js";

const given = (dependence, law) => structureOf(dependence).givenFactors(distributionOf(law));
const gaussian = (correlation) => ({ kind: "gaussian", correlation });
const gumbel = (theta) => ({ kind: "gumbel", theta });

const spliced = {
  kind: "mixture",
  weights: [0.3, 0.2, 0.5],
  parts: [
    { kind: "discrete", values: [0, 1.5], probabilities: [0.5, 0.5] },
    { kind: "uniform", min: 1, max: 2 },
    pareto(3, 2.5),
  ],
};

test("given its normal factor, a lognormal amount is lognormal, in both tails", () => {
  for (const location of [-6, 0.4, 9]) {
    const claim = given(gaussian(0.64), { kind: "lognormal", meanlog: 0.2, sdlog: 1.5 }).given(location);
    const truth = distributionOf({ kind: "lognormal", meanlog: 0.2 + 1.5 * location, sdlog: 1.5 * 0.6 });
    expectClose(claim.mean, truth.mean, 1e-10);
    expectClose(claim.variance(), truth.variance(), 1e-10);
    for (const p of [1e-100, 1e-5, 0.5, 1 - 1e-9]) {
      const x = truth.inverseSurvival(p);
      expectClose(claim.inverseSurvival(p), x, 1e-7);
      expectClose(claim.survival(x), truth.survival(x), 1e-10);
      expectClose(claim.cdf(x), truth.cdf(x), 1e-10);
      expectClose(claim.pieces[0].density(x), truth.pieces[0].density(x), 1e-10);
      expectClose(excessMoment(claim, x), excessMoment(truth, x), 1e-9);
    }
  }
});

test.each([gaussian(0.4), gumbel(1.7)])(
  "under %j, the mean over the factor gives back an amount with atoms and gaps",
  (dependence) => {
    const { factor, given: claimAt } = given(dependence, spliced);
    const [{ variable }] = factor.pieces;
    const breaks = partition(-9, variable.coordinate(dependence.theta ? 40 : 6), variable.landmarks);
    const known = new Map();
    const mean = (of) =>
      integrate(
        (z) => {
          if (!known.has(z)) known.set(z, [Math.exp(variable.logDensity(z)), claimAt(variable.value(z))]);
          const [density, claim] = known.get(z);
          return density * of(claim);
        },
        breaks,
        1e-5,
      ).value;
    const marginal = distributionOf(spliced);
    for (const x of [0, 1.2, 1.5, 2.2, 30])
      expectClose(
        mean((claim) => claim.survival(x)),
        marginal.survival(x),
        1e-6,
      );
    expectClose(
      mean((claim) => claim.mean),
      marginal.mean,
      1e-6,
    );
    expectClose(expectation(claimAt(1), (_, logWeight) => Math.exp(logWeight)).value, 1, 1e-11);
  },
);

test("the factor takes a part of the tail with it", () => {
  expectClose(given(gaussian(0.75), pareto(0.5)).given(1).tailIndex, 2);
  expectClose(given(gaussian(0.75), exp(3)).given(1).abscissa, 12);
  expectClose(given(gumbel(2), exp(3)).given(1).abscissa, 6);
  expect(given(gumbel(2), pareto(0.4)).given(1).mean).toBe(Infinity);
  const claim = given(gumbel(2), pareto(0.8)).given(1);
  expect(claim.abscissa).toBe(0);
  expect(claim.mean).toBeLessThan(Infinity);
  expectClose(Math.log10(claim.survival(1e20) / claim.survival(1e21)), claim.tailIndex, 1e-9);
});
