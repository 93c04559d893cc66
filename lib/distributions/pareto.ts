import { z } from "zod";
import { magnitude, record, shapeField } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { fromCumulativeHazard, HEAVY_TAIL } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";

/** The Pareto distribution of the first kind: P(X > x) = (x / min)^-shape for x ≥ min. */
export interface Pareto {
  /** Says which distribution this is. */
  kind: "pareto";
  /** The tail index α. The mean is finite if it is above 1, and the variance if it is above 2. */
  shape: number;
  /** The smallest value. It is positive. */
  min: number;
}

/**
 * The Pareto distribution of the first kind: P(X > x) = (x / min)^-shape for x ≥ min. For the one that starts at 0,
 * see `lomax`.
 *
 * @example
 * distribution(pareto({ shape: 2, min: 1 })).survival(10); // 0.01
 */
export function pareto(fields: Omit<Pareto, "kind">): Pareto {
  return withKind("pareto", fields);
}

/** @internal */
export const paretoFamily: DistributionFamily<Pareto> = {
  schema: () =>
    record(
      { kind: z.literal("pareto"), shape: shapeField, min: magnitude },
      {
        scale: 'This distribution starts at "min". For the Pareto distribution that starts at 0, use the kind "lomax"',
      },
    ),
  distribution: ({ shape, min }) =>
    fromCumulativeHazard({
      ...HEAVY_TAIL,
      // It is the Lomax distribution with scale `min`, shifted to start there.
      key: () => `lomax ${shape} ${min} ${min}`,
      min,
      mean: shape > 1 ? (min * shape) / (shape - 1) : Infinity,
      variance: () => (shape > 2 ? ((min / (shape - 1)) ** 2 * shape) / (shape - 2) : Infinity),
      tailIndex: shape,
      logDensity: (x) => Math.log(shape / min) - (shape + 1) * Math.log1p((x - min) / min),
      cumulativeHazard: (x) => shape * Math.log1p((x - min) / min),
      inverseCumulativeHazard: (h) => min * Math.exp(h / shape),
      logInverseCumulativeHazard: (h) => Math.log(min) + h / shape,
    }),
  rescale: (data, factor) => ({ ...data, min: data.min * factor }),
};
