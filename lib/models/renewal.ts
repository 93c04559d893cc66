/**
 * Sparre Andersen's model: the surplus is u + ct less the claims so far, and the waits between claims are independent
 * draws from one law. With exponential waits it is the classical model of Cramér and Lundberg.
 */
import { z } from "zod";
import { magnitude, record, WHEN_SOUND } from "../checks/fields.js";
import { type Dependence, dependenceSchema, structureOf } from "../dependence/amounts.js";
import { expectedWaits } from "../distributions/cells.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { oneLine, type Process } from "./process.js";

/** What every model with one line and one stream of claims has. */
export interface Arrivals {
  /** Income per unit of time. */
  premium: number;
  /** The time from one claim to the next, and from 0 to the first. */
  wait: Law;
  /** Ties together the amounts of one class, over the whole horizon. Independent by default. */
  dependence?: Dependence;
}

export interface RenewalModel extends Arrivals {
  kind: "renewal";
  claim: Law;
}

/** @internal */
export const arrivalFields = {
  premium: magnitude,
  wait: lawSchema.refine((law) => distributionOf(law).max > 0, { error: "a law that is not always 0", ...WHEN_SOUND }),
  dependence: dependenceSchema.optional(),
};

/** @internal */
export const arrivalHints: Record<string, string> = {
  rate: 'Give the claim rate as wait: { kind: "exponential", rate }',
  loading: 'Give "premium", which is (1 + loading) times the expected claims per unit of time',
};

/** @internal */
export const renewalSchema: z.ZodType<RenewalModel> = record(
  { kind: z.literal("renewal"), ...arrivalFields, claim: lawSchema },
  arrivalHints,
);

/** @internal The process of a model whose waits are independent. `sorter` starts a function from each wait to a class. */
export function arrivalProcess(
  { premium, wait, dependence }: Arrivals,
  claims: readonly Law[],
  sorter: () => (wait: number) => number,
): Process {
  const waits = distributionOf(wait);
  return {
    ...oneLine(premium, claims.map(distributionOf), structureOf(dependence)),
    events: (horizon) => expectedWaits(waits, horizon),
    clock(random) {
      let sort = sorter();
      return {
        cause: 0,
        state: 0,
        start() {
          sort = sorter();
        },
        advance() {
          const next = waits.sample(random);
          this.cause = sort(next);
          return next;
        },
      };
    },
  };
}

/** @internal */
export function renewalProcess(model: RenewalModel): Process {
  return arrivalProcess(model, [model.claim], () => () => 0);
}
