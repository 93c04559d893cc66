/**
 * What R. Biard's thesis prints: its numbers, and the formulas that go wrong. These serve only as the printed side of a
 * comparison.
 */
import type { PrintedTable } from "../display/compare.js";

function values(rows: PrintedTable["rows"], erratum?: string): PrintedTable {
  return { parameters: {}, columns: ["Quantity", "Value"], rows, erratum };
}

/** Section 1.2, example (i): the lower bound on the gap between ruin with independent and with comonotonic claims. */
export const firstExample: PrintedTable = values(
  [["Lower bound on the gap", "0.00227"]],
  "The thesis's own expression for the bound evaluates to the computed value. Its conclusion stands.",
);

/** Section 1.2, example (ii): the probability that the aggregate claims by time 10 exceed 100. */
export const secondExample: PrintedTable = values(
  [
    ["P(S(10) > 100), comonotonic", "0.00417"],
    ["P(S(10) > 100), independent", "1.0e-14"],
  ],
  "Formula (1.6) is 1 less a sum, and in doubles such a difference is mostly rounding. Its conclusion stands.",
);

/**
 * Formula (1.1)'s coefficient of the claims' survival function, for independent claims with this mean inter-claim time.
 *
 * @example
 * thesis.renewalCoefficient(1).rows;
 */
export function renewalCoefficient(meanWait: number): PrintedTable {
  return values([["Coefficient", (1 / meanWait).toFixed(4)]], "Formula (1.1) lacks the horizon t as a factor.");
}

/**
 * Section 1.3's coefficient when the random share P of equal claims is 0 or 1. `mean` is E[P], `claims` is the expected
 * number of claims E[N], and `moment` is E[N^α].
 *
 * @example
 * thesis.twoAtomCoefficient(0.3, 10, 1310).rows;
 */
export function twoAtomCoefficient(mean: number, claims: number, moment: number): PrintedTable {
  const erratum = "The printed formula weights E[N^α] by 1 − E[P], where it should be E[P].";
  return values([["Coefficient", ((1 - mean) * (claims + moment)).toFixed(4)]], erratum);
}

/**
 * Cramér's constant C as Theorem 3.3.11 prints it, for exponential claims of mean 1. The premium and the claim rate are
 * per unit of time.
 *
 * @example
 * thesis.cramerConstant(1.25, 1).rows;
 */
export function cramerConstant(premium: number, claimRate: number): PrintedTable {
  const slope = (premium / claimRate) ** 2;
  const erratum = "The printed constant has 1 where the premium c belongs, so it holds only for c = 1.";
  return values([["C", ((1 - claimRate) / (claimRate * slope - 1)).toFixed(4)]], erratum);
}

/**
 * Proposition 3.3.13's large-deviation rate function at each of the `areas` in red. It is the cost of a straight path,
 * which `straight` gives.
 *
 * @example
 * const wait = exponential({ rate: 1 });
 * const model: RenewalModel = { kind: "renewal", premium: 1.5, wait, claim: constant({ value: 1 }) };
 * thesis.rateFunction([0.1, 0.5], largeDeviations(model, { horizon: 1 }).straightPath).rows;
 */
export function rateFunction(
  areas: readonly number[],
  straight: (area: number) => {
    /** The cost of the straight path that encloses this area. */
    rate: number;
  },
): PrintedTable {
  return {
    parameters: {},
    columns: ["Area z", "J(z)"],
    rows: areas.map((area) => [area, straight(area).rate.toFixed(3)]),
    erratum:
      "The printed rate is the cost of a straight path. A path that falls early is cheaper, so it is only an upper bound.",
  };
}

/**
 * Theorem 3.4.2's share of the capital for the safer of two lines, at each total in `reserves`. Each line has Pareto
 * claims with minimum 1 that come at rate 1. `shapes` and `premiums` list the line with the heavier tail first.
 *
 * @example
 * thesis.heavyRule([4, 6], [2, 1.6], [100, 1e6]).rows;
 */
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

/**
 * Theorem 3.4.7's capital for the first of two lines, at each total in `reserves`. Each line has exponential claims, of
 * mean 1 / rate, that come at rate 1. It uses the right Cramér constant, so that only this theorem's own error shows.
 *
 * @example
 * thesis.lightRule([1, 2], [1.25, 0.9], [20, 40]).rows;
 */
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

/**
 * Corollary 4.3.7's coefficient when all surplus may move between the lines. Common shocks hit all the `lines` at
 * `commonRate`, and the claims have the tail index `shape`.
 *
 * @example
 * thesis.fullTransfer(0.5, 3, 2).rows;
 */
export function fullTransfer(commonRate: number, lines: number, shape: number): PrintedTable {
  const erratum = "The printed formula has 1 where the total rate of the shocks belongs.";
  return values([["Coefficient", (commonRate * (lines ** shape - 1) + 1).toFixed(4)]], erratum);
}

/**
 * The best shares of three lines in the first case of Proposition 4.4.7. Shocks hit the first two at the rate `common`,
 * the list gives each line's own claim rate, and the claims have the tail index `shape`.
 *
 * @example
 * thesis.tiedPair(0.5, [0.3, 0.2, 0.6], 2).rows;
 */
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
