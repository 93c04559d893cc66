/** The phases of all the claims of a walk, as one chain. */
import { type Decline, unmetAssumption } from "../../../checks/decline.js";
import type { PhaseRepresentation } from "../../../distributions/distribution.js";
import { joinPhases, MAX_PHASES } from "../../../distributions/phases.js";
import { asMarkovWalk, type MarkovWalk } from "../../../models/forms/markov-walk.js";
import type { RandomWalk } from "../../../models/forms/random-walk.js";
import { sum } from "../../../numerics/sum.js";

/** The iteration has an unknown for each state and phase. This many take about ten seconds, by the kind of wait. */
const MAX_ENTRIES = { exponential: 3000, other: 300 };

/** A class of claims has a block of phases for each state that can follow it. With one state, block i belongs to band i. */
export interface PhaseBlock {
  claimClass: number;
  next: number;
}

export interface ClaimPhases extends PhaseRepresentation {
  blocks: PhaseBlock[];
  /** The block of each phase. */
  owner: number[];
}

function blocksOf({ states }: MarkovWalk): PhaseBlock[] {
  const blocks = new Map<string, PhaseBlock>();
  for (const { claimClass, next } of states.flatMap(({ steps }) => steps))
    if (claimClass !== undefined) blocks.set(`${claimClass} ${next}`, { claimClass, next });
  return [...blocks.values()];
}

/** Declines unless every claim is of phase type, with at most `max` phases in all. */
export function unlessPhaseType(given: RandomWalk | MarkovWalk, max = MAX_PHASES): Decline | undefined {
  const walk = asMarkovWalk(given);
  const { classes, states } = walk;
  if (classes.length === 0 || !classes.every(({ claim }) => claim.phases))
    return unmetAssumption("claims of phase type (such as exponential or Erlang)");
  const count = sum(blocksOf(walk).map(({ claimClass }) => classes[claimClass].claim.phases?.count ?? 0));
  if (count > max) return unmetAssumption(`claims within the limit of ${max} phases (these have ${count})`);
  const maxEntries = states.every(({ wait }) => wait.exponentialRate) ? MAX_ENTRIES.exponential : MAX_ENTRIES.other;
  const entries = states.length * count;
  return states.length > 1 && entries > maxEntries
    ? unmetAssumption(`states times phases within the limit of ${maxEntries} (here they are ${entries})`)
    : undefined;
}

export function claimPhasesOf(given: RandomWalk | MarkovWalk): ClaimPhases {
  const walk = asMarkovWalk(given);
  const blocks = blocksOf(walk);
  const chains = blocks.flatMap(({ claimClass }) => walk.classes[claimClass].claim.phases?.build() ?? []);
  const owner = chains.flatMap(({ size }, block) => new Array<number>(size).fill(block));
  return { ...joinPhases(chains, new Array<number>(chains.length).fill(1)), blocks, owner };
}
