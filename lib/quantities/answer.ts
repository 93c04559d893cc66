import type { Estimator } from "../solvers/simulation/experiment.js";

/** The three routes to an answer. */
export type Method = "exact" | "asymptotic" | "simulation";

/** A result, with how it was obtained and how far off it may be. For a curve, `value` and `error` are arrays. */
export interface Answer<Value extends number | number[] = number> {
  value: Value;
  method: Method;
  /** From the exact route: an absolute figure that the true error does not exceed. */
  error?: Value;
  /** From a simulation: the standard error, and how many paths were drawn, by which estimator. */
  standardError?: Value;
  paths?: number;
  estimator?: Estimator;
  /** Whether the simulation met its tolerance, or spent its budget of paths first. */
  stopped?: "tolerance" | "budget";
  /** From a simulation that saw the event too seldom: a 95% upper bound on the true value. */
  upperBound?: Value;
  /** Present only when there is something to say. */
  warnings?: string[];
}

/** @internal An asymptotic formula has no error figure, so there `error` is left out. */
export function answerOf<Value extends number | number[]>(
  method: Method,
  value: Value,
  error: Value,
  warnings: string[],
): Answer<Value> {
  return { value, method, ...(method === "exact" && { error }), ...(warnings.length > 0 && { warnings }) };
}
