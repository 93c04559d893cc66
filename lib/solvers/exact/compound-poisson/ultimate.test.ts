import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../../../tests/support/accuracy.js";
import { decimal, logUniform } from "../../../../tests/support/arbitraries.js";
import { DISTRIBUTIONS, erlang, pareto } from "../../../../tests/support/distributions.js";
import { poisson, twoSizesUltimate } from "../../../../tests/support/poisson-oracles.js";
import { excessMoment } from "../../../distributions/expectation.js";
import { distributionOf } from "../../../distributions/index.js";
import { areaInRed, requiredReserve, ruinProbability, timeInRed } from "../../../index.js";
import { formsOf } from "../../../models/index.js";
import { ultimateCurve } from "./ultimate.js";

test("the grid agrees with the ladder matrix, within its own error", () => {
  const agrees = (shape, loading, depth) => {
    const model = poisson(erlang(shape), 1 + loading);
    const reserve = [depth / 100, depth].map((each) => each / Math.min(loading, 1));
    const onGrid = ultimateCurve(formsOf(model).compoundPoisson(), 0, 1e-6)(Float64Array.from(reserve));
    for (const [i, truth] of ruinProbability(model, { reserve }).value.entries())
      expectHonest(pointOf(onGrid, i), truth, 1e-6);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 9 }), logUniform(1e-3, 10), logUniform(0.01, 100), agrees), {
    numRuns: 30,
  });
});

test("claims of two sizes agree with the alternating sum in 90 digits, within the stated error", () => {
  const agrees = (order, values, premium, reserve, tolerance) => {
    const claim = { kind: "discrete", values, probabilities: [0.5, 0.5] };
    const answer = [ruinProbability, timeInRed, areaInRed][order](poisson(claim, premium), { reserve, tolerance });
    expectHonest(answer, twoSizesUltimate(claim, premium, reserve, order), tolerance);
  };
  // In the examples, three grids in a row agree by accident.
  const examples = [
    [2, [0.4867, 1.601], 1.57, 30.6, 1e-6],
    [2, [0.9741, 3.706], 2.486, 3.57, 1e-8],
  ];
  const sizes = fc.tuple(decimal(0.5, 1), decimal(1.1, 3));
  const tolerances = fc.constantFrom(1e-3, 1e-6, 1e-8);
  fc.assert(fc.property(fc.nat(2), sizes, logUniform(2.04, 6), decimal(0.1, 14), tolerances, agrees), {
    numRuns: 30,
    examples,
  });
});

/** Rounding each ladder height down, or up, bounds ψ from either side. */
function beekmanBounds(law, premium, reserve, cells = 1500) {
  const tails = Array.from({ length: cells + 2 }, (_, j) => excessMoment(law, (j * reserve) / cells) / premium);
  return [1, 0].map((down) => {
    const psi = [];
    for (let n = 0; n <= cells; n++) {
      let total = tails[n + down];
      for (let j = 1; j <= n; j++) total += (tails[j - 1 + down] - tails[j + down]) * psi[n - j];
      psi.push(total / (1 - (tails[0] - tails[down])));
    }
    return psi[cells];
  });
}

test.each(DISTRIBUTIONS)("%j lies between Beekman's bounds, and meets the tolerance", (claim) => {
  const law = distributionOf(claim);
  const model = poisson(claim, 1.3 * law.mean);
  const reserve = [0.3, 4, 60, 3000].map((multiple) => multiple * law.mean);
  const [curve, finer] = [undefined, 1e-8].map((tolerance) => ruinProbability(model, { reserve, tolerance }));
  const [low, high] = beekmanBounds(law, model.premium, reserve[1], 400);
  expect(curve.value[1]).toBeGreaterThan(low);
  expect(curve.value[1]).toBeLessThan(high);
  for (const i of reserve.keys()) {
    expect(Math.abs(curve.value[i] - finer.value[i])).toBeLessThanOrEqual(curve.error[i] + finer.error[i]);
    expect(curve.error[i]).toBeLessThanOrEqual(1e-6 * curve.value[i] + 1e-300);
  }
  const needed = requiredReserve(model, { probability: curve.value[1] });
  expectClose(needed.value, reserve[1], 2e-5);
});

test.each([
  [pareto(1.5), 1e16, 1e-5],
  [{ kind: "lomax", shape: 4, scale: 3 }, 1e9, 1e-6],
  [{ kind: "lognormal", meanlog: 0, sdlog: 1 }, 1e6, 1e-3],
  [{ kind: "weibull", shape: 0.3, scale: 1 }, 1e8, 1e-3],
  [{ kind: "uniform", min: 0, max: 2 }, 300, 1e-6],
])("far out, %j meets the asymptotic formula", (claim, reserve, closeness) => {
  const model = poisson(claim, 1.5 * distributionOf(claim).mean);
  const exact = ruinProbability(model, { reserve });
  expect(exact.warnings).toBeUndefined();
  expectClose(exact.value, ruinProbability(model, { reserve, method: "asymptotic" }).value, closeness);
});

test("without a positive loading, ruin is certain and the answer says why", () => {
  for (const model of [poisson(pareto(3), 1.5), poisson(pareto(0.9), 50), poisson(erlang(2), 0.9)]) {
    expect(ruinProbability(model, { reserve: 10 })).toMatchObject({
      value: 1,
      warnings: [expect.stringMatching(/loading/)],
    });
    expect(() => requiredReserve(model, { probability: 0.1 })).toThrow(/no reserve is enough/);
  }
});
