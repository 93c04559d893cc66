/** The geometric law on 1, 2, ...: P(X > k) = ratio^k. Heilpern writes β for the ratio. */
import { z } from "zod";
import { record } from "../checks/fields.js";
import type { Family } from "./distribution.js";

export interface Geometric {
  kind: "geometric";
  ratio: number;
}

export function geometric({ ratio }: Omit<Geometric, "kind">): Geometric {
  return { kind: "geometric", ratio };
}

const RULE = "a number from 0 up to, but not including, 1";

/** @internal */
export const geometricFamily: Family<Geometric> = {
  schema: () => record({ kind: z.literal("geometric"), ratio: z.number(RULE).min(0, RULE).lt(1, RULE) }),
  distribution: ({ ratio }) => ({
    mean: 1 / (1 - ratio),
    tail: (x) => ratio ** Math.max(0, Math.floor(x)),
    parts: () =>
      ratio > 0
        ? { atoms: [], geometrics: [{ ratio, weight: 1 }] }
        : { atoms: [{ value: 1, weight: 1 }], geometrics: [] },
  }),
};
