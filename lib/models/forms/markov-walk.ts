/**
 * The Markov random walk form: one line with independent amounts, seen at each claim and at each change of state. The state
 * sets the premium rate and the distribution of the wait. A step is a wait, and then a claim or none, and a new state.
 * It holds both the Markov renewal and the Markov-modulated form, if every state can be reached from every other.
 */
import { Decline, NOT_SPECIAL_CASE, unmetAssumption } from "../../checks/decline.js";
import { noOtherFields } from "../../checks/no-other-fields.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import type { Distribution } from "../../distributions/distribution.js";
import { EVERYWHERE, type Interval, supportIn } from "../../distributions/expectation.js";
import { exponentialDistribution } from "../../distributions/exponential.js";
import { stationaryOf } from "../../numerics/markov-chain.js";
import { sum } from "../../numerics/sum.js";
import { isAtMost } from "../../numerics/ties.js";
import { type Loading, loadingOf } from "./loading.js";
import { hasIndependentEvents, type MarkovModulated } from "./markov-modulated.js";
import { bandsOf, type Cause, type MarkovRenewal } from "./markov-renewal.js";
import { lineCount } from "./process.js";
import type { RandomWalk } from "./random-walk.js";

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

export interface WalkClass {
  claim: Distribution;
  causes: Cause[];
  /** The long-run fraction of the steps that bring such a claim. It is positive. */
  probability: number;
}

export interface MarkovWalk extends Loading {
  states: WalkState[];
  classes: WalkClass[];
  /** The probability of each state at time 0, and at a step in the long run. */
  initial: readonly number[];
  stationary: Float64Array;
}

/** The stationary distribution comes from a dense matrix, with the square of this many entries. */
const MAX_STATES = 500;

/** A state that is rarer than this is too close to underflow for the paths through it to be weighed. */
const MIN_STATIONARY = 1e-200;

/** The roundings that each state may add to the stationary distribution. */
const ROUNDINGS_PER_STATE = 4;

const DEPENDENT_AMOUNTS = unmetAssumption("independent amounts");

function walkOf(
  states: WalkState[],
  given: readonly Omit<WalkClass, "probability">[],
  initial: readonly number[],
): MarkovWalk | Decline {
  const size = states.length;
  const rates = new Float64Array(size * size);
  for (const [from, { steps }] of states.entries())
    for (const { next, probability } of steps) rates[from * size + next] += probability;
  const stationary = stationaryOf({ size, rates }, 0);
  if (!stationary?.every((probability) => probability > MIN_STATIONARY))
    return unmetAssumption("states that can all be reached from each other");

  const average = (of: (state: WalkState) => number): number =>
    sum(states.map((state, i) => stationary[i] * of(state)));
  const classes = given.map(({ claim, causes }, k) => ({
    claim,
    causes,
    probability: average(({ steps }) => sum(steps.map((step) => (step.claimClass === k ? step.probability : 0)))),
  }));
  const meanWait = states.some(({ wait }) => wait.mean === Infinity) ? Infinity : average(({ wait }) => wait.mean);
  const premium =
    meanWait < Infinity ? average((state) => state.premium * state.wait.mean) / meanWait : states[0].premium;
  return { ...loadingOf(premium, meanWait, classes, ROUNDINGS_PER_STATE * size), states, classes, initial, stationary };
}

/** The classes whose claims are not all 0, and for each class of `all` its place among them. */
function harmful<Class extends { claim: Distribution }>(all: readonly Class[]): [Class[], (number | undefined)[]] {
  const kept = all.filter(({ claim }) => claim.max > 0);
  return [kept, all.map((each) => (kept.includes(each) ? kept.indexOf(each) : undefined))];
}

/** `form` has been reduced. With one state it is a random walk, which has solvers of its own. */
export function walkOfMarkovRenewal(form: MarkovRenewal): MarkovWalk | Decline {
  // The bands hold the thresholds, and the transitions hold the gauge.
  const { premium, wait, thresholds: _, classes, stateCount, nextState, classOf, gauge: __, ...others } = form;
  noOtherFields(others);
  if (stateCount === 1) return NOT_SPECIAL_CASE;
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
  return walkOf(
    states,
    kept,
    states.map((_, state) => Number(state === 0)),
  );
}

/** `form` has been reduced. A wait ends at the next claim or the next change of the environment. */
export function walkOfMarkovModulated(form: MarkovModulated): MarkovWalk | Decline {
  // One line has no other to transfer to.
  const { environment, premiums, transfer: _, streams, ...others } = form;
  noOtherFields(others);
  if (lineCount(form) > 1) return new Decline("family", "a single line of business");
  const { size, rates, initial } = environment;
  if (size === 1) return NOT_SPECIAL_CASE;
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
    // A state with no event is never left, which `walkOf` declines, so its rate does not matter.
    return { premium, wait: exponentialDistribution(total || 1), steps };
  });
  return walkOf(
    states,
    kept.map(({ claim, cause }) => ({ claim, causes: [{ index: cause, claim }] })),
    initial,
  );
}

/** Whether the loss can grow without limit. It can if the worst case of some cycle of states loses money (Bellman and Ford). */
export function hasUnboundedLoss({ states, classes }: MarkovWalk): boolean {
  const worstCases = states.flatMap(({ premium, wait, steps }, from) =>
    steps.map(({ waits, next, claimClass }) => ({
      from,
      next,
      earned: premium * supportIn(wait, waits).min,
      paid: claimClass === undefined ? 0 : classes[claimClass].claim.max,
    })),
  );
  if (worstCases.some(({ paid }) => paid === Infinity)) return true;
  const maxLoss = states.map(() => 0);
  for (let round = 0; round <= states.length; round++) {
    const worse = worstCases.filter(
      ({ from, next, earned, paid }) => !isAtMost(maxLoss[from] + paid, maxLoss[next] + earned),
    );
    if (worse.length === 0) return false;
    for (const { from, next, earned, paid } of worse)
      maxLoss[next] = Math.max(maxLoss[next], maxLoss[from] + paid - earned);
  }
  return true;
}

/** A random walk is a Markov random walk with one state, in which band i brings class i. Its causes are left out. */
export function asMarkovWalk(walk: RandomWalk | MarkovWalk): MarkovWalk {
  if ("states" in walk) return walk;
  const { wait, bands, ...loading } = walk;
  const steps = bands.map(({ waits, probability }, claimClass) => ({
    waits,
    probability,
    share: 1,
    next: 0,
    claimClass,
  }));
  return {
    ...loading,
    states: [{ premium: walk.premium, wait, steps }],
    classes: bands.map(({ claim, probability }) => ({ claim, probability, causes: [] })),
    initial: [1],
    stationary: Float64Array.of(1),
  };
}
