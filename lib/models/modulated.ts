/**
 * A Markov environment switches between compound Poisson models (Biard's thesis, section 1.5). A state's dependence
 * ties its claims over all the visits to it.
 */
import { z } from "zod";
import { list, record, sameLength, WHEN_SOUND, weights } from "../checks/fields.js";
import { generatorField } from "../checks/generator.js";
import { distributionOf } from "../distributions/index.js";
import type { Chain } from "../numerics/chain.js";
import { picker } from "../numerics/random.js";
import { normalized, sum } from "../numerics/sum.js";
import { NO_CLAIM, type Process } from "./process.js";
import { type RenewalModel, renewalProcess, renewalSchema } from "./renewal.js";
import { poissonRate } from "./walk.js";

const MOST_STATES = 100;

export interface ModulatedModel {
  kind: "modulated";
  /** The rates of switching. Each row sums to 0. */
  generator: readonly (readonly number[])[];
  /** The chance of each state at time 0. */
  initial: readonly number[];
  /** Each has exponential waits. */
  states: readonly RenewalModel[];
}

const stateSchema = renewalSchema.refine(({ wait }) => poissonRate(distributionOf(wait)) !== undefined, {
  path: ["wait"],
  error: "an exponential law, since claims in a state arrive as a Poisson process",
  ...WHEN_SOUND,
});

/** @internal */
export const modulatedSchema: z.ZodType<ModulatedModel> = record({
  kind: z.literal("modulated"),
  generator: generatorField(MOST_STATES, true),
  initial: weights,
  states: list(stateSchema, MOST_STATES),
})
  .superRefine(sameLength("generator", "states"), WHEN_SOUND)
  .superRefine(sameLength("initial", "states"), WHEN_SOUND);

/** @internal A chain that never ends, and the chance of each state at time 0. */
export interface Environment extends Chain {
  initial: number[];
}

/** @internal */
export function environmentOf({ generator, initial }: ModulatedModel): Environment {
  const size = initial.length;
  const rates = Float64Array.from(generator.flatMap((row, i) => row.with(i, 0)));
  return { size, rates, exits: new Float64Array(size), initial: normalized(initial) };
}

/** @internal The rate of claims in a state. */
export function claimRate({ wait }: RenewalModel): number {
  return poissonRate(distributionOf(wait)) as number;
}

/** @internal The classes are the states. */
export function modulatedProcess(model: ModulatedModel): Process {
  const states = model.states.map(renewalProcess);
  // An event is a move to another state or, in the place of staying, a claim.
  const rates = model.generator.map((row, i) => row.with(i, claimRate(model.states[i])));
  const [totals, picks, pickFirst] = [rates.map(sum), rates.map(picker), picker(model.initial)];
  return {
    premiums: states.flatMap(({ premiums }) => premiums),
    classes: states.flatMap(({ classes }) => classes),
    clock(random) {
      let next = 0;
      return {
        cause: NO_CLAIM,
        state: 0,
        start() {
          next = pickFirst(random);
        },
        advance() {
          const state = next;
          next = picks[state](random);
          this.state = state;
          this.cause = next === state ? state : NO_CLAIM;
          return random.exponential() / totals[state];
        },
      };
    },
  };
}
