/**
 * A form is a mathematical structure that solvers work on. A model's file converts the model to the one form that it is
 * written in, and the functions here reduce that and derive the others. So equal models have equal forms.
 */
import { Decline, NOT_SPECIAL_CASE, unlessDeclined, unmetAssumption } from "../../checks/decline.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import type { Environment } from "../environment.js";
import {
  type CompoundBinomial,
  compoundBinomialProcess,
  type MixedBinomial,
  occurrenceChain,
} from "./compound-binomial.js";
import { type CompoundPoisson, compoundPoissonOf } from "./compound-poisson.js";
import type { SevereClaims } from "./gauge.js";
import {
  type MarkovModulated,
  markovModulatedProcess,
  pooledOf,
  reduceMarkovModulated,
  singleStreamOf,
} from "./markov-modulated.js";
import { type MarkovRenewal, markovRenewalProcess, ONE_STATE, reduceMarkovRenewal } from "./markov-renewal.js";
import { type MarkovWalk, markovWalkOf } from "./markov-walk.js";
import type { Process } from "./process.js";
import { type RandomWalk, randomWalkOf, type WalkByCause } from "./random-walk.js";
import { type SemiMarkov, semiMarkovOfModulated, semiMarkovOfRenewal } from "./semi-markov.js";
import { type SeveralLines, severalLinesOf } from "./several-lines.js";

export interface FormTypes {
  process: Process;
  markovRenewal: MarkovRenewal;
  randomWalk: RandomWalk;
  walkByCause: WalkByCause;
  semiMarkov: SemiMarkov;
  markovWalk: MarkovWalk;
  markovWalkByCause: MarkovWalk;
  compoundPoisson: CompoundPoisson;
  markovModulated: MarkovModulated;
  severalLines: SeveralLines;
  compoundBinomial: CompoundBinomial;
  mixedBinomial: MixedBinomial;
  severeClaims: SevereClaims;
  /** The environment alone, with the model's own states. */
  environment: Environment;
}

export type FormName = keyof FormTypes;

/** Each form of one model, or why the model has no such form. A form is built when it is first asked for. */
export type Forms = { [Name in FormName]: () => Name extends "process" ? Process : FormTypes[Name] | Decline };

/** What each form is called in the manual. */
export const FORM_TITLES: Record<FormName, string> = {
  process: "sample-path process",
  markovRenewal: "Markov renewal",
  randomWalk: "random walk",
  walkByCause: "random walk, by cause",
  semiMarkov: "semi-Markov",
  markovWalk: "Markov random walk",
  markovWalkByCause: "Markov random walk, by cause",
  compoundPoisson: "compound Poisson",
  markovModulated: "Markov-modulated",
  severalLines: "several lines",
  compoundBinomial: "compound binomial",
  mixedBinomial: "mixed compound binomial",
  severeClaims: "severe claims",
  environment: "environment",
};

function once<Value>(build: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= build();
    return value;
  };
}

function derived<From, To>(from: () => From | Decline, convert: (form: From) => To | Decline): () => To | Decline {
  return once(() => unlessDeclined(from(), convert));
}

function otherFamily(needs: string, advice?: string): () => Decline {
  const decline = new Decline("family", needs, advice);
  return () => decline;
}

const needsContinuousTime = otherFamily("a continuous-time model");
const needsDiscreteTime = otherFamily("a discrete-time model");

/** A model has a form only if its conversion says so. */
const NO_FORMS: Omit<Forms, "process"> = {
  markovRenewal: needsContinuousTime,
  randomWalk: needsContinuousTime,
  walkByCause: needsContinuousTime,
  semiMarkov: needsContinuousTime,
  markovWalk: needsContinuousTime,
  markovWalkByCause: needsContinuousTime,
  compoundPoisson: needsContinuousTime,
  markovModulated: needsContinuousTime,
  severalLines: otherFamily("several lines of business"),
  compoundBinomial: needsDiscreteTime,
  mixedBinomial: needsDiscreteTime,
  severeClaims: otherFamily("an earthquake or flood model, or one with thresholds", "use one of those kinds"),
  environment: otherFamily("a modulated model", "use that kind"),
};

