import { describe, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import { compoundBinomial, constant, ruinProbability } from "../index.js";

/** Each copula on its diagonal: C(u, ..., u), with k arguments. */
const DIAGONALS = {
  clayton: (theta, u, k) => (k * u ** -theta - k + 1) ** (-1 / theta),
  frank: (theta, u, k) => -Math.log1p(Math.expm1(-theta * u) ** k / Math.expm1(-theta) ** (k - 1)) / theta,
  gumbel: (theta, u, k) => u ** (k ** (1 / theta)),
};

describe.each(Object.keys(DIAGONALS))("%s is the survival copula of the occurrences", (kind) => {
  const q = 0.1;
  const theta = 2.5;
  const diagonal = (k) => DIAGONALS[kind](theta, q, k);
  const model = (value) =>
    compoundBinomial({ claimProbability: q, claim: constant({ value }), occurrence: { kind, theta } });

  test.each([1, 2, 3, 8])("%d periods all have a claim with probability C(q, ..., q)", (k) => {
    // A claim of 2 lowers the surplus by 1, so ruin from k - 1 within k periods needs a claim in each.
    expectClose(ruinProbability(model(2), { reserve: k - 1, horizon: k }).value, diagonal(k), 1e-9);
  });

  test("some period has a claim with the probability that inclusion and exclusion give", () => {
    const { value } = ruinProbability(model(10), { reserve: 0, horizon: 3 });
    expectClose(value, 3 * q - 3 * diagonal(2) + diagonal(3), 1e-9);
  });
});
