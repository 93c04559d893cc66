/** Every model, by its `kind`. */
import type { z } from "zod";
import { oneOf } from "../checks/fields.js";
import { distributionOf } from "../distributions/index.js";
import { type DiscreteModel, discreteProcess, discreteSchema } from "./discrete.js";
import type { Process } from "./process.js";
import { type RenewalModel, renewalProcess, renewalSchema } from "./renewal.js";
import { type ThresholdModel, thresholdProcess, thresholdSchema } from "./threshold.js";

/** An insurer's surplus process, as plain data. */
export type Model = DiscreteModel | RenewalModel | ThresholdModel;

/** @internal */
export const modelSchema: z.ZodType<Model> = oneOf("kind", {
  discrete: discreteSchema,
  renewal: renewalSchema,
  threshold: thresholdSchema,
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
  }
}

/** @internal A positive amount on the scale of the model's claims, from which a search can start. */
export function typicalClaim(model: Model): number {
  const laws = (model.kind === "threshold" ? model.claims : [model.claim]).map(distributionOf);
  return Math.min(Math.max(...laws.map((law) => law.exceeded(law.tail(0) / 2))), 1e100) || 1;
}
