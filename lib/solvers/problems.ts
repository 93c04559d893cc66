/** What each quantity asks of a solver, and what it gets back. A problem holds the options, checked and completed. */
import type { WorkLimit } from "../checks/work.js";
import type { Notion } from "../models/ruin-set.js";
import type { CurveFunction } from "../numerics/estimate.js";

/** The relative error that recursions, matrix methods and closed forms are held to, unless the user sets another. */
export const NINE_DIGITS = 1e-9;

/** The relative error that a grid is refined to, unless the user sets another. */
export const SIX_DIGITS = 1e-6;

/** 1 for the time in red, and 2 for the area in red. As functions of the reserve, each is minus the slope of the next. */
export type RedOrder = 1 | 2;

export interface Problem {
  /** `Infinity` for an infinite-time quantity. */
  horizon: number;
  /** The relative error that the user asked for, if any. */
  tolerance?: number;
  /** Simulation gets a turn if the exact solvers step aside, so one that expects to miss the tolerance should. */
  hasFallback?: boolean;
  /** Simulation would soon reach the tolerance too, so an exact solver that expects to take more than a few seconds should step aside. */
  isOptional?: boolean;
}

interface SharedProblem extends Problem {
  /** Each line's fraction of the reserve. */
  shares: readonly number[];
}

export interface SolvencyProblem {
  /**
   * A line counts as in red only while the total surplus of all lines is positive. A direct solver is never given such a
   * problem unless it says that it `servesWhileSolvent`.
   */
  whileSolvent?: boolean;
}

export interface RedProblem extends SharedProblem, SolvencyProblem {}

export interface RuinProblem extends SharedProblem {
  notion: Notion;
  /** A solver that poses many inner problems has them share one limit on their work. */
  work?: WorkLimit;
  /** It may also say that a probability below this can come back as 0, with this as its error. */
  negligible?: number;
  /** And that the value is one term of a mean, which may miss its tolerance a little where meeting it would be slow. */
  isOneOfMany?: boolean;
}

export interface ReserveProblem extends RuinProblem {
  /** The largest acceptable probability of ruin. */
  probability: number;
  /** A positive amount on the scale of the claims, from which a search can start. */
  scale: number;
  /** A reserve that the answer is likely to be near, or 0 if none is known. */
  guess: number;
  /** Only whole reserves matter, as in discrete time. */
  isWhole: boolean;
}

export interface AllocationProblem extends Problem, SolvencyProblem {
  /** The total to share out. */
  reserve: number;
  criterion: "ruin-probability" | "time-in-red" | "area-in-red";
  /** It is `transfer`, `or` or `sum`. */
  notion: Notion;
  scale: number;
}

export interface CountProblem extends Problem {
  /** The number of claims of both kinds by the horizon, where that is known. */
  given?: number;
  /** One of the paper's own two methods, if it was asked for. */
  by?: "formulas" | "recursion";
}

export interface TransformProblem extends Problem {
  /** The rates at which the time of ruin and the deficit are discounted. */
  discount: number;
  deficitDiscount: number;
}

/** A penalty at ruin, and the points at which it has a jump or a kink, as far as they are known. */
export interface PenaltyFunction {
  at(surplus: number, deficit: number): number;
  /** Whether it depends on the surplus just before ruin. */
  usesSurplus: boolean;
  /** In the deficit, in the surplus, and in their sum, which is the claim that causes ruin. */
  breaks: Record<"deficit" | "surplus" | "claim", number[]>;
}

export interface PenaltyProblem extends Problem {
  discount: number;
  /** Without it the penalty is 1. */
  penalty?: PenaltyFunction;
}

export interface Problems {
  "ruin-probability": RuinProblem;
  "required-reserve": ReserveProblem;
  "adjustment-coefficient": Problem;
  "time-in-red": RedProblem;
  "area-in-red": RedProblem;
  "severe-count": CountProblem;
  allocation: AllocationProblem;
  "ruin-by-cause": Problem;
  "ruin-transform": TransformProblem;
  "gerber-shiu": PenaltyProblem;
}

export type QuantityName = keyof Problems;

/** The numbers of an answer. A formula with no error figure leaves the errors at 0. */
export interface AnswerValues {
  value: number[];
  error: number[];
  warnings: string[];
}

/** A solution computes nothing much until it is called, so that the table can cheaply find out who would serve. */
export interface Solutions extends Record<QuantityName, unknown> {
  "ruin-probability": CurveFunction;
  "required-reserve": () => AnswerValues;
  "adjustment-coefficient": () => AnswerValues;
  "time-in-red": CurveFunction;
  "area-in-red": CurveFunction;
  "severe-count": CurveFunction;
  allocation: () => AnswerValues;
  /** For each of the model's classes of claims, by its number, the probability that it causes ruin. */
  "ruin-by-cause": (cause: number) => CurveFunction;
  "ruin-transform": CurveFunction;
  "gerber-shiu": CurveFunction;
}

/** The warning for an answer whose relative error is `reached`, or none if that is within the tolerance. */
export function toleranceWarnings(reached: number, tolerance: number): string[] {
  if (!(reached > tolerance)) return [];
  const size = reached < Infinity ? `may reach ${reached.toExponential(1)}` : "is unbounded";
  return [
    `the relative error ${size}, which is more than ${tolerance}: at these parameters, the method allows no better`,
  ];
}
