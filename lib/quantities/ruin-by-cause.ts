import { broken, check } from "../checks/check.js";
import { record, wholeNumber } from "../checks/fields.js";
import type { Model } from "../models/index.js";
import { range } from "../numerics/range.js";
import type { AnswerValues } from "../solvers/problems.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import type { Answer, ListAnswer } from "./answer.js";
import { pointsOf, shaped, valuesAt } from "./curve.js";
import {
  AT_RUIN_HINTS,
  type Extent,
  type MethodOptions,
  methodFields,
  type Reserves,
  reserveField,
} from "./options.js";
import { type Quantity, type Subject, subjectOf } from "./quantity.js";
import { solve } from "./solve.js";

/** No model has more classes of claims than its states times their shocks. */
const MAX_CAUSE = 500_000;

/** The options of `ruinByCause`. */
export interface CauseOptions<Reserve = Reserves> extends MethodOptions {
  /** The initial capital. A list gives a curve. */
  reserve: Reserve;
}

/** A request gives one value for each class at a single reserve, or else the value or the curve of one class. */
export interface CauseRequestOptions<Reserve = Reserves> extends CauseOptions<Reserve> {
  /** The class of claims, counted from 0. By default there is a value for each. A list of reserves needs it. */
  cause?: number;
}

type WithCause<Reserve> = CauseRequestOptions<Reserve> & Required<Pick<CauseRequestOptions, "cause">>;

export const ruinByCauseQuantity: Quantity<
  "ruin-by-cause",
  CauseRequestOptions,
  WithCause<Extent>,
  WithCause<readonly Extent[]> | CauseOptions<Extent>
> = {
  name: "ruin-by-cause",
  functionName: "ruinByCause",
  summary: "For each class of claims, the probability of ultimate ruin by a claim of that class",
  entries: "cause",
  fields: { reserve: reserveField, cause: wholeNumber(0, MAX_CAUSE).optional(), ...methodFields },
  hints: AT_RUIN_HINTS,
  *answer(subject, options) {
    const { reserve, cause } = options;
    const all = causesOf(subject);
    const points = pointsOf(reserve);
    if (cause === undefined ? Array.isArray(reserve) : cause >= all.length) {
      const rule = `a class of claims from 0 to ${all.length - 1}${cause === undefined ? " when reserve is a list" : ""}`;
      throw broken("cause", cause, rule);
    }
    if (cause === undefined) return yield* curvesInARow(subject, options, all, points);
    return shaped(yield* curvesInARow(subject, options, [cause], points), "reserve", reserve, points);
  },
};

function causesOf({ forms }: Subject): number[] {
  return range(0, forms.process().classes.length - 1);
}

/** The curves of these causes, one after another in one list. */
function curvesInARow(subject: Subject, options: MethodOptions, causes: number[], points: number[]): Steps<ListAnswer> {
  const { tolerance } = options;
  return solve(subject, options, {
    quantity: "ruin-by-cause",
    problem: { horizon: Infinity, tolerance },
    evaluate(curveOf): AnswerValues {
      const each = causes.map((cause) => valuesAt(curveOf(cause), points, tolerance));
      return {
        value: each.flatMap(({ value }) => value),
        error: each.flatMap(({ error }) => error),
        warnings: [...new Set(each.flatMap(({ warnings }) => warnings))],
      };
    },
  });
}

const optionsSchema = record({ reserve: reserveField, ...methodFields });

/**
 * For each class of claims, the probability that ultimate ruin comes and that a claim of that class causes it. The classes
 * are a threshold model's bands, or the shocks of a single line. It needs phase-type claims.
 *
 * @example
 * const claims = [exponential({ rate: 1 }), exponential({ rate: 1 / 3 })];
 * const model = threshold({ premium: 2, wait: exponential({ rate: 1 }), thresholds: [1], claims });
 * const [afterShortWait, afterLongWait] = ruinByCause(model, { reserve: 10 });
 * afterLongWait.value / (afterShortWait.value + afterLongWait.value); // 0.69495...
 */
export function ruinByCause(model: Model, options: CauseOptions<Extent>): Answer[];
export function ruinByCause(model: Model, options: CauseOptions<readonly Extent[]>): Answer<number[]>[];
export function ruinByCause(model: Model, options: CauseOptions): Answer<number | number[]>[] {
  const subject = subjectOf(model);
  const checked = check(optionsSchema, options, "options");
  const points = pointsOf(checked.reserve);
  const causes = causesOf(subject);
  const row = runOnThisThread(curvesInARow(subject, checked, causes, points));
  return causes.map((cause) => {
    const own = (all?: number[]): number[] => all?.slice(cause * points.length, (cause + 1) * points.length) ?? [];
    return shaped({ ...row, value: own(row.value), error: own(row.error) }, "reserve", checked.reserve, [...points]);
  });
}
