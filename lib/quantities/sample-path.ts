import { check } from "../checks/check.js";
import { amount, record, seedField } from "../checks/fields.js";
import type { Model } from "../models/index.js";
import { Random } from "../numerics/random.js";
import { noteSeed } from "../numerics/seeds.js";
import { drawPath, type SamplePath } from "../solvers/simulation/sample-path.js";
import { type NotionOptions, notionFields, type ShareOptions, shareFields, sharesFor } from "./options.js";
import { subjectOf } from "./quantity.js";

/** The options of `samplePath`. */
export interface PathOptions extends ShareOptions, NotionOptions {
  /** The initial capital: the total surplus at time 0. */
  reserve: number;
  /** The time at which the path ends. A claim exactly at it is part of the path. */
  horizon: number;
  /** The same seed gives the same path, and a longer horizon continues it. The default is 1. */
  seed?: number;
}

const optionsSchema = record({ reserve: amount, horizon: amount, seed: seedField, ...shareFields, ...notionFields });

/**
 * One random path of the surplus of any model, from time 0 to the horizon. The path goes on past ruin.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * const path = samplePath(model, { reserve: 5, horizon: 20, seed: 3 });
 * path.surplus[0]; // 5
 */
export function samplePath(model: Model, options: PathOptions): SamplePath {
  const process = subjectOf(model).forms.process();
  const { reserve, horizon, shares, notion = "transfer", seed = 1 } = check(optionsSchema, options, "options");
  const reserves = sharesFor(process, shares).map((share) => share * reserve);
  return drawPath(process, reserves, notion, horizon, new Random(noteSeed(seed)));
}
