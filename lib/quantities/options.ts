/** The options that quantities share. */
import { z } from "zod";
import { choice, inside, listRule, wholeNumber } from "../checks/fields.js";
import type { SimulationOptions } from "../solvers/simulation/simulation.js";
import type { Method } from "./answer.js";

/** A number, or infinity. JSON has no infinite number, so the word is accepted too. */
export type Extent = number | "Infinity";

export interface RouteOptions extends SimulationOptions {
  /** `auto`, the default, is exact where there is an exact route, and simulation elsewhere. */
  method?: Method | "auto";
  /** The relative error, or standard error, to stay within. An answer that misses it carries a warning. */
  tolerance?: number;
}

export interface HorizonOptions extends RouteOptions {
  /** How long the insurer is watched. Without it, for ever. */
  horizon?: Extent;
}

const MAX_RESERVES = 100_000;
const EXTENT_RULE = 'a number, 0 or more, or "Infinity"';

/** What the checks below accept, in JSON Schema's terms. */
const EXTENT = { anyOf: [{ type: "number", minimum: 0 }, { const: "Infinity" }] };

const isExtent = (value: unknown): boolean => (typeof value === "number" ? value >= 0 : value === "Infinity");
const extent = z.custom<Extent>(isExtent, EXTENT_RULE).meta(EXTENT);

/** One value, or a list. A plain loop checks it, since a schema for each of 100,000 entries takes longer than the answer. */
function oneOrMany<Item>(isValid: (value: unknown) => boolean, rule: string, items: object): z.ZodType<Item | Item[]> {
  const schema = z.custom<Item | Item[]>().superRefine((given, context) => {
    const complain = (message: string, path: number[] = []): void =>
      context.addIssue({ code: "custom", message, path });
    if (!Array.isArray(given)) {
      if (!isValid(given)) complain(`${rule}, or a list of these`);
    } else if (given.length === 0 || given.length > MAX_RESERVES) complain(listRule(MAX_RESERVES));
    else for (let i = 0; i < given.length; i++) if (!isValid(given[i])) return complain(rule, [i]);
  });
  return schema.meta({ anyOf: [items, { type: "array", items, minItems: 1, maxItems: MAX_RESERVES }] });
}

/** @internal */
export const reserveField: z.ZodType<Extent | Extent[]> = oneOrMany(isExtent, EXTENT_RULE, EXTENT);

/** @internal */
export const countField: z.ZodType<number | number[]> = oneOrMany(
  (value) => typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= 1e7,
  "a whole number from 0 to the limit of 10,000,000",
  { type: "integer", minimum: 0, maximum: 1e7 },
);

/** @internal */
export const routeFields = {
  method: choice(["auto", "exact", "asymptotic", "simulation"]).optional(),
  tolerance: inside(0, 1).optional(),
  seed: z.int("a whole number").optional(),
  paths: wholeNumber(100, 1e12).optional(),
  estimator: choice(["plain", "asmussen-kroese", "large-source", "tilting", "ladder-heights"]).optional(),
};

/** @internal */
export const horizonFields = { horizon: extent.optional(), ...routeFields };
