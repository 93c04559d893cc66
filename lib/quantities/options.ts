/** The options that quantities share, and how they are completed for a model. */
import { z } from "zod";
import { broken } from "../checks/check.js";
import { choice, inside, listRule, seedField, weights, wholeNumber } from "../checks/fields.js";
import { lineCount, type Process } from "../models/forms/process.js";
import type { Notion } from "../models/ruin-set.js";
import { normalized } from "../numerics/sum.js";
import type { Method } from "../solvers/method.js";
import type { SimulationOptions } from "../solvers/simulation/values.js";

/** A number, 0 or more, or infinity. JSON has no infinite number, so the word "Infinity" is accepted too. */
export type Extent = number | "Infinity";

/** One reserve, or a list of them, which gives a curve. */
export type Reserves = Extent | readonly Extent[];

/** How an answer is to be found, and how accurately. */
export interface MethodOptions extends SimulationOptions {
  /** The default is `auto`: exact where an exact solver applies and the problem is not too large, and otherwise simulation. */
  method?: Method | "auto";
  /**
   * The relative error, or relative standard error, to stay within. An answer that misses it carries a warning. The
   * default is 1e-9 for recursions and matrix methods, 1e-6 for grids, 1e-4 for dependent amounts, and 0.01 for simulation.
   */
  tolerance?: number;
}

export interface HorizonOptions extends MethodOptions {
  /** How long the insurer is watched, in the model's unit of time. The default is an infinite horizon. */
  horizon?: Extent;
}

export interface ShareOptions {
  /** For several lines: each line's fraction of the reserve. They sum to 1, and the default is equal shares. */
  shares?: readonly number[];
}

export interface NotionOptions {
  /** What ruin means for several lines. The default is `transfer`, with the model's own fraction. */
  notion?: Notion;
}

export interface SolvencyOptions {
  /**
   * For several lines: a line counts as in red only while the company is solvent, which is while the total surplus of all
   * lines is positive. The time is then the indicator of Loisel (2005), and the area follows Cénac et al. (2010). Both
   * depend on how the lines move together. They are simulated, over a finite horizon. The default is false.
   */
  whileSolvent?: boolean;
}

const MAX_POINTS = 100_000;
const MAX_COUNT = 1e7;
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
    } else if (given.length === 0 || given.length > MAX_POINTS) complain(listRule(MAX_POINTS));
    else for (let i = 0; i < given.length; i++) if (!isValid(given[i])) return complain(rule, [i]);
  });
  return schema.meta({ anyOf: [items, { type: "array", items, minItems: 1, maxItems: MAX_POINTS }] });
}

/** @internal */
export const reserveField: z.ZodType<Extent | Extent[]> = oneOrMany(isExtent, EXTENT_RULE, EXTENT);

/** @internal */
export const countField: z.ZodType<number | number[]> = oneOrMany(
  (value) => typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_COUNT,
  `a whole number from 0 to the limit of ${MAX_COUNT.toLocaleString("en")}`,
  { type: "integer", minimum: 0, maximum: MAX_COUNT },
);

/** @internal */
export const methodFields = {
  method: choice(["auto", "exact", "asymptotic", "simulation"]).optional(),
  tolerance: inside(0, 1).optional(),
  seed: seedField,
  paths: wholeNumber(100, 1e12).optional(),
  estimator: choice(["plain", "asmussen-kroese", "large-source", "tilting", "ladder-heights"]).optional(),
};

/** @internal */
export const horizonFields = { horizon: extent.optional(), ...methodFields };

/** @internal */
export const shareFields = { shares: weights.optional() };

/** @internal */
export const notionFields = { notion: choice(["transfer", "or", "sum", "and", "sim"]).optional() };

/** @internal */
export const solvencyFields = { whileSolvent: z.boolean("true or false").optional() };

/** @internal */
export function horizonFor(process: Process, given: Extent = Infinity): number {
  const horizon = Number(given);
  if (horizon === 0 && process.hasZeroWaits) throw broken("horizon", 0, "positive when a wait can be 0");
  if (process.isDiscreteTime && Math.floor(horizon) !== horizon)
    throw broken("horizon", horizon, "a whole number of periods in a discrete model");
  return horizon;
}

/** @internal */
export function sharesFor(process: Process, shares?: readonly number[]): number[] {
  const lines = lineCount(process);
  if (shares && shares.length !== lines)
    throw broken("shares", shares, `a list of ${lines}, one for each line of the model`);
  return normalized(shares ?? new Array<number>(lines).fill(1));
}

/** @internal For the quantities that describe what happens at ruin. */
export const AT_RUIN_HINTS = { horizon: "This quantity belongs to ultimate ruin, and takes no horizon" };
