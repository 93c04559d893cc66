/**
 * The wait before a claim picks its law (Albrecher, Boxma and Ivanovs, "On simple ruin expressions in dependent Sparre
 * Andersen risk models"). The thresholds cut the waits into bands. A wait equal to a threshold is in the band above.
 */
import { z } from "zod";
import { list, magnitude, record, WHEN_SOUND } from "../checks/fields.js";
import { type Law, lawSchema } from "../distributions/index.js";
import { countUpTo } from "../numerics/search.js";
import type { Process } from "./process.js";
import { type Arrivals, arrivalFields, arrivalHints, arrivalProcess } from "./renewal.js";

const MAX_BANDS = 300;

export interface ThresholdModel extends Arrivals {
  kind: "threshold";
  /** In increasing order. */
  thresholds: readonly number[];
  /** One more than there are thresholds. The first follows the shortest waits. */
  claims: readonly Law[];
}

/** @internal */
export const thresholdSchema: z.ZodType<ThresholdModel> = record(
  {
    kind: z.literal("threshold"),
    ...arrivalFields,
    thresholds: z.array(magnitude, "a list of waits, in increasing order"),
    claims: list(lawSchema, MAX_BANDS),
  },
  arrivalHints,
).superRefine(({ thresholds, claims }, context) => {
  const unsorted = thresholds.findIndex((threshold, i) => threshold <= thresholds[i - 1]);
  if (unsorted >= 0) {
    const message = `above the threshold before it, which is ${thresholds[unsorted - 1]}`;
    context.addIssue({ code: "custom", path: ["thresholds", unsorted], message });
  } else if (claims.length !== thresholds.length + 1) {
    const message = `a list of ${thresholds.length + 1} laws, one more than there are thresholds`;
    context.addIssue({ code: "custom", path: ["claims"], message });
  }
}, WHEN_SOUND);

/** @internal */
export function thresholdProcess(model: ThresholdModel): Process {
  const band = (wait: number): number => countUpTo(model.thresholds, wait);
  return arrivalProcess(model, model.claims, () => band);
}
