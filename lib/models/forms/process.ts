/** The sample-path process: the form that every model takes, and that simulation works on. It is never reduced. */
import type { DependenceStructure } from "../../dependence/structure.js";
import type { Distribution } from "../../distributions/distribution.js";
import type { Random } from "../../numerics/random.js";

/** The class of an event that brings no claim. */
export const NO_CLAIM = -1;

/** Claims with one distribution. Different classes are independent of each other. */
export interface ClaimClass {
  claim: Distribution;
  /** Each event of the class brings one claim to each of these lines. */
  lines: readonly number[];
  /** The dependence among the claims of one event if `isPerEvent`, and otherwise among all the claims of a path. */
  structure: DependenceStructure;
  isPerEvent: boolean;
}

/** Says when each event of a path comes, and what it is. */
export interface Clock {
  /** Begins a new path. */
  start(): void;
  /** Moves to the next event, and returns the wait for it. */
  advance(): number;
  /** The class of that event's claim. */
  cause: number;
  /** The state of the environment during that wait. */
  state: number;
}

export interface Process {
  /** The premium rate in each state of the environment, for each line. */
  premiums: (readonly number[])[];
  /** The fraction of a line's surplus that may cover another's deficit. */
  transfer: number;
  classes: ClaimClass[];
  /** Time counts periods, premiums and claims are whole numbers, and the surplus is read at the end of each period. */
  isDiscreteTime: boolean;
  /** Some waits have a probability of their own. A claim can then fall on the horizon, or leave a surplus of exactly 0. */
  hasFixedWaits: boolean;
  /** A claim can come at time 0. */
  hasZeroWaits: boolean;
  /** The time that drawing one wait takes, in units of one exponential draw. */
  waitCost: number;
  /** About how many events come by a horizon. */
  events(horizon: number): number;
  clock(random: Random): Clock;
}

export function lineCount({ premiums }: Pick<Process, "premiums">): number {
  return premiums[0].length;
}

/** Larger amounts are refused as input, so a search for a reserve need not start above this. */
const MAX_TYPICAL_CLAIM = 1e100;

/** A positive amount on the scale of the claims, from which a search can start: the largest median of a class. */
export function typicalClaim(classes: readonly { claim: Distribution }[]): number {
  const medians = classes.map(({ claim }) => claim.inverseSurvival(claim.survival(0) / 2));
  return Math.min(Math.max(0, ...medians), MAX_TYPICAL_CLAIM) || 1;
}
