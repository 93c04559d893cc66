import { expect, test } from "vitest";
import { exp } from "../../tests/support/distributions.js";
import { MODELS } from "../../tests/support/requests.js";
import {
  compoundBinomial,
  cramerLundberg,
  earthquake,
  flood,
  modulated,
  multiline,
  renewal,
  ruinProbability,
  threshold,
} from "../index.js";

const CONSTRUCTORS = { renewal, threshold, earthquake, flood, modulated, multiline, discrete: compoundBinomial };

test.each(Object.values(MODELS))("a constructor returns the plain data of a $kind model", ({ kind, ...fields }) => {
  expect(CONSTRUCTORS[kind](fields)).toStrictEqual({ kind, ...fields });
});

test("cramerLundberg is the renewal model with exponential waits", () => {
  const fields = { premium: 3, claim: exp(1), dependence: { kind: "comonotonic" } };
  expect(cramerLundberg({ ...fields, rate: 2 })).toEqual({ kind: "renewal", ...fields, wait: exp(2) });
  expect(() => cramerLundberg({ ...fields, rate: 2, wait: exp(5) })).toThrow(/wait.*left out/);
});

test("a field that no model has is refused when the model is used", () => {
  const model = cramerLundberg({ premium: 3, rate: 2, claim: exp(1), interest: 0.5 });
  expect(() => ruinProbability(model, { reserve: 1 })).toThrow(/interest/);
});
