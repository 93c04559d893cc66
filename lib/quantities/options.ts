/** The options that quantities share. */
import { z } from "zod";
import { choice, inside, listRule } from "../checks/fields.js";
import type { Method } from "./answer.js";

/** A number, or infinity. JSON has no infinite number, so the word is accepted too. */
export type Extent = number | "Infinity";

export interface RouteOptions {
  /** `auto`, the default, is exact where there is an exact route. */
  method?: Method | "auto";
  /** The relative error to stay within. An answer that misses it carries a warning. */
  tolerance?: number;
  /** Fixes a simulation. Other routes ignore it. */
  seed?: number;
}

export interface HorizonOptions extends RouteOptions {
  /** How long the insurer is watched. Without it, for ever. */
  horizon?: Extent;
}

const MOST_RESERVES = 100_000;
const EXTENT_RULE = 'a number, 0 or more, or "Infinity"';

const extent = z.union(
  [z.number(EXTENT_RULE).min(0, EXTENT_RULE), z.literal(["Infinity", Infinity], EXTENT_RULE)],
  EXTENT_RULE,
);

/** @internal */
export const reserveField: z.ZodType<Extent | Extent[]> = z
  .custom<Extent | Extent[]>()
  .superRefine((given, context) => {
    // A plain loop, since a schema for each of 100,000 entries takes longer than the answer does.
    const isExtent = (value: unknown): boolean => (typeof value === "number" ? value >= 0 : value === "Infinity");
    const complain = (message: string, path: number[] = []): void =>
      context.addIssue({ code: "custom", message, path });
    if (!Array.isArray(given)) {
      if (!isExtent(given)) complain(`${EXTENT_RULE}, or a list of these`);
    } else if (given.length === 0 || given.length > MOST_RESERVES) complain(listRule(MOST_RESERVES));
    else for (let i = 0; i < given.length; i++) if (!isExtent(given[i])) return complain(EXTENT_RULE, [i]);
  });

/** @internal */
export const routeFields = {
  method: choice(["auto", "exact", "asymptotic", "simulation"]).optional(),
  tolerance: inside(0, 1).optional(),
  seed: z.int("a whole number").optional(),
};

/** @internal */
export const horizonFields = { horizon: extent.optional(), ...routeFields };
