/**
 * The semi-Markov form: one line with independent amounts, seen at each claim and at each change of state. The state sets the
 * premium rate and the distribution of the wait. A step is a wait, and then a claim or none, and a new state. It holds both the
 * Markov renewal and the Markov-modulated form. The premiums differ only between states whose waits are exponential.
 */
import { Decline, unmetAssumption } from "../../checks/decline.js";
import { noOtherFields } from "../../checks/no-other-fields.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import type { Distribution } from "../../distributions/distribution.js";
import { EVERYWHERE, type Interval } from "../../distributions/expectation.js";
import { exponentialDistribution } from "../../distributions/exponential.js";
import { sum } from "../../numerics/sum.js";
import { hasIndependentEvents, type MarkovModulated } from "./markov-modulated.js";
import { bandsOf, type Cause, type MarkovRenewal } from "./markov-renewal.js";
import { lineCount } from "./process.js";

export interface WalkStep {
  waits: Interval;
  /** The probability of this step, given a wait in that interval. */
  share: number;
  /** The probability of this step. It is positive. */
  probability: number;
  next: number;
  /** The class of the claim at its end, if there is one. */
  claimClass: number | undefined;
}

export interface WalkState {
  premium: number;
  wait: Distribution;
  steps: WalkStep[];
}

export interface SemiMarkov {
  states: WalkState[];
  /** Those whose claims are not all 0. */
  classes: { claim: Distribution; causes: Cause[] }[];
  /** The probability of each state at time 0. */
  initial: readonly number[];
}

/** The solvers hold dense matrices, with the square of this many entries. */
const MAX_STATES = 500;

const DEPENDENT_AMOUNTS = unmetAssumption("independent amounts");

/** The classes whose claims are not all 0, and for each class of `all` its place among them. */
function harmful<Class extends { claim: Distribution }>(all: readonly Class[]): [Class[], (number | undefined)[]] {
  const kept = all.filter(({ claim }) => claim.max > 0);
  return [kept, all.map((each) => (kept.includes(each) ? kept.indexOf(each) : undefined))];
}

/** `form` has been reduced. */
export function semiMarkovOfRenewal(form: MarkovRenewal): SemiMarkov | Decline {
  // The bands hold the thresholds, and the transitions hold the gauge.
  const { premium, wait, thresholds: _, classes, stateCount, nextState, classOf, gauge: __, ...others } = form;
  noOtherFields(others);
  if (classes.some(({ structure }) => structure !== INDEPENDENT)) return DEPENDENT_AMOUNTS;
  if (stateCount > MAX_STATES) return unmetAssumption(`at most ${MAX_STATES} states`, "use a shorter run");
  const [kept, placeOf] = harmful(classes);
  const bands = bandsOf(form);
  const states = Array.from({ length: stateCount }, (_, state) => ({
    premium,
    wait,
    steps: bands.flatMap((band, i) =>
      band.probability > 0
        ? { ...band, share: 1, next: nextState(state, i), claimClass: placeOf[classOf(state, i)] }
        : [],
    ),
  }));
  return { states, classes: kept, initial: states.map((_, state) => Number(state === 0)) };
}

/** `form` has been reduced. A wait ends at the next claim or the next change of the environment. */
export function semiMarkovOfModulated(form: MarkovModulated): SemiMarkov | Decline {
  // One line has no other to transfer to.
  const { environment, premiums, transfer: _, streams, ...others } = form;
  noOtherFields(others);
  if (lineCount(form) > 1) return new Decline("family", "a single line of business");
  const { size, rates, initial } = environment;
  if (!streams.every(hasIndependentEvents)) return DEPENDENT_AMOUNTS;
  const [kept] = harmful(streams);
  const states = premiums.map(([premium], state) => {
    const events = [
      ...Array.from(rates.subarray(state * size, (state + 1) * size), (rate, next) => ({
        rate,
        next,
        claimClass: undefined,
      })),
      ...kept.flatMap((stream, claimClass) =>
        stream.state === state ? { rate: stream.rate, next: state, claimClass } : [],
      ),
    ].filter(({ rate }) => rate > 0);
    const total = sum(events.map(({ rate }) => rate));
    const steps = events.map(({ rate, ...step }) => ({
      ...step,
      waits: EVERYWHERE,
      share: rate / total,
      probability: rate / total,
    }));
    // A state with no event has no step, so its rate does not matter.
    return { premium, wait: exponentialDistribution(total || 1), steps };
  });
  return { states, classes: kept.map(({ claim, cause }) => ({ claim, causes: [{ index: cause, claim }] })), initial };
}