/** The forms of a single line. `reduced` gives its Markov renewal form, with or without the causes kept apart. */
function formsOfOneLine(
  reduced: (keepsCauses: boolean) => MarkovRenewal | Decline,
): Pick<Forms, "markovRenewal" | "randomWalk" | "walkByCause" | "compoundPoisson"> {
  const markovRenewal = once(() => reduced(false));
  const randomWalk = derived(markovRenewal, randomWalkOf);
  return {
    markovRenewal,
    randomWalk,
    compoundPoisson: derived(randomWalk, compoundPoissonOf),
    walkByCause: derived(
      () => reduced(true),
      (form) =>
        unlessDeclined(randomWalkOf(form), (walk) => ({
          ...walk,
          causes: form.classes.flatMap(({ causes }) => causes),
        })),
    ),
  };
}

/** The semi-Markov form and those that follow from it. `byCause` gives it with the causes kept apart. */
function formsWithStates(
  semiMarkov: Forms["semiMarkov"],
  byCause: Forms["semiMarkov"],
): Pick<Forms, "semiMarkov" | "markovWalk" | "markovWalkByCause"> {
  return {
    semiMarkov,
    markovWalk: derived(semiMarkov, markovWalkOf),
    markovWalkByCause: derived(byCause, markovWalkOf),
  };
}

export function formsOfMarkovRenewal(form: MarkovRenewal): Forms {
  const oneLine = formsOfOneLine((keepsCauses) => reduceMarkovRenewal(form, keepsCauses));
  const { gauge, wait } = form;
  return {
    ...NO_FORMS,
    ...oneLine,
    process: once(() => markovRenewalProcess(form)),
    ...formsWithStates(derived(oneLine.markovRenewal, semiMarkovOfRenewal), () =>
      semiMarkovOfRenewal(reduceMarkovRenewal(form, true)),
    ),
    markovModulated: derived(oneLine.markovRenewal, singleStreamOf),
    ...(gauge && { severeClaims: () => ({ gauge, wait }) }),
  };
}

export function formsOfCompoundPoisson({ premium, wait, claim }: CompoundPoisson): Forms {
  const classes = [{ claim, structure: INDEPENDENT, causes: [{ index: 0, claim }] }];
  return formsOfMarkovRenewal({ ...ONE_STATE, premium, wait, thresholds: [], classes, gauge: undefined });
}

export function formsOfMarkovModulated(form: MarkovModulated): Forms {
  const markovModulated = once(() => reduceMarkovModulated(form, false));
  return {
    ...NO_FORMS,
    ...formsOfOneLine((keepsCauses) =>
      pooledOf(keepsCauses ? reduceMarkovModulated(form, true) : markovModulated(), keepsCauses),
    ),
    process: once(() => markovModulatedProcess(form)),
    ...formsWithStates(derived(markovModulated, semiMarkovOfModulated), () =>
      semiMarkovOfModulated(reduceMarkovModulated(form, true)),
    ),
    markovModulated,
    severalLines: derived(markovModulated, severalLinesOf),
  };
}

export function formsOfCompoundBinomial(form: CompoundBinomial): Forms {
  return {
    ...NO_FORMS,
    process: once(() => compoundBinomialProcess(form)),
    compoundBinomial: () => form,
    mixedBinomial: () => NOT_SPECIAL_CASE,
  };
}

export function formsOfMixedBinomial(form: MixedBinomial): Forms {
  const { claim, q, copula } = form;
  const independent = { claim, chain: occurrenceChain(claim, q) };
  // Claims of 1 never lower the surplus, so it does not matter for ruin when they come.
  const isHarmless = claim.aboveOne === 0;
  return {
    ...NO_FORMS,
    process: once(() => compoundBinomialProcess(independent, copula)),
    compoundBinomial: () =>
      isHarmless ? independent : unmetAssumption("independent, comonotonic or Markov occurrences"),
    mixedBinomial: () => (isHarmless ? NOT_SPECIAL_CASE : form),
  };
}
