/** The inner problems, whose claims are independent. Each is put to the table, as accurately as its weight in the mean needs. */
import { Decline } from "../../../checks/decline.js";
import { Refusal, TooLarge } from "../../../checks/refusal.js";
import { MAX_SECONDS } from "../../../checks/work.js";
import type { Forms } from "../../../models/forms/index.js";
import type { CurveFunction, Estimate } from "../../../numerics/estimate.js";
import type { RuinProblem } from "../../problems.js";
import type { Ask } from "../../solver.js";
import type { Conditioning } from "./conditioning.js";
import { innerSeconds } from "./cost.js";
import type { ErrorTarget, Ruin } from "./mean.js";

/** Past the first of these multiples of the limit on time, the means settle for what they have. Past the second they are refused. */
const OVERRUN = { settle: 1.5, refuse: 3 };

export class InnerProblems {
  /** The estimated time so far. A clock would make the answer depend on the machine. */
  private seconds = 0;

  constructor(
    private readonly problem: RuinProblem,
    private readonly ask: Ask,
    private readonly conditioning: Conditioning,
  ) {}

  get isSpent(): boolean {
    return this.seconds > OVERRUN.settle * MAX_SECONDS.required;
  }

  /** The cost of the whole has been judged already, so no inner solver may step aside. */
  curveOf(forms: Forms, accuracy: ErrorTarget): CurveFunction | Decline {
    return this.ask(forms, "ruin-probability", {
      ...this.problem,
      ...accuracy,
      isOptional: false,
      hasFallback: false,
      isOneOfMany: true,
    });
  }

  /** The curve is kept, and serves later reserves too unless they need a more accurate one. */
  ruinOf(forms: Forms): Ruin {
    let curve: CurveFunction | undefined;
    let asked: ErrorTarget = { tolerance: Infinity, negligible: Infinity };
    return (reserve, { tolerance, negligible }) => {
      const known = curve && valueAt(curve, reserve);
      if (known && known.error <= Math.max(tolerance * known.value, negligible)) return known;
      // A method with no tolerance, or one that has fallen short of it for reasons of its own, would do no better.
      const isLimited =
        asked.tolerance > tolerance || (asked.negligible > negligible && (known?.error ?? 0) <= 2 * asked.negligible);
      if (known && !(isLimited && curve?.tolerance)) return known;
      asked = { tolerance: Math.min(tolerance, asked.tolerance), negligible: Math.min(negligible, asked.negligible) };
      const found = this.curveOf(forms, asked);
      if (found instanceof Decline)
        throw new TooLarge(
          `at some values of the common factor, an exact solver needs ${found.needs}; use simulation with a horizon`,
        );
      this.seconds += reserve < Infinity ? innerSeconds(forms, found, this.conditioning, reserve) : 0;
      if (this.seconds > OVERRUN.refuse * MAX_SECONDS.required)
        throw new TooLarge(
          `this is too large to compute exactly: the mean over the common factors passes the limit of about ${MAX_SECONDS.required} s; ` +
            "use a larger tolerance, or fewer classes of claims with a dependence",
        );
      curve = found;
      return valueAt(curve, reserve);
    };
  }
}

function valueAt(curve: CurveFunction, reserve: number): Estimate {
  const { value, error } = curve.at(Float64Array.of(reserve));
  return { value: value[0], error: error[0] };
}

/** An extreme value of a factor can defeat an inner solver where the model itself is ordinary, so another method may still answer. */
export function asTooLarge<Result>(compute: () => Result): Result {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof Refusal) || error instanceof TooLarge) throw error;
    throw new TooLarge(`at some values of the common factor, ${error.message}`);
  }
}
