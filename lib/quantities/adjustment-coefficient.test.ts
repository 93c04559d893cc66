import { expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import { adjustmentCoefficient, ruinProbability } from "../index.js";

const model = {
  kind: "discrete",
  claimProbability: 0.25,
  claim: { kind: "discrete", values: [1, 2, 5], probabilities: [0.5, 0.2, 0.3] },
};

test("in discrete time the exponent solves Lundberg's equation", () => {
  const r = adjustmentCoefficient(model).value;
  expect(r).toBeGreaterThan(0.1);
  expectClose(0.75 * Math.exp(-r) + 0.25 * (0.5 + 0.2 * Math.exp(r) + 0.3 * Math.exp(4 * r)), 1);
});

test("under Markov occurrences it is the rate at which ψ falls", () => {
  const markov = { ...model, occurrence: { kind: "markov", correlation: 0.6 } };
  const [near, far] = ruinProbability(markov, { reserve: [400, 401] }).value;
  expectClose(adjustmentCoefficient(markov).value, Math.log(near / far), 1e-9);
});

test("a copula leaves no exponent", () => {
  const clayton = { ...model, occurrence: { kind: "clayton", theta: 1 } };
  expect(() => adjustmentCoefficient(clayton)).toThrow(/does not exist: .*not fall exponentially/);
});
