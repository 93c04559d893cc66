import { z } from "zod";
import { Decline } from "../checks/decline.js";
import { list, oneOf, record, sameLength, WHEN_SOUND, weights } from "../checks/fields.js";
import { generatorField } from "../checks/generator.js";
import { noOtherFields } from "../checks/no-other-fields.js";
import { Refusal } from "../checks/refusal.js";
import { withKind } from "../checks/with-kind.js";
import { distributionOf } from "../distributions/index.js";
import { normalized } from "../numerics/sum.js";
import { formsOfMarkovModulated } from "./forms/index.js";
import type { MarkovModulated } from "./forms/markov-modulated.js";
import type { ModelKind } from "./kind.js";
import { type MultilineModel, multilineKind } from "./multiline.js";
import { type RenewalModel, renewalKind } from "./renewal.js";

const MAX_STATES = 100;

/** A Markov-modulated model: an environment switches between compound Poisson models (Biard's thesis, 1.5 and 3.4). */
export interface ModulatedModel {
  /** Says which model this is. */
  kind: "modulated";
  /** The environment's intensity matrix, as rows. Entry (i, j) is the rate from state i to state j, and each row sums to 0. */
  generator: readonly (readonly number[])[];
  /** The probability of each state at time 0. They sum to 1. */
  initial: readonly number[];
  /**
   * The model that holds in each state: renewal models with exponential waits, or multiline models with the same lines
   * and transfer. The `dependence` of a renewal state holds among its claims over all the visits to it.
   */
  states: readonly (RenewalModel | MultilineModel)[];
}

/**
 * A Markov-modulated model. An environment moves between states in continuous time, and each state has its own premium,
 * claim rate and claim distribution.
 *
 * @example
 * const calm = cramerLundberg({ premium: 2, rate: 1, claim: exponential({ rate: 1 }) });
 * const crisis = cramerLundberg({ premium: 2, rate: 4, claim: exponential({ rate: 1 }) });
 * const model = modulated({ generator: [[-0.1, 0.1], [1, -1]], initial: [1, 0], states: [calm, crisis] });
 * ruinProbability(model, { reserve: 5, horizon: 10 }); // { value: 0.11..., method: "exact", ... }
 */
export function modulated(fields: Omit<ModulatedModel, "kind">): ModulatedModel {
  return withKind("modulated", fields);
}

type State = ModulatedModel["states"][number];

/** The key at which `state` does not fit with the first state, and the rule that it breaks. */
function misfit(state: State, first: State): [string, string] | undefined {
  if (state.kind === "renewal" && first.kind === "renewal") {
    if (distributionOf(state.wait).exponentialRate) return undefined;
    return ["wait", "an exponential distribution, since claims in a state arrive as a Poisson process"];
  }
  if (state.kind === "renewal" || first.kind === "renewal") return ["kind", `"${first.kind}", as in the first state`];
  const lines = first.premiums.length;
  const transfer = first.transfer ?? 0;
  if (state.premiums.length !== lines) return ["premiums", `a list of ${lines}, as in the first state`];
  return (state.transfer ?? 0) === transfer ? undefined : ["transfer", `${transfer}, as in the first state`];
}

const schema = record({
  kind: z.literal("modulated"),
  generator: generatorField(MAX_STATES, true),
  initial: weights,
  states: list(oneOf<State>("kind", { renewal: renewalKind.schema, multiline: multilineKind.schema }), MAX_STATES),
})
  .superRefine(sameLength("generator", "states"), WHEN_SOUND)
  .superRefine(sameLength("initial", "states"), WHEN_SOUND)
  .superRefine(({ states }, context) => {
    for (const [i, state] of states.entries()) {
      const fault = misfit(state, states[0]);
      if (fault) context.addIssue({ code: "custom", path: ["states", i, fault[0]], message: fault[1] });
    }
  }, WHEN_SOUND);

/** A state's own conversion accounts for its fields, so a field that rules this form out there does so here too. */
function formOfState(state: State, place: number): MarkovModulated {
  const form = (state.kind === "renewal" ? renewalKind.forms(state) : multilineKind.forms(state)).markovModulated();
  if (form instanceof Decline) throw new Refusal(`state ${place} of the modulated model needs ${form.needs}`);
  return form;
}

/** @internal */
export const modulatedKind: ModelKind<ModulatedModel> = {
  schema,
  forms({ kind: _, generator, initial, states, ...others }) {
    noOtherFields(others);
    const parts = states.map(formOfState);
    const environment = {
      size: states.length,
      rates: Float64Array.from(generator.flatMap((row, i) => row.with(i, 0))),
      exits: new Float64Array(states.length),
      initial: normalized(initial),
    };
    const forms = formsOfMarkovModulated({
      environment,
      premiums: parts.map(({ premiums }) => premiums[0]),
      transfer: parts[0].transfer,
      streams: parts
        .flatMap(({ streams }, state) => streams.map((stream) => ({ ...stream, state })))
        .map((stream, cause) => ({ ...stream, cause })),
    });
    return { ...forms, environment: () => environment };
  },
};
