import { z } from "zod";
import { between, list, magnitude, record, WHEN_SOUND, wholeNumber } from "../checks/fields.js";
import { noOtherFields } from "../checks/no-other-fields.js";
import { withKind } from "../checks/with-kind.js";
import { type Dependence, dependenceSchema, structureOf } from "../dependence/amounts.js";
import { comonotonic, INDEPENDENT } from "../dependence/extremes.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { CONSTANT_ENVIRONMENT } from "./environment.js";
import { formsOfMarkovModulated } from "./forms/index.js";
import type { Stream } from "./forms/markov-modulated.js";
import type { ModelKind } from "./kind.js";

const MAX_LINES = 500;
const MAX_SHOCKS = 5000;

/** A Poisson stream of events, each of which brings one claim to each of some lines. */
export interface Shock {
  /** The expected number of events per unit of time. */
  rate: number;
  /** The lines that each event hits, counted from 0. */
  lines: readonly number[];
  /** The distribution of the claim on each of those lines. */
  claim: Law;
  /** The dependence among the claims of one event. The default is comonotonic, which makes them equal. */
  dependence?: Dependence;
}

/** Several lines of business, hit by independent Poisson shocks (Biard's thesis, chapters 3 and 4). */
export interface MultilineModel {
  /** Says which model this is. */
  kind: "multiline";
  /** Each line's premium income per unit of time. */
  premiums: readonly number[];
  /** The fraction of a solvent line's surplus that may cover another's deficit: the thesis's β. The default is 0. */
  transfer?: number;
  /** The sources of claims. A shock that hits several lines makes them dependent. */
  shocks: readonly Shock[];
}

/**
 * Several lines of business, hit by independent Poisson shocks. Each event of a shock brings one claim to each of the
 * shock's lines.
 *
 * @example
 * const claim = exponential({ rate: 1 });
 * const model = multiline({
 *   premiums: [2, 1],
 *   shocks: [{ rate: 1, lines: [0], claim }, { rate: 0.5, lines: [0, 1], claim }],
 * });
 * ruinProbability(model, { reserve: 0, notion: "sum" }); // { value: 0.66666..., ... }
 */
export function multiline(fields: Omit<MultilineModel, "kind">): MultilineModel {
  return withKind("multiline", fields);
}

const shockSchema = record({
  rate: magnitude,
  lines: list(wholeNumber(0, MAX_LINES), MAX_LINES),
  claim: lawSchema,
  dependence: dependenceSchema.optional(),
});

const schema = record(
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

function streamOf({ rate, lines, claim, dependence = comonotonic(), ...others }: Shock, cause: number): Stream {
  noOtherFields(others);
  return {
    rate,
    state: 0,
    cause,
    lines,
    claim: distributionOf(claim),
    structure: lines.length === 1 ? INDEPENDENT : structureOf(dependence),
    isPerEvent: true,
    dependenceKey: JSON.stringify(dependence),
  };
}

/** @internal */
export const multilineKind: ModelKind<MultilineModel> = {
  schema,
  forms({ kind: _, premiums, transfer = 0, shocks, ...others }) {
    noOtherFields(others);
    return formsOfMarkovModulated({
      environment: CONSTANT_ENVIRONMENT,
      premiums: [premiums],
      transfer,
      streams: shocks.map(streamOf),
    });
  },
};
