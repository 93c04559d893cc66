import { z } from "zod";
import { list, magnitude, record, WHEN_SOUND } from "../checks/fields.js";
import { noOtherFields } from "../checks/no-other-fields.js";
import { withKind } from "../checks/with-kind.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { type Arrivals, arrivalFields, arrivalHints, classesOf } from "./arrivals.js";
import { afterLongWait } from "./forms/gauge.js";
import { formsOfMarkovRenewal } from "./forms/index.js";
import { ONE_STATE, thresholdFor } from "./forms/markov-renewal.js";
import type { ModelKind } from "./kind.js";

const MAX_BANDS = 300;

/**
 * The threshold model of Albrecher, Boxma and Ivanovs. Thresholds cut the waits into bands, and the band of the wait
 * before a claim picks that claim's distribution.
 */
export interface ThresholdModel extends Arrivals {
  /** Says which model this is. */
  kind: "threshold";
  /** The waits at which a new band starts, in increasing order. A wait equal to a threshold is in the band above. */
  thresholds: readonly number[];
  /** The claim distribution of each band, so one more than there are thresholds. The first follows the shortest waits. */
  claims: readonly Law[];
}

/**
 * The threshold model of Albrecher, Boxma and Ivanovs. Thresholds cut the waits into bands, and the band of the wait
 * before a claim picks that claim's distribution.
 *
 * @example
 * // A claim has mean 1 after a wait shorter than 1, and mean 3 after a longer one.
 * const claims = [exponential({ rate: 1 }), exponential({ rate: 1 / 3 })];
 * const model = threshold({ premium: 2, wait: exponential({ rate: 1 }), thresholds: [1], claims });
 * ruinProbability(model, { reserve: 10 }); // { value: 0.34146..., ... }
 */
export function threshold(fields: Omit<ThresholdModel, "kind">): ThresholdModel {
  return withKind("threshold", fields);
}

const schema = record(
  {
    kind: z.literal("threshold"),
    ...arrivalFields,
    thresholds: z.array(magnitude, "a list of waits, in increasing order"),
    claims: list(lawSchema, MAX_BANDS),
  },
  arrivalHints,
).superRefine(({ thresholds, claims }, context) => {
  const unsorted = thresholds.findIndex((each, i) => each <= thresholds[i - 1]);
  if (unsorted >= 0) {
    const message = `above the threshold before it, which is ${thresholds[unsorted - 1]}`;
    context.addIssue({ code: "custom", path: ["thresholds", unsorted], message });
  } else if (claims.length !== thresholds.length + 1) {
    const message = `a list of ${thresholds.length + 1} distributions, one more than there are thresholds`;
    context.addIssue({ code: "custom", path: ["claims"], message });
  }
}, WHEN_SOUND);

/** @internal */
export const thresholdKind: ModelKind<ThresholdModel> = {
  schema,
  forms({ kind: _, premium, wait: law, thresholds: given, claims, dependence, ...others }) {
    noOtherFields(others);
    const wait = distributionOf(law);
    const thresholds = given.map((each) => thresholdFor(wait, each));
    const last = thresholds.at(-1);
    return formsOfMarkovRenewal({
      ...ONE_STATE,
      premium,
      wait,
      thresholds,
      classes: classesOf(claims, dependence),
      gauge: last === undefined ? undefined : afterLongWait(last),
    });
  },
};
