import { check } from "../checks/check.js";
import { amount, record } from "../checks/fields.js";
import { type Model, modelSchema, processOf } from "../models/index.js";
import { Random } from "../numerics/random.js";
import { noteSeed } from "../numerics/seeds.js";
import { drawPath, type SamplePath } from "../solvers/simulation/sample-path.js";
import { type NotionOptions, notionFields, type ShareOptions, shareFields, sharesFor } from "./lines.js";
import { routeFields } from "./options.js";

export interface PathOptions extends ShareOptions, NotionOptions {
  reserve: number;
  horizon: number;
  /** The same seed gives the same path, and a longer horizon continues it. 1 by default. */
  seed?: number;
}

const optionsSchema = record({
  reserve: amount,
  horizon: amount,
  seed: routeFields.seed,
  ...shareFields,
  ...notionFields,
});

/** One random path of the surplus, from time 0 to the horizon. */
export function samplePath(model: Model, options: PathOptions): SamplePath {
  const checked = check(modelSchema, model, "model");
  const { reserve, horizon, shares, notion = "transfer", seed = 1 } = check(optionsSchema, options, "options");
  const reserves = sharesFor(checked, shares).map((share) => share * reserve);
  return drawPath(processOf(checked), reserves, notion, horizon, new Random(noteSeed(seed)));
}
