/** The geometric law on 1, 2, ...: P(X > k) = ratio^k. Heilpern writes β for the ratio. */
import { z } from "zod";
import { broken } from "../checks/check.js";
import { MAX_VALUES, record } from "../checks/fields.js";
import { atomic } from "./discrete.js";
import type { Atom, DistributionFamily } from "./distribution.js";

export interface Geometric {
  kind: "geometric";
  ratio: number;
}

export function geometric({ ratio }: Omit<Geometric, "kind">): Geometric {
  return { kind: "geometric", ratio };
}

const RULE = "a number from 0 up to, but not including, 1";

/** @internal */
export const geometricFamily: DistributionFamily<Geometric> = {
  schema: () => record({ kind: z.literal("geometric"), ratio: z.number(RULE).min(0, RULE).lt(1, RULE) }),
  distribution: ({ ratio }) => {
    if (ratio === 0) return atomic([1], [1]);
    const rate = -Math.log(ratio);
    const whole = (x: number): number => Math.max(0, Math.floor(x));
    let atoms: Atom[] | undefined;
    return {
      min: 1,
      max: Infinity,
      mean: 1 / (1 - ratio),
      tailIndex: Infinity,
      abscissa: rate,
      cumulant: (r) => r - Math.log1p((-ratio * Math.expm1(r)) / (1 - ratio)),
      survival: (x) => ratio ** whole(x),
      cdf: (x) => -Math.expm1(-rate * whole(x)),
      inverseSurvival: (p) => Math.max(1, Math.ceil((-Math.log(p) / rate) * (1 - 4 * Number.EPSILON))),
      sample: (random) => Math.ceil(random.exponential() / rate),
      atoms: () => {
        // They go on until their weights underflow.
        const length = Math.ceil(720 / rate);
        if (length > MAX_VALUES)
          throw broken("the geometric law's ratio", ratio, "at most 0.999, the limit in this model");
        atoms ??= Array.from({ length }, (_, k) => ({ value: k + 1, weight: (1 - ratio) * ratio ** k }));
        return atoms;
      },
      pieces: [],
      parts: () => ({ atoms: [], geometrics: [{ ratio, weight: 1 }] }),
    };
  },
};
