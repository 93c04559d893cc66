import type { Method } from "../solvers/method.js";
import type { Estimator } from "../solvers/simulation/values.js";

/** A result, with how it was obtained and how far off it may be. For a curve, `value` and its errors are lists. */
export interface Answer<Value extends number | number[] = number> {
  /** The result. For a curve it has one entry for each point, in the order in which they were asked for. */
  value: Value;
  /** How it was found: by an exact method, by a first-order formula, or by simulation. */
  method: Method;
  /** The name of the algorithm, such as "seal" or "ladder-matrix". Every answer from ruinlab has one. */
  solver?: string;
  /** For a curve over a list of reserves: those reserves. */
  reserve?: number[];
  /** For a curve over a list of counts: those counts. */
  count?: number[];
  /** From an exact method: a cautious estimate of the largest absolute error, from rounding and discretisation. */
  error?: Value;
  /** From a simulation: the standard error. It includes an allowance for outcomes that no path has met. */
  standardError?: Value;
  /** From a simulation: how many paths the value rests on. */
  paths?: number;
  /** From a simulation: the estimator that was used. */
  estimator?: Estimator;
  /** From a simulation: whether it met its tolerance, or spent its budget of paths first. */
  stopped?: "tolerance" | "budget";
  /** From a simulation that saw the event too seldom: a 95% upper confidence bound on the true value. */
  upperBound?: Value;
  /** What a reader should know, such as a missed tolerance. It is present only when there is something to say. */
  warnings?: string[];
}

/** @internal The options that may be a list, and so give a curve. */
export const CURVE_OPTIONS = ["reserve", "count"] as const;

/** @internal An answer before it is known whether one value or a list was asked for. */
export type ListAnswer = Answer<number[]>;

/** @internal A first-order formula has no error figure, so there `error` is left out. */
export function directAnswer(
  method: Method,
  solver: string,
  { value, error, warnings }: { value: number[]; error: number[]; warnings: string[] },
): ListAnswer {
  return { value, method, solver, ...(method === "exact" && { error }), ...(warnings.length > 0 && { warnings }) };
}

/** @internal The answer with its one value taken out of each list. */
export function single(answer: ListAnswer): Answer {
  const { value, error, standardError, upperBound } = answer;
  return {
    ...(answer as Omit<ListAnswer, "value" | "error" | "standardError" | "upperBound">),
    value: value[0],
    ...(error && { error: error[0] }),
    ...(standardError && { standardError: standardError[0] }),
    ...(upperBound && { upperBound: upperBound[0] }),
  };
}

/** @internal What the entries of a list of values lie along. */
export interface AnswerAxis {
  name: string;
  points: number[];
  /** The points of a curve can be joined by a line. Lines of business and causes of ruin cannot. */
  isCurve: boolean;
}

/** @internal The points at which a curve was asked, and the name of the option that held them. */
export function curveAxisOf(answer: Answer<number | number[]>): AnswerAxis | undefined {
  const name = CURVE_OPTIONS.find((option) => Array.isArray(answer[option]));
  return name && { name, points: answer[name] as number[], isCurve: true };
}
