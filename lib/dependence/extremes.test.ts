/** A dependence that is exactly independence or comonotonicity gets the same solvers, and so the same answers. */
import { expect, test } from "vitest";
import {
  bll,
  comonotonic,
  constant,
  cramerLundberg,
  discrete,
  empirical,
  gaussian,
  gumbel,
  independent,
  mixture,
  partition,
  ruinProbability,
  spectral,
  tailCoefficient,
  uniform,
} from "../index.js";
import { structureOf } from "./amounts.js";
import { COMONOTONIC, INDEPENDENT } from "./extremes.js";

function exactRuin(dependence) {
  const model = cramerLundberg({ premium: 3, rate: 1, claim: empirical({ values: [1, 2] }), dependence });
  return ruinProbability(model, { reserve: [0, 4], method: "exact" });
}

test.each([
  bll({ p: 0 }),
  bll({ p: constant({ value: 0 }) }),
  gaussian({ correlation: 0 }),
  gumbel({ theta: 1 }),
  partition({ concentration: 0, discount: 1 }),
  partition({ concentration: 2.5, discount: 1 }),
  partition({ partitions: [[[0]]], weights: [1] }),
  partition({
    partitions: [
      [[0], [1]],
      [[1], [0]],
    ],
    weights: [0.3, 0.7],
  }),
  partition({ partitions: [[[0], [1]], [[0, 1]]], weights: [1, 0] }),
  spectral({ points: [[1]], weights: [1] }),
  spectral({
    points: [
      [0, 1],
      [1, 0],
      [0, 1],
    ],
    weights: [0.25, 1, 0.75],
  }),
  mixture({ weights: [0.5, 0.5], parts: [independent(), partition({ concentration: 1, discount: 1 })] }),
])("%j is independence", (dependence) => {
  expect(structureOf(dependence)).toBe(INDEPENDENT);
  expect(exactRuin(dependence)).toEqual(exactRuin(independent()));
});

test.each([
  bll({ p: 1 }),
  bll({ p: discrete({ values: [0, 1], probabilities: [0, 1] }) }),
  gaussian({ correlation: 1 }),
  partition({ concentration: 0 }),
  partition({ concentration: 0, discount: 0 }),
])("%j is comonotonicity", (dependence) => {
  expect(structureOf(dependence)).toBe(COMONOTONIC);
  expect(exactRuin(dependence)).toEqual(exactRuin(comonotonic()));
});

test.each([
  discrete({ values: [1, 0], probabilities: [0.25, 0.75] }),
  discrete({ values: [0, 0.5, 1], probabilities: [0.75, 0, 0.25] }),
  empirical({ values: [0, 1, 0, 0] }),
  mixture({ weights: [0.75, 0.25], parts: [constant({ value: 0 }), constant({ value: 1 })] }),
])("bll with p = %j is a mixture of the two extremes", (p) => {
  const extremes = mixture({ weights: [0.75, 0.25], parts: [independent(), comonotonic()] });
  expect(exactRuin(bll({ p }))).toEqual(exactRuin(extremes));
  const options = { count: 7, shape: 2.5 };
  expect(tailCoefficient(bll({ p }), options)).toEqual(tailCoefficient(extremes, options));
});

test.each([partition({ partitions: [[[0, 1]]], weights: [1] }), spectral({ points: [[0.5, 0.5]], weights: [2] })])(
  "%j repeats in independent pairs, and so is not comonotonicity",
  (dependence) => {
    expect(tailCoefficient(dependence, { count: [2, 4], shape: 2 }).value).toEqual([4, 8]);
  },
);

test.each([
  bll({ p: discrete({ values: [0, 0.5, 1], probabilities: [0.4, 0.2, 0.4] }) }),
  bll({ p: mixture({ weights: [0.5, 0.5], parts: [empirical({ values: [0, 1] }), uniform({ min: 0, max: 1 })] }) }),
  partition({ concentration: 0, discount: 0.5 }),
  partition({ concentration: 0.5 }),
  partition({ partitions: [[[0], [1]], [[0, 1]]], weights: [0.9, 0.1] }),
  spectral({
    points: [
      [1, 0],
      [0, 1],
      [0.5, 0.5],
    ],
    weights: [0.5, 0.5, 1],
  }),
])("%j is neither extreme, nor a mixture of them", (dependence) => {
  expect(structureOf(dependence).comonotonicProbability).toBeUndefined();
});
