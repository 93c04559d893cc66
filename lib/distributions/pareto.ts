/** Pareto's law of the first kind: P(X > x) = (x / min)^-shape, from `min` on. */
import { z } from "zod";
import { magnitude, record, shapeField } from "../checks/fields.js";
import { byHazard, HEAVY } from "./continuous.js";
import type { Family } from "./distribution.js";

export interface Pareto {
  kind: "pareto";
  shape: number;
  min: number;
}

export function pareto(fields: Omit<Pareto, "kind">): Pareto {
  return { kind: "pareto", ...fields };
}

/** @internal */
export const paretoFamily: Family<Pareto> = {
  schema: () =>
    record(
      { kind: z.literal("pareto"), shape: shapeField, min: magnitude },
      { scale: 'This law starts at "min". For the Pareto law that starts at 0, use the kind "lomax"' },
    ),
  distribution: ({ shape, min }) =>
    byHazard({
      ...HEAVY,
      least: min,
      mean: shape > 1 ? (min * shape) / (shape - 1) : Infinity,
      tailIndex: shape,
      hazard: (x) => shape * Math.log1p((x - min) / min),
      inverse: (hazard) => min * Math.exp(hazard / shape),
      logInverse: (hazard) => Math.log(min) + hazard / shape,
    }),
};
