/** Pareto's law of the first kind: P(X > x) = (x / min)^-shape, from `min` on. */
import { z } from "zod";
import { magnitude, record, shapeField } from "../checks/fields.js";
import { fromCumulativeHazard, HEAVY_TAIL } from "./continuous.js";
import type { DistributionFamily } from "./distribution.js";

export interface Pareto {
  kind: "pareto";
  shape: number;
  min: number;
}

export function pareto(fields: Omit<Pareto, "kind">): Pareto {
  return { kind: "pareto", ...fields };
}

/** @internal */
export const paretoFamily: DistributionFamily<Pareto> = {
  schema: () =>
    record(
      { kind: z.literal("pareto"), shape: shapeField, min: magnitude },
      { scale: 'This law starts at "min". For the Pareto law that starts at 0, use the kind "lomax"' },
    ),
  distribution: ({ shape, min }) =>
    fromCumulativeHazard({
      ...HEAVY_TAIL,
      min,
      mean: shape > 1 ? (min * shape) / (shape - 1) : Infinity,
      tailIndex: shape,
      cumulativeHazard: (x) => shape * Math.log1p((x - min) / min),
      inverseCumulativeHazard: (hazard) => min * Math.exp(hazard / shape),
      logInverseCumulativeHazard: (hazard) => Math.log(min) + hazard / shape,
    }),
};
