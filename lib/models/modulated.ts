/**
 * A Markov environment switches between compound Poisson models (Biard's thesis, sections 1.5 and 3.4). The dependence
 * of a state with one line ties its claims over all the visits to it.
 */
import { z } from "zod";
import { list, oneOf, record, sameLength, WHEN_SOUND, weights } from "../checks/fields.js";
import { generatorField } from "../checks/generator.js";
import { distributionOf } from "../distributions/index.js";
import { type MultilineModel, multilineSchema } from "./multiline.js";
import { type RenewalModel, renewalSchema } from "./renewal.js";
import { poissonRate } from "./walk.js";

const MAX_STATES = 100;

export interface ModulatedModel {
  kind: "modulated";
  /** The rates of switching. Each row sums to 0. */
  generator: readonly (readonly number[])[];
  /** The chance of each state at time 0. */
  initial: readonly number[];
  /** Renewal models with exponential waits, or multiline models with the same number of lines and the same transfer. */
  states: readonly (RenewalModel | MultilineModel)[];
}

type State = ModulatedModel["states"][number];

/** The key at which `state` does not fit with the first state, and the rule that it breaks. */
function misfit(state: State, first: State): [string, string] | undefined {
  if (state.kind === "renewal" && first.kind === "renewal") {
    const isPoisson = poissonRate(distributionOf(state.wait)) !== undefined;
    return isPoisson ? undefined : ["wait", "an exponential law, since claims in a state arrive as a Poisson process"];
  }
  if (state.kind === "renewal" || first.kind === "renewal") return ["kind", `"${first.kind}", as in the first state`];
  const lines = first.premiums.length;
  const transfer = first.transfer ?? 0;
  if (state.premiums.length !== lines) return ["premiums", `a list of ${lines}, as in the first state`];
  return (state.transfer ?? 0) === transfer ? undefined : ["transfer", `${transfer}, as in the first state`];
}

/** @internal */
export const modulatedSchema: z.ZodType<ModulatedModel> = record({
  kind: z.literal("modulated"),
  generator: generatorField(MAX_STATES, true),
  initial: weights,
  states: list(oneOf<State>("kind", { renewal: renewalSchema, multiline: multilineSchema }), MAX_STATES),
})
  .superRefine(sameLength("generator", "states"), WHEN_SOUND)
  .superRefine(sameLength("initial", "states"), WHEN_SOUND)
  .superRefine(({ states }, context) => {
    for (const [i, state] of states.entries()) {
      const fault = misfit(state, states[0]);
      if (fault) context.addIssue({ code: "custom", path: ["states", i, fault[0]], message: fault[1] });
    }
  }, WHEN_SOUND);
