/** What R. Biard's thesis prints: its numbers, and the formulas that go wrong. These serve only as the printed side of a comparison. */
import type { PrintedTable } from "../display/compare.js";

function values(rows: PrintedTable["rows"], erratum?: string): PrintedTable {
  return { parameters: {}, columns: ["Quantity", "Value"], rows, erratum };
}

export const firstExample: PrintedTable = values(
  [["Lower bound on the gap", "0.00227"]],
  "The thesis's own expression for the bound evaluates to the computed value. Its conclusion stands.",
);

export const secondExample: PrintedTable = values(
  [
    ["P(S(10) > 100), comonotonic", "0.00417"],
    ["P(S(10) > 100), independent", "1.0e-14"],
  ],
  "Formula (1.6) is 1 less a sum, and in doubles such a difference is mostly rounding. Its conclusion stands.",
);

/** The coefficient of the tail in formula (1.1). */
export function renewalCoefficient(meanWait: number): PrintedTable {
  return values([["Coefficient", (1 / meanWait).toFixed(4)]], "Formula (1.1) lacks the horizon t as a factor.");
}

/** Section 1.3's coefficient when P is 0 or 1, from E[P], E[N] and E[N^α]. */
export function twoAtomCoefficient(mean: number, claims: number, moment: number): PrintedTable {
  const erratum = "The printed formula weights E[N^α] by 1 − E[P], where it should be E[P].";
  return values([["Coefficient", ((1 - mean) * (claims + moment)).toFixed(4)]], erratum);
}

/** Theorem 3.3.11's C, for exponential claims of mean 1. */
export function cramerConstant(premium: number, claimRate: number): PrintedTable {
  const slope = (premium / claimRate) ** 2;
  const erratum = "The printed constant has 1 where the premium c belongs, so it holds only for c = 1.";
  return values([["C", ((1 - claimRate) / (claimRate * slope - 1)).toFixed(4)]], erratum);
}

/** Proposition 3.3.13's rate function, which is the cost of the straight path. */
export function rateFunction(areas: readonly number[], straight: (area: number) => { rate: number }): PrintedTable {
  return {
    parameters: {},
    columns: ["Area z", "J(z)"],
    rows: areas.map((area) => [area, straight(area).rate.toFixed(3)]),
    erratum:
      "The printed rate is the cost of a straight path. A path that falls early is cheaper, so it is only an upper bound.",
  };
}

/** Theorem 3.4.2's share of the safer line, for Pareto claims from 1 that come at rate 1. */
export function heavyRule(
  shapes: readonly number[],
  premiums: readonly number[],
  reserves: readonly number[],
): PrintedTable {
  const [first, second] = shapes.map(
    (alpha, i) => 1 / ((premiums[i] - alpha / (alpha - 1)) ** 2 * (alpha - 1) * (alpha - 2) * (alpha - 3) ** 2),
  );
  const share = (u: number): number => ((second / first) * u ** (shapes[0] - shapes[1])) ** (1 / (shapes[1] - 2));
  return {
    parameters: {},
    columns: ["Reserve u", "Rule"],
    rows: reserves.map((u) => [u, share(u).toPrecision(4)]),
    erratum: "Differentiating multiplies D by α − 3, and the theorem divides by it.",
  };
}

/** Theorem 3.4.7's reserve for the first line, for exponential claims that come at rate 1. It is given the right C. */
export function lightRule(
  rates: readonly number[],
  premiums: readonly number[],
  reserves: readonly number[],
): PrintedTable {
  const [r1, r2] = rates.map((rate, i) => rate - 1 / premiums[i]);
  const [m1, m2] = rates.map((rate, i) => (rate * premiums[i] - 1) ** -2);
  return {
    parameters: {},
    columns: ["Reserve u", "Rule"],
    rows: reserves.map((u) => [u, ((r2 * u + Math.log(m2 / m1)) / (r1 + r2)).toFixed(2)]),
    erratum: "The printed logarithm is upside down.",
  };
}

/** Corollary 4.3.7's coefficient. */
export function fullTransfer(commonRate: number, lines: number, shape: number): PrintedTable {
  const erratum = "The printed formula has 1 where the total rate of the shocks belongs.";
  return values([["Coefficient", (commonRate * (lines ** shape - 1) + 1).toFixed(4)]], erratum);
}

/** The first case of Proposition 4.4.7. */
export function tiedPair(common: number, [first, second, third]: readonly number[], shape: number): PrintedTable {
  const [pair, short, alone] = [2 ** shape * (common + first + second), 2 ** shape * (common + first), third].map(
    (weight) => weight ** (1 / (shape + 1)),
  );
  const shares = [pair / 2 / (pair + alone), pair / 2 / (pair + alone), alone / (short + alone)];
  return {
    parameters: {},
    columns: ["Line", "Share"],
    rows: shares.map((share, i) => [i + 1, share.toFixed(6)]),
    erratum: "The third share lacks λ₂ in its denominator, so the printed shares sum to more than 1.",
  };
}
