/** Every model, by its `kind`. */
import type { z } from "zod";
import { oneOf } from "../checks/fields.js";
import { bookOf, bookProcess } from "./book.js";
import { type DiscreteModel, discreteProcess, discreteSchema } from "./discrete.js";
import { type GaugeModel, gaugeProcess, gaugeSchema } from "./gauge.js";
import { type ModulatedModel, modulatedSchema } from "./modulated.js";
import { type MultilineModel, multilineSchema } from "./multiline.js";
import type { Process } from "./process.js";
import { type RenewalModel, renewalProcess, renewalSchema } from "./renewal.js";
import { type ThresholdModel, thresholdProcess, thresholdSchema } from "./threshold.js";

/** An insurer's surplus process, as plain data. */
export type Model = DiscreteModel | RenewalModel | ThresholdModel | GaugeModel | ModulatedModel | MultilineModel;

/** @internal */
export const modelSchema: z.ZodType<Model> = oneOf("kind", {
  discrete: discreteSchema,
  renewal: renewalSchema,
  threshold: thresholdSchema,
  earthquake: gaugeSchema("earthquake"),
  flood: gaugeSchema("flood"),
  modulated: modulatedSchema,
  multiline: multilineSchema,
});

/** @internal */
export function processOf(model: Model): Process {
  switch (model.kind) {
    case "discrete":
      return discreteProcess(model);
    case "renewal":
      return renewalProcess(model);
    case "threshold":
      return thresholdProcess(model);
    case "earthquake":
    case "flood":
      return gaugeProcess(model);
    case "modulated":
    case "multiline":
      return bookProcess(bookOf(model));
  }
}

/** @internal A positive amount on the scale of the model's claims, from which a search can start. */
export function typicalClaim(model: Model): number {
  const distributions = processOf(model).classes.map(({ claim }) => claim);
  return (
    Math.min(
      Math.max(...distributions.map((distribution) => distribution.inverseSurvival(distribution.survival(0) / 2))),
      1e100,
    ) || 1
  );
}
