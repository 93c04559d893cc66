/**
 * The renewal equations of a semi-Markov form on a lattice of times, as states and branches.
 *
 * A branch holds the steps that share one band of waits. Its value G(y, t) is the probability of ruin when such a wait has
 * just ended, with the surplus y and the time t left, and its claim is still to be paid. A state's ψ is a weighted sum of the
 * past values of its branches. States with the same steps in a band share that branch, so it is computed once.
 */
import type { Interval } from "../../../distributions/expectation.js";
import type { SemiMarkov, WalkStep } from "../../../models/forms/semi-markov.js";
import { type TimeGrid, type WaitLattice, waitLattice } from "./wait-lattice.js";

/** The weights of a branch's past values. */
export interface Lags {
  /** By the number of steps of time since the value. */
  weights: Float64Array;
  /** The same for the value at t = 0, which no longer wait can pass. */
  atStart: Float64Array;
  geometric?: WaitLattice["geometric"];
  /** What `directLags` found. */
  direct?: { lags: number[]; depth: number };
}

/**
 * G jumps where the surplus passes an atom of the claims. At a node, a branch takes the limit from the side on which its waits
 * lie, or the mean of both. The waits of a `point` branch are on the nodes, and it takes the value there.
 */
export type Side = "point" | "after" | "before" | "both";

export interface Branch extends Lags {
  steps: Pick<WalkStep, "share" | "next" | "claimClass">[];
  premium: number;
  /** The states whose ψ it adds to. */
  feeds: number[];
  side: Side;
  /** For the side `both`: where the waits after a node outweigh those before it, or the other way round. */
  imbalance?: Pick<WaitLattice, "after" | "before" | "edges">;
}

export interface Network {
  grid: TimeGrid;
  stateCount: number;
  branches: Branch[];
}

/** `gridFor` may give the states with each premium a lattice of times of their own. */
export function networkOf(
  { states }: SemiMarkov,
  grid: TimeGrid,
  gridFor: (premium: number) => TimeGrid = () => grid,
): Network {
  const lattices = new Map<Interval, WaitLattice>();
  const groups = new Map<string, Pick<Branch, "steps" | "premium" | "feeds"> & { lattice: WaitLattice }>();
  for (const [state, { premium, wait, steps: all }] of states.entries()) {
    if (wait !== states[state - 1]?.wait) lattices.clear();
    const kind = states.findIndex((other) => other.wait === wait && other.premium === premium);
    for (const waits of new Set(all.map((step) => step.waits))) {
      const lattice = lattices.get(waits) ?? waitLattice(wait, waits, gridFor(premium));
      lattices.set(waits, lattice);
      const steps = all.filter((step) => step.waits === waits);
      const key = `${kind} ${waits.from} ${steps.map(({ share, next, claimClass }) => [share, next, claimClass])}`;
      groups.set(key, { steps, premium, lattice, feeds: [...(groups.get(key)?.feeds ?? []), state] });
    }
  }

  const all = [...groups.values()];
  const hasJumps =
    all.some(({ lattice }) => lattice.atoms.subarray(1).some(Boolean)) &&
    all.some(({ lattice }) => lattice.after.some(Boolean));
  const branches = all.flatMap(({ lattice, ...group }) =>
    hasJumps ? branchesWithJumps(group, lattice, grid.steps, states.length) : plainBranches(group, lattice, grid.steps),
  );
  return {
    grid,
    stateCount: (hasJumps ? 2 : 1) * states.length,
    branches: branches.filter(({ weights, atStart }) => weights.some(Boolean) || atStart.some(Boolean)),
  };
}

/** The same network, in which the waits on each side of a node have a branch of their own. */
export function withSidesApart(network: Network): Network {
  const branches = network.branches.flatMap(({ imbalance, ...branch }) =>
    imbalance ? (["after", "before"] as const).map((side) => ({ ...branch, side, weights: imbalance[side] })) : branch,
  );
  return { ...network, branches };
}

type Group = Pick<Branch, "steps" | "premium" | "feeds">;

function plainBranches(group: Group, lattice: WaitLattice, steps: number): Branch[] {
  const { after, before, atoms, geometric } = lattice;
  const weights = after.map((mass, lag) => mass + before[lag]);
  return [
    { ...group, side: "point", weights: atoms, atStart: atoms },
    { ...group, side: "both", weights, atStart: startWeights(lattice, steps), geometric, imbalance: lattice },
  ];
}

/**
 * With both atoms and a density in the waits, ψ jumps at the nodes and moves between them. Each state then has a twin, numbered
 * `twins` higher, which holds its limit from earlier times. A wait just past a node leaves a little less time, so it leads to a twin.
 */
function branchesWithJumps(group: Group, lattice: WaitLattice, steps: number, twins: number): Branch[] {
  const { after, before, atoms } = lattice;
  const toTwins = group.steps.map((step) => ({ ...step, next: step.next + twins }));
  const ofTwins = group.feeds.map((state) => state + twins);
  const feeds = [...group.feeds, ...ofTwins];
  const none = new Float64Array(0);
  return [
    { ...group, side: "point", weights: atoms, atStart: atoms },
    { ...group, side: "point", weights: atoms, atStart: none, steps: toTwins, feeds: ofTwins },
    { ...group, side: "before", weights: before, atStart: startWeights(lattice, steps), feeds },
    { ...group, side: "after", weights: after, atStart: none, steps: toTwins, feeds },
  ];
}

/**
 * Where the density of the waits jumps inside a cell, ψ has a kink in time, through the first claim. A straight line across that
 * cell misses an area that depends on where the kink lies, and no extrapolation would remove that error. So the area is added to
 * the nodes beside it, though never to the first or to the horizon.
 */
function startWeights({ after, before, roughCells }: WaitLattice, steps: number): Float64Array {
  const weights = before.slice();
  for (const cell of steps > 1 ? roughCells : [])
    for (const node of [cell, cell + 1])
      weights[Math.min(Math.max(node, 1), steps - 1)] += (after[cell] - before[cell + 1]) / 4;
  return weights;
}
