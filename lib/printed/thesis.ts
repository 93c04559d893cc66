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
