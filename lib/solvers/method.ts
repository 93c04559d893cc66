/**
 * How an answer is found:
 *
 * - `exact`: by a formula, a recursion or a grid, with an `error`.
 * - `asymptotic`: by a first-order formula for a large reserve, which has no error figure.
 * - `simulation`: by Monte Carlo simulation, with a `standardError`.
 */
export type Method = "exact" | "asymptotic" | "simulation";
