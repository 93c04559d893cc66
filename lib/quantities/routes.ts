/** Which route computes ruin for which model. */
import { broken } from "../checks/check.js";
import { Refusal } from "../checks/refusal.js";
import { type DiscreteRuin, discreteRuin } from "../exact/discrete/index.js";
import type { Model } from "../models/index.js";
import type { HorizonOptions } from "./options.js";

/** The relative error that recursions and closed forms are held to, unless the user sets another. */
export const NINE_DIGITS = 1e-9;

export function ruinRoute(model: Model, options: HorizonOptions): DiscreteRuin {
  const { method = "auto" } = options;
  if (method !== "auto" && method !== "exact") {
    throw new Refusal(`method is "${method}", which does not apply to a ${model.kind} model: use "exact"`);
  }
  const horizon = Number(options.horizon ?? Infinity);
  if (Math.floor(horizon) !== horizon)
    throw broken("horizon", horizon, "a whole number of periods in a discrete model");
  return discreteRuin(model, horizon);
}
