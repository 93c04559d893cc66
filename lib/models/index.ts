/** The table of models. This folder is the only one that asks for a model's `kind`: all others work on its forms. */
import type { z } from "zod";
import { oneOf } from "../checks/fields.js";
import { type DiscreteModel, discreteKind } from "./discrete.js";
import type { Forms } from "./forms/index.js";
import { type GaugeModel, gaugeKind } from "./gauge.js";
import type { ModelKind } from "./kind.js";
import { type ModulatedModel, modulatedKind } from "./modulated.js";
import { type MultilineModel, multilineKind } from "./multiline.js";
import { type RenewalModel, renewalKind } from "./renewal.js";
import { type ThresholdModel, thresholdKind } from "./threshold.js";

/**
 * An insurer's surplus process, as plain data. The constructors `cramerLundberg`, `renewal`, `threshold`, `earthquake`,
 * `flood`, `modulated`, `multiline` and `compoundBinomial` make one, and so does an object in a JSON file.
 */
export type Model = DiscreteModel | RenewalModel | ThresholdModel | GaugeModel | ModulatedModel | MultilineModel;

const kinds = {
  discrete: discreteKind,
  renewal: renewalKind,
  threshold: thresholdKind,
  earthquake: gaugeKind("earthquake", "long"),
  flood: gaugeKind("flood", "short"),
  modulated: modulatedKind,
  multiline: multilineKind,
} satisfies Record<Model["kind"], unknown> as Record<Model["kind"], ModelKind<Model>>;

/** @internal */
export const MODEL_KINDS: string[] = Object.keys(kinds);

/** @internal */
export const modelSchema: z.ZodType<Model> = oneOf(
  "kind",
  Object.fromEntries(Object.entries(kinds).map(([kind, { schema }]) => [kind, schema])),
);

/** @internal The forms of a model that has passed `modelSchema`. */
export function formsOf(model: Model): Forms {
  return kinds[model.kind].forms(model);
}
