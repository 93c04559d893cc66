import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { type Model, modelSchema } from "../models/index.js";
import type { Answer } from "./answer.js";
import { asProbability, curveAnswer } from "./curve.js";
import { type NotionOptions, notionFields, type ShareOptions, shareFields } from "./lines.js";
import { type Extent, type HorizonOptions, horizonFields, reserveField } from "./options.js";
import { NINE_DIGITS, ruinRoute } from "./routes.js";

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
  const checked = check(modelSchema, model, "model");
  const { reserve, ...rest } = check(optionsSchema, options, "options");
  const route = ruinRoute(checked, rest);
  return curveAnswer(asProbability(route), reserve, rest.tolerance ?? route.tolerance ?? NINE_DIGITS);
}
