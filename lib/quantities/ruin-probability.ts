import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { type Model, modelSchema } from "../models/index.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import type { Answer } from "./answer.js";
import { choose, NINE_DIGITS } from "./choose.js";
import { asProbability, curveAnswer } from "./curve.js";
import { type NotionOptions, notionFields, type ShareOptions, shareFields } from "./lines.js";
import { type Extent, type HorizonOptions, horizonFields, reserveField } from "./options.js";
import { ruinFormulas, ruinQuestion } from "./routes.js";
import { simulatedCurve } from "./simulated.js";

export interface RuinOptions<Reserve = Extent | readonly Extent[]> extends HorizonOptions, ShareOptions, NotionOptions {
  /** The surplus at time 0. A list gives a curve. */
  reserve: Reserve;
}

/** @internal */
export const ruinFields = { reserve: reserveField, ...horizonFields, ...shareFields, ...notionFields };
const optionsSchema = record(ruinFields);

/** The probability that the surplus falls strictly below 0, by the horizon or ever. */
export function ruinProbability(model: Model, options: RuinOptions<Extent>): Answer;
export function ruinProbability(model: Model, options: RuinOptions<readonly Extent[]>): Answer<number[]>;
export function ruinProbability(model: Model, options: RuinOptions): Answer<number | number[]>;
export function ruinProbability(model: Model, options: RuinOptions): Answer<number | number[]> {
  return runOnThisThread(ruinSteps(check(modelSchema, model, "model"), check(optionsSchema, options, "options")));
}

/** @internal For a model and options that have been checked, as are the other steps. */
export function ruinSteps(model: Model, { reserve, ...options }: RuinOptions): Steps<Answer<number | number[]>> {
  return choose(
    {
      ...ruinFormulas(model, options),
      finish: (route) =>
        curveAnswer(asProbability(route), reserve, options.tolerance ?? route.tolerance ?? NINE_DIGITS),
      simulation: () => simulatedCurve(options, reserve, ruinQuestion(model, options), 1),
    },
    options.method,
  );
}
