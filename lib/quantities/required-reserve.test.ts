import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../../tests/support/arbitraries.js";
import { clayton, comonotonic, constant, geometric, requiredReserve, ruinProbability } from "../index.js";

const model = { kind: "discrete", claimProbability: 0.3, claim: geometric({ ratio: 0.5 }) };

test("the reserve is enough and one less is not, or else no reserve is", () => {
  const horizons = fc.constantFrom(1, 12, Infinity);
  fc.assert(
    fc.property(any.discreteModel(), any.logUniform(1e-7, 0.9), horizons, (subject, probability, horizon) => {
      const psi = (reserve) => ruinProbability(subject, { reserve, horizon }).value;
      const ask = () => requiredReserve(subject, { probability, horizon });
      if (psi(Infinity) > probability) return void expect(ask).toThrow(/no reserve is enough/);
      const { value, error } = ask();
      expect(psi(value + error)).toBeLessThanOrEqual(probability);
      if (value > 0) expect(psi(value - 1)).toBeGreaterThan(probability);
    }),
    { numRuns: 60 },
  );
});

test("inverts the closed form, down to 1e-300 and up to millions", () => {
  const invert = (q, probability) => Math.ceil(Math.log(probability / (2 * q)) / Math.log(0.5 / (1 - q))) - 1;
  for (const [q, probability] of [
    [0.3, 0.005],
    [0.3, 1e-300],
    [0.499999, 0.005],
  ]) {
    const answer = requiredReserve({ ...model, claimProbability: q }, { probability });
    expect(answer).toEqual({ value: invert(q, probability), error: 0, method: "exact", solver: "discrete-recursion" });
  }
});

test("a tie goes to the smaller reserve, and says so", () => {
  // ψ(u) = (1/4)^(u + 1).
  const answer = requiredReserve(
    { ...model, claimProbability: 0.2, claim: constant({ value: 2 }) },
    { probability: 1 / 64 },
  );
  expect(answer).toMatchObject({ value: 2, error: 1, warnings: [expect.stringContaining("3 is surely enough")] });
});

test("says why no reserve is enough", () => {
  const ask = (changes, probability) => () => requiredReserve({ ...model, ...changes }, { probability });
  expect(ask({ occurrence: clayton({ theta: 1 }) }, 0.005)).toThrow(/never falls below 0.257003/);
  expect(ask({ claimProbability: 0.6 }, 0.5)).toThrow(/no positive loading/);
  expect(ask({ occurrence: comonotonic() }, 0.29)).toThrow(/never falls below 0.3,/);
  expect(ask({ occurrence: comonotonic() }, 0.3)().value).toBe(0);
});
