import { asymptoticInRed, sharesByRule } from "../asymptotic/in-red.js";
import { leastRuin } from "../asymptotic/lines/allocation.js";
import { broken, check } from "../checks/check.js";
import { choice, magnitude, record } from "../checks/fields.js";
import { SIX_DIGITS } from "../exact/walk.js";
import type { Book } from "../models/book.js";
import { type Model, modelSchema, processOf, typicalClaim } from "../models/index.js";
import { transferOf } from "../models/ruin-set.js";
import { type Answer, answerOf } from "./answer.js";
import { missedTolerance } from "./curve.js";
import { equalTimes } from "./equal-times.js";
import { exactLines, finite } from "./in-red.js";
import { type NotionOptions, notionFields, sharesFor, withBook } from "./lines.js";
import { type HorizonOptions, horizonFields } from "./options.js";
import { ROUGH } from "./reserve-search.js";
import { choose, type Routes } from "./routes.js";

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
  const checked = check(modelSchema, model, "model");
  const {
    reserve,
    criterion,
    method,
    notion = "transfer",
    tolerance = SIX_DIGITS,
    ...rest
  } = check(optionsSchema, options, "options");
  const horizon = Number(rest.horizon ?? Infinity);
  const equal = sharesFor(checked, undefined);
  const transfer = transferOf(notion, processOf(checked).transfer);
  if (transfer === undefined)
    throw broken("notion", notion, '"transfer", "or" or "sum": for ruin of every line, one line should hold it all');

  const anySplit = (why?: string): Routes<Split> => {
    const found = (): Split => ({
      shares: equal,
      warnings: why ? [`${why}, so every split is optimal. The equal one is given`] : [],
    });
    return { exact: found, asymptotic: found };
  };
  const byArea = (route: (book: Book) => Split | string) => (): Split | string =>
    withBook(checked, (book) => route(finite(book, 2, horizon)));
  const routes = (): Routes<Split> => {
    if (equal.length === 1) return anySplit();
    if (horizon === 0 || processOf(checked).classes.every(({ claim }) => claim.most === 0))
      return anySplit("no claim can come");
    if (criterion === "ruin-probability") {
      if (transfer === 1) return anySplit("with full transfer only the total matters");
      return { asymptotic: () => withBook(checked, (book) => leastRuin(book, reserve, transfer, horizon)) };
    }
    return {
      exact: byArea((book) => {
        const [rough, fine] = [ROUGH, tolerance / 20].map((within) => exactLines(book, 1, horizon, within));
        if (typeof rough === "string" || typeof fine === "string") return rough as string;
        const scale = typicalClaim(checked);
        return equalTimes(fine, reserve, scale, equalTimes(rough, reserve, scale));
      }),
      asymptotic: byArea((book) => {
        const times = asymptoticInRed(book, 1, horizon);
        if (typeof times === "string") return times;
        const shares =
          sharesByRule(times, reserve, horizon) ?? equalTimes(times, reserve, typicalClaim(checked)).shares;
        return typeof shares === "string" ? shares : { shares };
      }),
    };
  };
  const { shares, errors = shares.map(() => 0), warnings = [], ...route } = choose(routes(), method);
  const worst = Math.max(...errors);
  return answerOf(
    route.method,
    shares,
    errors,
    worst > tolerance ? [...warnings, missedTolerance(worst, tolerance)] : warnings,
  );
}
