import { asymptoticInRed, sharesByRule } from "../asymptotic/in-red.js";
import { leastRuin } from "../asymptotic/lines/allocation.js";
import { broken, check } from "../checks/check.js";
import { choice, magnitude, record } from "../checks/fields.js";
import { SIX_DIGITS } from "../exact/walk.js";
import type { Book } from "../models/book.js";
import { type Model, modelSchema, processOf, typicalClaim } from "../models/index.js";
import { transferOf } from "../models/ruin-set.js";
import { type Steps, settle } from "../simulation/rounds.js";
import { Study } from "../simulation/study.js";
import { type Answer, answerOf, type Method } from "./answer.js";
import { choose } from "./choose.js";
import { missedTolerance } from "./curve.js";
import { equalTimes } from "./equal-times.js";
import { checkFinite, exactLines } from "./in-red.js";
import { type NotionOptions, notionFields, sharesFor, withBook } from "./lines.js";
import { type HorizonOptions, horizonFields } from "./options.js";
import { ROUGH } from "./reserve-search.js";
import { horizonFor } from "./routes.js";
import { simulatedByArea, simulatedByRuin } from "./simulated-allocation.js";

export interface AllocationOptions extends HorizonOptions, NotionOptions {
  /** The total to share out. */
  reserve: number;
  /** What to make as small as possible. */
  criterion: "ruin-probability" | "area-in-red";
}

/** @internal */
export const allocationFields = {
  reserve: magnitude,
  criterion: choice(["ruin-probability", "area-in-red"]),
  ...horizonFields,
  ...notionFields,
};
const optionsSchema = record(allocationFields, { shares: "The shares are what this finds" });

interface Split {
  shares: number[];
  errors?: number[];
  warnings?: string[];
}

/** The best shares of the reserve, one for each line. They sum to 1, and `tolerance` is relative to that whole. */
export function allocation(model: Model, options: AllocationOptions): Answer<number[]> {
  return settle(allocationSteps(check(modelSchema, model, "model"), check(optionsSchema, options, "options")));
}

/** @internal */
export function allocationSteps(model: Model, options: AllocationOptions): Steps<Answer<number[]>> {
  const { reserve, criterion, method, notion = "transfer", tolerance = SIX_DIGITS } = options;
  const [horizon, equal, process] = [horizonFor(model, options), sharesFor(model, undefined), processOf(model)];
  const transfer = transferOf(notion, process.transfer);
  if (transfer === undefined)
    throw broken("notion", notion, '"transfer", "or" or "sum": for ruin of every line, one line should hold it all');
  const finish = ({
    shares,
    errors = shares.map(() => 0),
    warnings = [],
    ...route
  }: Split & { method: Method }): Answer<number[]> => {
    const worst = Math.max(...errors);
    return answerOf(
      route.method,
      shares,
      errors,
      worst > tolerance ? [...warnings, missedTolerance(worst, tolerance)] : warnings,
    );
  };

  const isIdle = horizon === 0 || process.classes.every(({ claim }) => claim.most === 0);
  if (equal.length === 1 || isIdle || (criterion === "ruin-probability" && transfer === 1)) {
    const why = isIdle ? "no claim can come" : "with full transfer only the total matters";
    const found = (): Split => ({
      shares: equal,
      warnings: equal.length > 1 ? [`${why}, so every split is optimal. The equal one is given`] : [],
    });
    // There is nothing to simulate.
    return choose({ exact: found, asymptotic: found, finish }, method === "simulation" ? "exact" : method);
  }
  const [study, sharing] = [new Study(options), { model, horizon, reserve, lines: equal.length }];
  if (criterion === "ruin-probability") {
    const asymptotic = (): Split | string => withBook(model, (book) => leastRuin(book, reserve, transfer, horizon));
    return choose({ asymptotic, finish, simulation: () => simulatedByRuin(study, sharing, notion) }, method);
  }
  checkFinite(model, 2, horizon);
  const scale = typicalClaim(model);
  const exact = (book: Book): Split | string => {
    const [rough, fine] = [ROUGH, tolerance / 20].map((within) => exactLines(book, 1, horizon, within));
    if (typeof rough === "string" || typeof fine === "string") return rough as string;
    return equalTimes(fine, reserve, scale, equalTimes(rough, reserve, scale));
  };
  const asymptotic = (book: Book): Split | string => {
    const times = asymptoticInRed(book, 1, horizon);
    if (typeof times === "string") return times;
    const shares = sharesByRule(times, reserve, horizon) ?? equalTimes(times, reserve, scale).shares;
    return typeof shares === "string" ? shares : { shares };
  };
  return choose(
    {
      exact: () => withBook(model, exact),
      asymptotic: () => withBook(model, asymptotic),
      finish,
      simulation: () => simulatedByArea(study, sharing),
    },
    method,
  );
}
