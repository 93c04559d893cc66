/**
 * O. Thorin and N. Wikstad's 1973 values for unit exponential claims and λ = 1, as the tests of the R package `ruin`
 * quote them. They serve only as the printed side of a comparison.
 */
import type { PrintedTable } from "../display/compare.js";

/**
 * Two finite-time ruin probabilities ψ(u, T) for each premium, with exponential claims of mean 1 that come at rate 1.
 */
export const finiteHorizon: PrintedTable = {
  parameters: {},
  trust: 1e-4,
  columns: ["Premium c", "ψ(0, 100)", "ψ(100, 1000)"],
  rows: [
    [0.9, ".97908", ".57207"],
    [0.95, ".96398", ".18715"],
    [1, ".94360", ".02749"],
    [1.05, ".91852", ".00186"],
    [1.1, ".88997", ".00007"],
  ],
};
