/** What conditioning on factors needs of a form: its classes of claims, and the same form with other, independent claims. */
import { Decline, NOT_SPECIAL_CASE, unmetAssumption } from "../../../checks/decline.js";
import { INDEPENDENT } from "../../../dependence/extremes.js";
import type { ConditionalClaim } from "../../../dependence/factor.js";
import type { DependenceStructure } from "../../../dependence/structure.js";
import type { Distribution } from "../../../distributions/distribution.js";
import { type Forms, formsOfMarkovModulated, formsOfMarkovRenewal } from "../../../models/forms/index.js";
import {
  hasIndependentEvents,
  type MarkovModulated,
  markovModulatedProcess,
} from "../../../models/forms/markov-modulated.js";
import { type MarkovRenewal, markovRenewalProcess } from "../../../models/forms/markov-renewal.js";
import { lineCount } from "../../../models/forms/process.js";

export interface Book {
  /** For each class, its marginal distribution, and its distribution given its own factors. */
  classes: { claim: Distribution; conditional: ConditionalClaim }[];
  /** The distinct premium rates. */
  premiums: number[];
  /** Whether some waits have a probability of their own. */
  hasFixedWaits: boolean;
  /** About how many claims come by a horizon. */
  events(horizon: number): number;
  formsWith(claims: readonly Distribution[]): Forms;
}

const NO_FACTOR = unmetAssumption(
  'amounts that are independent given a common factor, which "partition" and "spectral" are not',
);

function classesOf(all: readonly { claim: Distribution; structure: DependenceStructure }[]): Book["classes"] | Decline {
  if (all.every(({ structure }) => structure === INDEPENDENT)) return NOT_SPECIAL_CASE;
  const classes = all.flatMap(({ claim, structure }) =>
    structure.givenFactors ? { claim, conditional: structure.givenFactors(claim) } : [],
  );
  return classes.length === all.length ? classes : NO_FACTOR;
}

export function bookOfMarkovRenewal(form: MarkovRenewal): Book | Decline {
  const classes = classesOf(form.classes);
  if (classes instanceof Decline) return classes;
  return {
    classes,
    premiums: [form.premium],
    hasFixedWaits: form.wait.hasAtoms,
    events: markovRenewalProcess(form).events,
    formsWith: (claims) =>
      formsOfMarkovRenewal({
        ...form,
        classes: claims.map((claim, index) => ({ claim, structure: INDEPENDENT, causes: [{ index, claim }] })),
      }),
  };
}

export function bookOfMarkovModulated(form: MarkovModulated): Book | Decline {
  // A single stream is a Markov renewal form too.
  if (lineCount(form) > 1 || (form.environment.size === 1 && form.streams.length === 1)) return NOT_SPECIAL_CASE;
  const classes = classesOf(
    form.streams.map((stream) => (hasIndependentEvents(stream) ? { ...stream, structure: INDEPENDENT } : stream)),
  );
  if (classes instanceof Decline) return classes;
  return {
    classes,
    premiums: [...new Set(form.premiums.flat())],
    hasFixedWaits: false,
    events: markovModulatedProcess(form).events,
    formsWith: (claims) =>
      formsOfMarkovModulated({
        ...form,
        streams: form.streams.map((stream, i) => ({ ...stream, claim: claims[i], structure: INDEPENDENT })),
      }),
  };
}
