/**
 * Several lines of business, hit by Poisson shocks (Biard's thesis, chapters 3 and 4). Each shock brings one claim to
 * each of its lines, and different shocks are independent.
 */
import { z } from "zod";
import { between, list, magnitude, record, WHEN_SOUND, wholeNumber } from "../checks/fields.js";
import { type Dependence, dependenceSchema } from "../dependence/amounts.js";
import { type Law, lawSchema } from "../distributions/index.js";

const MAX_LINES = 500;
const MAX_SHOCKS = 5000;

export interface Shock {
  rate: number;
  /** The lines that it hits, counted from 0. */
  lines: readonly number[];
  claim: Law;
  /** Ties the claims of one event. By default they are equal. */
  dependence?: Dependence;
}

export interface MultilineModel {
  kind: "multiline";
  /** Each line's income per unit of time. */
  premiums: readonly number[];
  /** The fraction of a solvent line's surplus that may cover another's deficit: the thesis's β. 0 by default. */
  transfer?: number;
  shocks: readonly Shock[];
}

const shockSchema = record({
  rate: magnitude,
  lines: list(wholeNumber(0, MAX_LINES), MAX_LINES),
  claim: lawSchema,
  dependence: dependenceSchema.optional(),
});

/** @internal */
export const multilineSchema: z.ZodType<MultilineModel> = record(
  {
    kind: z.literal("multiline"),
    premiums: list(magnitude, MAX_LINES),
    transfer: between(0, 1).optional(),
    shocks: list(shockSchema, MAX_SHOCKS),
  },
  { beta: 'It is called "transfer"', shares: "They belong beside the reserve, not in the model" },
).superRefine(({ premiums, shocks }, context) => {
  for (const [i, { lines }] of shocks.entries()) {
    const bad = lines.findIndex((line, j) => line >= premiums.length || lines.indexOf(line) < j);
    const message = `a line from 0 to ${premiums.length - 1} that the list does not already hold`;
    if (bad >= 0) context.addIssue({ code: "custom", path: ["shocks", i, "lines", bad], message });
  }
}, WHEN_SOUND);
