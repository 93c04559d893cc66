/**
 * What S. Heilpern's "Dependent discrete risk processes" prints: its numbers, and the formulas that go wrong.
 * These serve only as the printed side of a comparison.
 */
import type { PrintedTable } from "../display/compare.js";
import { distributionOf } from "../distributions/index.js";
import type { DiscreteModel } from "../models/discrete.js";

/** Example 1: ψ(u) = 0.6 (5/6)^(u + 1) under independence, and 0.2 under strict dependence. */
export const example1: PrintedTable = {
  parameters: { claimProbability: 0.2, ratio: 2 / 3 },
  resolution: 1e-9,
  columns: ["Quantity", "Value"],
  rows: [
    ["Independent: factor", "0.6"],
    ["Independent: base", "5/6"],
    ["Strictly dependent", "0.2"],
  ],
};

/** Table 1: the ultimate ruin probability with Clayton occurrences and geometric claims. */
export const table1: PrintedTable = {
  parameters: { claimProbability: 0.3, ratio: 0.5 },
  resolution: 1e-5,
  columns: ["u", "independent", "α = 0.1", "α = 1", "α = 2", "α = 4", "strict"],
  rows: [
    [0, "0.42857", "0.45766", "0.42055", "0.38448", "0.35064", "0.3"],
    [1, "0.30612", "0.36106", "0.38117", "0.36161", "0.33939", "0.3"],
    [2, "0.21866", "0.29190", "0.35435", "0.34607", "0.33170", "0.3"],
    [3, "0.15618", "0.24166", "0.33557", "0.33521", "0.32629", "0.3"],
    [4, "0.11156", "0.20462", "0.32206", "0.32739", "0.32236", "0.3"],
    [5, "0.07969", "0.17689", "0.31208", "0.32161", "0.31944", "0.3"],
    [6, "0.05692", "0.15583", "0.30452", "0.31722", "0.31721", "0.3"],
    [7, "0.04066", "0.13959", "0.29866", "0.31380", "0.31546", "0.3"],
    [8, "0.02904", "0.12689", "0.29401", "0.31109", "0.31407", "0.3"],
    [9, "0.02074", "0.11682", "0.29026", "0.30889", "0.31293", "0.3"],
    [10, "0.01482", "0.10872", "0.28718", "0.30708", "0.31199", "0.3"],
    [15, "0.00275", "0.08515", "0.27755", "0.30137", "0.30900", "0.3"],
    [20, "0.00051", "0.07443", "0.27255", "0.29837", "0.30741", "0.3"],
    [25, "0.00010", "0.06853", "0.26951", "0.29652", "0.30643", "0.3"],
    [30, "0.00002", "0.06486", "0.26746", "0.29528", "0.30576", "0.3"],
    [Infinity, "0.00000", "0.04961", "0.25700", "0.28882", "0.30227", "0.3"],
  ],
};

/** The highest point of Figure 3, as the text of Example 2 gives it. */
export const maximum: PrintedTable = {
  parameters: table1.parameters,
  columns: ["Quantity", "Value"],
  rows: [
    ["α", "7.064"],
    ["Kendall's τ", "0.779"],
    ["ψ(∞)", "0.30435"],
  ],
};

/**
 * Table 2: the ultimate ruin probability with Markov occurrences and geometric claims. The copy transcribed here lacks
 * π = 0.8 from u = 20 on.
 */
export const table2: PrintedTable = {
  parameters: { claimProbability: 0.3, ratio: 0.6 },
  resolution: 1e-5,
  columns: ["u", "π = 0", "π = 0.2", "π = 0.5", "π = 0.8"],
  rows: [
    [0, "0.64286", "0.66176", "0.69231", "0.72581"],
    [1, "0.55102", "0.58391", "0.63905", "0.70239"],
    [2, "0.47230", "0.51521", "0.58990", "0.67974"],
    [3, "0.40483", "0.45460", "0.54452", "0.65781"],
    [4, "0.34700", "0.40112", "0.50263", "0.63659"],
    [5, "0.29743", "0.35393", "0.46397", "0.61605"],
    [6, "0.25494", "0.31229", "0.42828", "0.59618"],
    [7, "0.21852", "0.27555", "0.39533", "0.57695"],
    [8, "0.18730", "0.24313", "0.36492", "0.55834"],
    [9, "0.16054", "0.21453", "0.33685", "0.54033"],
    [10, "0.13761", "0.18929", "0.31094", "0.52290"],
    [15, "0.06367", "0.10124", "0.20839", "0.44383"],
    [20, "0.02946", "0.05414", "0.13966", null],
    [25, "0.01363", "0.02896", "0.09359", null],
    [30, "0.00631", "0.01549", "0.06272", null],
    [35, "0.00292", "0.00828", "0.04204", null],
    [40, "0.00135", "0.00443", "0.02817", null],
    [45, "0.00062", "0.00237", "0.01888", null],
    [50, "0.00029", "0.00127", "0.01265", null],
    [60, "6.18E-05", "0.00036", "0.00568", null],
    [70, "1.32E-05", "0.00010", "0.00255", null],
    [80, "2.83E-06", "2.97E-05", "0.00115", null],
    [90, "6.07E-07", "8.48E-06", "0.00051", null],
    [100, "1.3E-07", "2.43E-06", "0.00023", null],
  ],
};

/** Example 3: the ruin probability as the correlation π tends to 1, and at π = 1 itself. */
export const limits: PrintedTable = {
  parameters: table2.parameters,
  resolution: 1e-9,
  columns: ["Case", "ψ(u)"],
  rows: [
    ["π → 1", "0.75"],
    ["π = 1", "0.3"],
  ],
};

/**
 * Section 6's formula for ψ(0 | 1), the ruin probability with no capital just after a claim. It is evaluated as
 * printed, for geometric claims, at each of the Markov chain's `correlations` π.
 *
 * @example
 * heilpern.afterClaim({ claimProbability: 0.3, ratio: 0.6 }, [0, 0.2]).rows;
 */
export function afterClaim(
  parameters: {
    /** q, the probability that a period has a claim. */
    claimProbability: number;
    /** β, the ratio of the geometric claims, whose mean is 1 / (1 − β). */
    ratio: number;
  },
  correlations: readonly number[],
): PrintedTable {
  const { claimProbability: q, ratio } = parameters;
  const p = 1 - q;
  return {
    parameters,
    columns: ["π", "ψ(0 | 1)"],
    rows: correlations.map((pi) => [pi, ((q + pi * (p - ratio)) / (p + pi * (ratio - p))).toFixed(6)]),
    erratum: "They come from the printed formula, which lacks a factor β/(1 − β).",
  };
}

/**
 * The ultimate ruin probability at u = 0 to `top`, by section 3's recursion for independent occurrences. The formula is
 * right, but it subtracts nearly equal numbers, so values below about 1e-16 are only rounding error.
 *
 * @example
 * const model: DiscreteModel = { kind: "discrete", claimProbability: 0.3, claim: geometric({ ratio: 0.5 }) };
 * heilpern.recursion(model, 10)[10]; // 0.014816...
 */
export function recursion({ claimProbability: q, claim }: DiscreteModel, top: number): number[] {
  const severity = distributionOf(claim);
  const survivals = Array.from({ length: top + 1 }, (_, k) => severity.survival(k));
  const psi = [(q / (1 - q)) * (severity.mean - 1)];
  for (let u = 1; u <= top; u++) {
    let saved = 0;
    for (let k = 1; k <= u; k++) saved += survivals[k] * (1 - psi[u - k]);
    psi.push(psi[0] - (q / (1 - q)) * saved);
  }
  return psi;
}
