import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../../../tests/support/accuracy.js";
import * as any from "../../../../tests/support/arbitraries.js";
import { printedRecursion } from "../../../../tests/support/discrete-oracles.js";
import { constant, discrete, geometric, markov, mixture, range, ruinProbability } from "../../../index.js";

const model = (claimProbability, claim, occurrence) => ({ kind: "discrete", claimProbability, claim, occurrence });
const threeSizes = discrete({ values: [1, 2, 5], probabilities: [0.5, 0.2, 0.3] });

function expectPrinted(subject, top, precision) {
  const answer = ruinProbability(subject, { reserve: range(0, top) });
  const truth = printedRecursion(subject, top, precision);
  for (const u of range(0, top)) expectHonest(pointOf(answer, u), truth[u]);
  return truth;
}

test("agrees with the printed recursions run in 100 digits", () => {
  const models = any.discreteModel(fc.oneof(any.markov, fc.constant(undefined)));
  const harmful = models.filter(({ claim }) => !claim.values?.every((value) => value === 1));
  fc.assert(
    fc.property(harmful, (subject) => void expectPrinted(subject, 30, 100)),
    { numRuns: 60 },
  );
});

test.each([
  ["independent", model(0.25, threeSizes), 2300],
  ["Markov", model(0.1, threeSizes, markov({ correlation: 0.2, start: 0 })), 2300],
  ["rare", model(1e-30, constant({ value: 7 })), 70],
])("keeps nine digits past 1e-300: %s", (_, subject, top) => {
  expect(expectPrinted(subject, top, 340).at(-1)).toBeLessThan(1e-300);
});

test.each([
  ["wide gaps between atoms", model(0.01, discrete({ values: [3, 17, 60], probabilities: [0.5, 0.25, 0.25] }))],
  ["nearly periodic ladders", model(0.05, constant({ value: 9 }), markov({ correlation: 0.999 }))],
  [
    "a rare geometric part",
    model(0.2, mixture({ weights: [1 - 1e-9, 1e-9], parts: [threeSizes, geometric({ ratio: 0.9 })] })),
  ],
])("agrees with the printed recursions for %s", (_, subject) => {
  expectPrinted(subject, 400, 60);
});

test("a thin loading reaches a reserve of a hundred million", () => {
  const q = 0.5 - 2 ** -20;
  const answer = ruinProbability(model(q, constant({ value: 2 })), { reserve: 1e8 });
  const truth = Math.exp(-(1e8 + 1) * Math.log1p((1 - 2 * q) / q));
  expectClose(answer.value, truth, 1e-11);
  expectHonest(answer, truth, 1e-6);
});

test("a claim of a billion costs no more than a small one", () => {
  // Below the claim's size, survival grows by 1/p with each unit of reserve.
  const q = 1e-10;
  const size = 1e9;
  const answer = ruinProbability(model(q, constant({ value: size })), { reserve: 1000 });
  expectHonest(answer, 1 - (1 - q * size) * Math.exp(-1001 * Math.log1p(-q)));
});

test("a probability that underflows is 0 within its error, with a warning", () => {
  const answer = ruinProbability(model(0.25, threeSizes), { reserve: 1e15 });
  expect(answer).toMatchObject({ value: 0, warnings: [expect.stringContaining("below 1e-300")] });
  expect(answer.error).toBeGreaterThan(0);
});

test.each([
  [0.3, geometric({ ratio: 0.7 })],
  [0.1, constant({ value: 10 })],
  [1 / 3, constant({ value: 3 })],
  [1, threeSizes],
])("no loading at q = %d means certain ruin, however q rounds", (q, claim) => {
  const answer = ruinProbability(model(q, claim), { reserve: [0, 1e15, Infinity] });
  expect(answer).toMatchObject({ value: [1, 1, 1], warnings: [expect.stringContaining("loading")] });
});

test("claims of 1, or no claims, never ruin", () => {
  const never = { value: 0, error: 0, method: "exact", solver: "discrete-recursion" };
  expect(ruinProbability(model(1, constant({ value: 1 })), { reserve: 0 })).toEqual(never);
  expect(ruinProbability(model(0.4, geometric({ ratio: 0 }), { kind: "comonotonic" }), { reserve: 0 })).toEqual(never);
  expect(ruinProbability(model(0, threeSizes), { reserve: 0 })).toEqual(never);
});

test("ruin rises with the correlation, and the stationary start averages the other two", () => {
  fc.assert(
    fc.property(any.discreteModel(any.markov), fc.nat(40), (subject, reserve) => {
      const { correlation } = subject.occurrence;
      const psi = (fields) => ruinProbability({ ...subject, occurrence: markov(fields) }, { reserve }).value;
      const q = subject.claimProbability;
      expectClose(psi({ correlation }), q * psi({ correlation, start: 1 }) + (1 - q) * psi({ correlation, start: 0 }));
      expect(psi({ correlation: (1 + correlation) / 2 })).toBeGreaterThanOrEqual(psi({ correlation }) * (1 - 1e-12));
    }),
  );
});
