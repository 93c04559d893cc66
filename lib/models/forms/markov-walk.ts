/**
 * The Markov random walk form: the semi-Markov form with several states, each of which can be reached from every other. So it
 * has a long run, and a safety loading.
 */
import { type Decline, NOT_SPECIAL_CASE, unmetAssumption } from "../../checks/decline.js";
import { noOtherFields } from "../../checks/no-other-fields.js";
import type { Distribution } from "../../distributions/distribution.js";
import { supportIn } from "../../distributions/expectation.js";
import { stationaryOf } from "../../numerics/markov-chain.js";
import { sum } from "../../numerics/sum.js";
import { isAtMost } from "../../numerics/ties.js";
import { type Loading, loadingOf } from "./loading.js";
import type { Cause } from "./markov-renewal.js";
import type { RandomWalk } from "./random-walk.js";
import type { SemiMarkov, WalkState } from "./semi-markov.js";

export type { WalkState, WalkStep } from "./semi-markov.js";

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

/** A state that is rarer than this is too close to underflow for the paths through it to be weighed. */
const MIN_STATIONARY = 1e-200;

/** The roundings that each state may add to the stationary distribution. */
const ROUNDINGS_PER_STATE = 4;

/** With one state it is a random walk, which has solvers of its own. */
export function markovWalkOf({ states, classes: given, initial, ...others }: SemiMarkov): MarkovWalk | Decline {
  noOtherFields(others);
  const size = states.length;
  if (size === 1) return NOT_SPECIAL_CASE;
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
  const { wait, bands, premium, meanWait, meanPremium, meanClaim, meanGain, meanGainError } = walk;
  const steps = bands.map(({ waits, probability }, claimClass) => ({
    waits,
    probability,
    share: 1,
    next: 0,
    claimClass,
  }));
  return {
    premium,
    meanWait,
    meanPremium,
    meanClaim,
    meanGain,
    meanGainError,
    states: [{ premium, wait, steps }],
    classes: bands.map(({ claim, probability }) => ({ claim, probability, causes: [] })),
    initial: [1],
    stationary: Float64Array.of(1),
  };
}
