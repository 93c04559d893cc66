/** Models with several lines. */
import fc from "fast-check";
import { range, ruinProbability } from "../../lib/index.js";
import { decimal } from "./arbitraries.js";
import { pareto } from "./distributions.js";

export const total = (values) => values.reduce((a, b) => a + b, 0);

export const lines = (count, shocks, transfer = 0) => ({
  kind: "multiline",
  premiums: new Array(count).fill(9),
  transfer,
  shocks,
});

/** The thesis's Poisson shock model: one shock for each line, and one common to `commonLines`. */
export const poissonShocks = (common, own, shape, transfer, commonLines = range(0, own.length - 1)) =>
  lines(
    own.length,
    [{ rate: common, lines: commonLines }, ...own.map((rate, line) => ({ rate, lines: [line] }))]
      .filter(({ rate }) => rate > 0)
      .map((shock) => ({ ...shock, claim: pareto(shape) })),
    transfer,
  );

/** Asymptotic ruin in one unit of time, over the survival function of a Pareto distribution that starts at 1. */
export const coefficientOf = (model, shape, options = {}) =>
  ruinProbability(model, { reserve: 1e9, horizon: 1, method: "asymptotic", ...options }).value * 1e9 ** shape;

export const someShares = (count) =>
  fc
    .array(decimal(0.05, 1), { minLength: count, maxLength: count })
    .map((parts) => parts.map((part) => part / total(parts)));
