/** The steps of a Markov random walk in units of money, and the scales that a mesh for it needs. */
import type { Distribution } from "../../../distributions/distribution.js";
import { excessMoment, type Interval, supportIn } from "../../../distributions/expectation.js";
import type { MarkovWalk } from "../../../models/forms/markov-walk.js";
import { sum } from "../../../numerics/sum.js";
import { Amount } from "./amount.js";

/** A long wait is one that is exceeded with this probability. Unlike the mean wait, it is always finite. */
const LONG_WAIT = 0.1;

/** The Gauss nodes in each panel, for the mean of a premium up to a limit. */
const MEAN_NODES = 8;

/** Each step within the reach adds a rounding, so more strides than this leave too few digits. */
export const MAX_REACH = 1e11;

export interface MoneyStep {
  from: number;
  next: number;
  /** Places in `premiums` and in `claims`. A step may have no claim. */
  premium: number;
  claim: number | undefined;
  /** The probability of this step, given a wait in its band. */
  share: number;
}

export interface MoneyWalk {
  walk: MarkovWalk;
  /** The premium earned in each distinct band of waits, and the claim of each class. */
  premiums: Amount[];
  claims: Amount[];
  steps: MoneyStep[];
  /** The size of a long step, and the smallest typical amount. */
  stride: number;
  finest: number;
  /** The weight of the heaviest atom of a premium. */
  premiumAtom: number;
  /**
   * The distance over which the walk shows its loading. It is a stride or a few, unless the loading comes from the very long waits of
   * a heavy tail. It is `Infinity` if that takes too many strides.
   */
  reach: number;
}

export function moneyStepsOf(walk: MarkovWalk): Pick<MoneyWalk, "premiums" | "steps"> {
  const bands: { wait: Distribution; premium: number; waits: Interval }[] = [];
  const steps = walk.states.flatMap(({ wait, premium, steps }, from) =>
    steps.map(({ waits, next, claimClass, share }) => {
      const known = bands.findIndex((band) => band.wait === wait && band.premium === premium && band.waits === waits);
      const hasClaim = claimClass !== undefined && walk.classes[claimClass].claim.max > 0;
      const place = known < 0 ? bands.push({ wait, premium, waits }) - 1 : known;
      return { from, next, share, premium: place, claim: hasClaim ? claimClass : undefined };
    }),
  );
  return { premiums: bands.map(({ wait, premium, waits }) => new Amount(wait, premium, waits)), steps };
}

export function moneyWalkOf(walk: MarkovWalk): MoneyWalk {
  const { premiums, steps } = moneyStepsOf(walk);
  const claims = walk.classes.map(({ claim }) => new Amount(claim));
  const longPremium = sum(
    walk.states.map(({ premium, wait }, state) => walk.stationary[state] * premium * wait.inverseSurvival(LONG_WAIT)),
  );
  const finest = Math.min(...[...premiums, ...claims].filter(({ median }) => median > 0).map(({ median }) => median));
  const premiumAtom = premiums.flatMap(({ atoms }) => atoms).reduce((max, { weight }) => Math.max(max, weight), 0);
  const money = { walk, premiums, claims, steps, stride: longPremium + walk.meanClaim, finest, premiumAtom };
  return { ...money, reach: loadingReach(money) };
}

/** The smallest of `stride` and its doubles such that the premiums, capped at it, still give half of the loading. */
function loadingReach({
  walk,
  stride,
  premiums,
  steps,
}: Pick<MoneyWalk, "walk" | "stride" | "premiums" | "steps">): number {
  const needed = walk.meanClaim + Math.min(walk.meanGain / 2, walk.meanClaim);
  const weights = premiums.map(() => 0);
  for (const { from, premium, share } of steps) weights[premium] += walk.stationary[from] * share;
  let earned = 0;
  for (let from = 0, to = stride; to < MAX_REACH * stride; from = to, to *= 2) {
    const before = earned;
    earned +=
      (to - from) * sum(premiums.map((amount, k) => weights[k] * amount.series(from, to - from, MEAN_NODES)[0]));
    if (earned >= needed || earned === before) return to;
  }
  return Infinity;
}

/** The expected number of times, at most 1, that a wait carries the surplus from one level to more than `distance` above it. */
export function chanceToLeap({ states, stationary, meanGain }: MarkovWalk, distance: number): number {
  if (meanGain === Infinity) return 1;
  let excess = 0;
  let total = 0;
  for (const [state, { premium, wait }] of states.entries()) {
    if (wait !== states[state - 1]?.wait || premium !== states[state - 1].premium)
      excess = premium && premium * excessMoment(wait, distance / premium);
    total += stationary[state] * excess;
  }
  return Math.min(total / meanGain, 1);
}

/** The largest loss from the states at time 0, for a walk whose loss is bounded (Bellman and Ford). */
export function maxLossOf({ states, classes, initial }: MarkovWalk): number {
  const worstCases = states.map(({ premium, wait, steps }) =>
    steps.map(({ waits, next, claimClass }) => ({
      next,
      loss: (claimClass === undefined ? 0 : classes[claimClass].claim.max) - premium * supportIn(wait, waits).min,
    })),
  );
  let losses = states.map(() => 0);
  for (const _ of states)
    losses = worstCases.map((cases) => Math.max(0, ...cases.map(({ loss, next }) => loss + losses[next])));
  return Math.max(...losses.filter((_, state) => initial[state] > 0));
}
