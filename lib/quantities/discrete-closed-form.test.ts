import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import * as any from "../../tests/support/arbitraries.js";
import { constant, discrete, discreteClosedForm, geometric, markov, markovLimit, ruinProbability } from "../index.js";

const claims = fc.oneof(
  any.decimal(0, 0.9).map((ratio) => geometric({ ratio })),
  any.decimal(0, 1).map((two) => discrete({ values: [1, 2], probabilities: [1 - two, two] })),
  fc.constantFrom(constant({ value: 1 }), constant({ value: 2 })),
);
const chains = fc.oneof(any.markov, fc.constantFrom({ kind: "independent" }, { kind: "comonotonic" }));
const example = {
  kind: "discrete",
  claimProbability: 0.3,
  claim: geometric({ ratio: 0.6 }),
  occurrence: markov({ correlation: 0.2, start: 1 }),
};

test("the closed forms agree with the recursion", () => {
  fc.assert(
    fc.property(any.discreteModel(chains), claims, fc.nat(50), (subject, claim, reserve) => {
      const model = { ...subject, claim };
      const { atZero, ratio } = discreteClosedForm(model);
      expectClose(atZero * ratio ** reserve, ruinProbability(model, { reserve }).value, 1e-11);
    }),
    { numRuns: 300 },
  );
});

test("geometric ψ(0 | 1) has the factor β/(1 - β) that the paper leaves out", () => {
  expectClose(discreteClosedForm(example).atZero, 12 / 17);
});

test("the limit is what the recursion approaches as the correlation rises to 1", () => {
  fc.assert(
    fc.property(any.discreteModel(any.markov), fc.nat(20), (model, reserve) => {
      const near = { ...model, occurrence: { ...model.occurrence, correlation: 1 - 1e-12 } };
      expectClose(ruinProbability(near, { reserve }).value, markovLimit(model), 1e-7);
    }),
  );
  expectClose(markovLimit({ ...example, occurrence: markov({ correlation: 0 }) }), 0.75);
});

test("models without a closed form are refused", () => {
  expect(() => discreteClosedForm({ ...example, claim: constant({ value: 3 }) })).toThrow(
    /geometric, or a distribution on 1 and 2/,
  );
  expect(() => markovLimit({ ...example, occurrence: { kind: "frank", theta: 1 } })).toThrow(
    /needs independent, comonotonic or Markov occurrences/,
  );
});
