/** How a path unfolds, in the one form that every model takes: a clock says when each event comes, and what it is. */
import type { DependenceStructure } from "../dependence/structure.js";
import type { Distribution } from "../distributions/distribution.js";
import type { Random } from "../numerics/random.js";

/** The class of an event that brings no claim. */
export const NO_CLAIM = -1;

/** Claims with one law. Classes are independent of each other. */
export interface ClaimClass {
  claim: Distribution;
  lines: readonly number[];
  /** It ties the lines of each event if `isPerEvent`, and otherwise all the claims of a path. */
  structure: DependenceStructure;
  isPerEvent: boolean;
}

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
  /** In each state of the environment, for each line. */
  premiums: (readonly number[])[];
  transfer: number;
  classes: ClaimClass[];
  /** About how many events come by a horizon. */
  events(horizon: number): number;
  clock(random: Random): Clock;
}

/** All of a process but its timing, for one line in one state. */
export function oneLine(
  premium: number,
  claims: Distribution[],
  structure: DependenceStructure,
): Omit<Process, "clock" | "events"> {
  const classes = claims.map((claim) => ({ claim, lines: [0], structure, isPerEvent: false }));
  return { premiums: [[premium]], transfer: 0, classes };
}
