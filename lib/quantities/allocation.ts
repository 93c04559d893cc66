import { broken, check } from "../checks/check.js";
import { choice, magnitude, record } from "../checks/fields.js";
import type { MarkovModulated } from "../models/book.js";
import { type Model, modelSchema, processOf, typicalClaim } from "../models/index.js";
import { transferOf } from "../models/ruin-set.js";
import { asymptoticInRed, sharesByRule } from "../solvers/asymptotic/in-red.js";
import { leastRuin } from "../solvers/asymptotic/lines/allocation.js";
import { SIX_DIGITS } from "../solvers/exact/walk.js";
import { equalTimes } from "../solvers/optimisers/equal-times.js";
import { ROUGH } from "../solvers/optimisers/reserve-search.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import { Simulation } from "../solvers/simulation/simulation.js";
import { type Answer, answerOf, type Method } from "./answer.js";
import { choose } from "./choose.js";
import { missedTolerance } from "./curve.js";
import { checkFinite, exactLines } from "./in-red.js";
import { type NotionOptions, notionFields, sharesFor, withBook } from "./lines.js";
import { type HorizonOptions, horizonFields } from "./options.js";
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
  return runOnThisThread(allocationSteps(check(modelSchema, model, "model"), check(optionsSchema, options, "options")));
}

/** @internal */
export function allocationSteps(model: Model, options: AllocationOptions): Steps<Answer<number[]>> {
  const { reserve, criterion, method, notion = "transfer", tolerance = SIX_DIGITS } = options;
  const horizon = horizonFor(model, options);
  const equal = sharesFor(model, undefined);
  const process = processOf(model);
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

  const isIdle = horizon === 0 || process.classes.every(({ claim }) => claim.max === 0);
  if (equal.length === 1 || isIdle || (criterion === "ruin-probability" && transfer === 1)) {
    const why = isIdle ? "no claim can come" : "with full transfer only the total matters";
    const found = (): Split => ({
      shares: equal,
      warnings: equal.length > 1 ? [`${why}, so every split is optimal. The equal one is given`] : [],
    });
    // There is nothing to simulate.
    return choose({ exact: found, asymptotic: found, finish }, method === "simulation" ? "exact" : method);
  }
  const simulation = new Simulation(options);
  const sharing = { model, horizon, reserve, lines: equal.length };
  if (criterion === "ruin-probability") {
    const asymptotic = (): Split | string => withBook(model, (book) => leastRuin(book, reserve, transfer, horizon));
    return choose({ asymptotic, finish, simulation: () => simulatedByRuin(simulation, sharing, notion) }, method);
  }
  checkFinite(model, 2, horizon);
  const scale = typicalClaim(model);
  const exact = (book: MarkovModulated): Split | string => {
    const [rough, fine] = [ROUGH, tolerance / 20].map((within) => exactLines(book, 1, horizon, within));
    if (typeof rough === "string" || typeof fine === "string") return rough as string;
    return equalTimes(fine, reserve, scale, equalTimes(rough, reserve, scale));
  };
  const asymptotic = (book: MarkovModulated): Split | string => {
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
      simulation: () => simulatedByArea(simulation, sharing),
    },
    method,
  );
}
