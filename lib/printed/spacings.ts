/**
 * What Biard, Lefèvre, Loisel and Nagaraja's paper on Poisson spacings prints, with the table that its later version in
 * Biard's thesis adds. These serve only as the printed side of a comparison.
 */
import { Refusal } from "../checks/refusal.js";
import type { PrintedTable } from "../display/compare.js";
import { integrate } from "../numerics/quadrature.js";
import { partition, range } from "../numerics/range.js";
import { sum } from "../numerics/sum.js";

/** The printed recursion nests one integral for each claim, so its time multiplies with each. */
const MAX_CLAIMS = 4;

/** The relative tolerance of those integrals, which is far finer than the five decimals that are compared. */
const TOLERANCE = 1e-9;

function choose(n: number, k: number): number {
  return k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k;
}

/**
 * Table 1: the tail coefficient of a sum of `j` claims under four copulas. Its entries are formulas, which are
 * evaluated at each tail index in `shapes`. `p` is the parameter of the BLL copula.
 *
 * @example
 * spacings.table1(5, 0.4, [0.5, 2]).rows;
 */
export function table1(j: number, p: number, shapes: readonly number[]): PrintedTable {
  const formulas: Record<string, (alpha: number) => number> = {
    Independent: () => j,
    "Fréchet upper bound": (alpha) => j ** alpha,
    "Non-degenerate Gaussian": () => j,
    BLL: (alpha) => sum(range(0, j).map((i) => choose(j, i) * p ** i * (1 - p) ** (j - i) * (j - i + i ** alpha))),
  };
  return {
    parameters: {},
    columns: ["Copula", ...shapes.map((shape) => `α = ${shape}`)],
    rows: Object.entries(formulas).map(([name, q]) => [name, ...shapes.map((shape) => q(shape).toPrecision(6))]),
  };
}

/** The thesis's Table 2.2, transposed: the finite-time ruin probability in the earthquake model, for each run k. */
export const table22: PrintedTable = {
  parameters: { reserve: 1e6, premium: 10, claimRate: 0.1, min: 1 },
  columns: ["k", "p = 0.4", "p = 0.8", "Relative difference"],
  rows: [
    [1, "1.56e-9", "1.72e-9", "9.24e-2"],
    [2, "3.08e-10", "3.21e-10", "4.01e-2"],
    [3, "2.69e-10", "2.70e-10", "8.54e-4"],
    [4, "6.19e-11", "6.19e-11", "1.05e-6"],
  ],
  erratum:
    "At α = 3 the tail at a million is 1e-18, so the printed probabilities are far too large. " +
    "No Pareto scale explains them, since the relative differences are free of the scale and are off too.",
};

/** Proposition 5.1 as printed: P(M+ = j) given n claims. Each claim adds one more nested integral. */
function printedRecursion(n: number, k: number, t: number, tau: number, j: number): number {
  const allLong = (l: number): number => Math.max(1 - (l * tau) / t, 0) ** n;
  if (n < k) return Number(j === 0);
  if (n === k) return [1 - allLong(k), allLong(k)][j] ?? 0;
  if (j < 0 || j > Math.min(n / k, t / (k * tau))) return 0;
  const over = (from: number, to: number, f: (s: number) => number): number =>
    from < to
      ? integrate(
          f,
          partition(
            from,
            to,
            range(1, n).map((i) => t - i * tau),
          ),
          TOLERANCE,
        ).value / t
      : 0;
  const shortFirst = over(0, Math.min(tau, t), (s) => printedRecursion(n - 1, k, t - s, tau, j) * (1 - s / t) ** n);
  const longFirst = range(1, n - 1).map((l) => {
    const rest = (s: number): number => printedRecursion(n - 1 - l, k, t - s, tau, j - Math.floor(l / k));
    const integral = over(l * tau, t, (s) => (s / t) ** l * (1 - s / t) ** (n - l - 1) * rest(s));
    return (allLong(l) - allLong(l + 1)) * n * choose(n - 1, l) * integral;
  });
  return (j === Math.floor(n / k) ? allLong(n) : 0) + (1 - allLong(n)) * n * shortFirst + sum(longFirst);
}

/**
 * The distribution of the number of severe claims in the earthquake model, by Proposition 5.1 as printed. There are
 * `given` claims, at most 4, by the time `horizon`. A claim is severe after `run` waits of at least `threshold`.
 *
 * @example
 * spacings.proposition51(2, 1, 10, 2).rows;
 */
export function proposition51(given: number, run: number, horizon: number, threshold: number): PrintedTable {
  if (!(given <= MAX_CLAIMS)) throw new Refusal(`the printed recursion is limited to ${MAX_CLAIMS} claims`);
  return {
    parameters: {},
    columns: ["j", "Corrected recursion"],
    rows: range(0, Math.floor(given / run)).map((j) => [
      j,
      printedRecursion(given, run, horizon, threshold, j).toFixed(5),
    ]),
    erratum: "They come from the printed recursion, which uses an unconditional density after conditioning.",
  };
}
