/** The loggamma law, with actuar's names: ln X is gamma. It starts at 1, and its tail index is `ratelog`. */
import { z } from "zod";
import { record, shapeField } from "../checks/fields.js";
import { continuous, HEAVY } from "./continuous.js";
import type { Family } from "./distribution.js";
import { gammaLaw } from "./gamma.js";

export interface Loggamma {
  kind: "loggamma";
  shapelog: number;
  ratelog: number;
}

export function loggamma(fields: Omit<Loggamma, "kind">): Loggamma {
  return { kind: "loggamma", ...fields };
}

/** @internal */
export const loggammaFamily: Family<Loggamma> = {
  schema: () => record({ kind: z.literal("loggamma"), shapelog: shapeField, ratelog: shapeField }),
  distribution: ({ shapelog, ratelog }) => {
    const inner = gammaLaw(shapelog, ratelog);
    const [{ chart }] = inner.pieces;
    const log = (x: number): number => Math.log(Math.max(x, 1));
    return continuous(
      {
        ...HEAVY,
        least: 1,
        mean: ratelog > 1 ? Math.exp(-shapelog * Math.log1p(-1 / ratelog)) : Infinity,
        tailIndex: ratelog,
        tail: (x) => inner.tail(log(x)),
        head: (x) => inner.head(log(x)),
        exceeded: (p) => Math.exp(inner.exceeded(p)),
        sample: (random) => Math.exp(inner.sample(random)),
      },
      {
        ...chart,
        value: (z) => Math.exp(chart.value(z)),
        logValue: chart.value,
        coordinate: (x) => chart.coordinate(log(x)),
      },
    );
  },
};
