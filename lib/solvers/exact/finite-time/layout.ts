/**
 * Where the nodes of the grids go. Richardson extrapolation works best when the horizon, the thresholds and the atoms are all on
 * nodes, so the first grid holds as many of them as it cheaply can. Each later grid halves its step.
 */
import { expectedWaits, kinksOf } from "../../../distributions/cells.js";
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { commonStep } from "../../../numerics/common-step.js";
import { floorWithTies, isAtMost } from "../../../numerics/ties.js";
import { lagrangeWeights, STENCIL } from "./past-sums.js";
import { isOnNode } from "./smoothing.js";
import { type TimeGrid, timesOf } from "./wait-lattice.js";

/** The first grid has at least this many cells up to the reserve plus the premium, and a step of time for each expected wait. */
const MIN_CELLS = 16;
const MIN_STEPS = 2;

/** To put a point on a node, the first grid may be this many times finer than that. An atom is worth more than a kink. */
const REFINEMENT = { kinks: 2, atoms: 4 };

/** A lattice of the waits' own has at most this many steps, of which at most this many can be reached by sums of waits. */
const MAX_LATTICE = { steps: 2 ** 18, times: 2 ** 13 };

/** The most nodes, over all those times, in a lattice that the claims share. */
const MAX_EXACT_NODES = 2 ** 24;

/** Where the waits have a density too, their atoms' lattice must still be refined, so it has at most this many steps. */
const MAX_MIXED_STEPS = 2 ** 7;

/** A common step below this fraction of the whole range is as good as none. */
const FINEST_LATTICE = 1e-9;

/** The longest waits are left out up to this share of the tolerance. */
const CUTOFF_SHARE = 1e-3;

export interface Layout {
  /** The largest premium rate, and what it earns by the horizon. */
  premium: number;
  earned: number;
  /** About how many waits end by the horizon, in the busiest state. */
  events: number;
  /** The grid of times at a level, and the cells that the largest premium earns in one of its steps. */
  at(level: number): { grid: TimeGrid; pace: number };
  /** The waits and the claims lie on the first grid, so it has no error but rounding. */
  isExact: boolean;
  /** The first grid's cell, where the jumps of the claims' distribution that lie off it can be smoothed. Atoms of the waits rule that out. */
  firstCell?: number;
  /** Where ψ has jumps in time or in the reserve that lie off the grid: the step of their lattice, or 0 if they have none. */
  timeBlur?: number;
  moneyBlur?: number;
}

/** `top` is the largest reserve that the grid must hold. Unless `mayBeExact`, the layout can always be refined. */
export function layoutFor(
  { states, classes }: SemiMarkov,
  horizon: number,
  top: number,
  tolerance: number,
  mayBeExact = true,
): Layout {
  const premium = Math.max(...states.map((state) => state.premium));
  const earned = premium * horizon;
  const span = top + earned;
  const waits = [...new Set(states.map(({ wait }) => wait))];
  const events = Math.max(...waits.map((wait) => expectedWaits(wait, horizon)));
  const cutoff = (CUTOFF_SHARE * tolerance) / (1 + events);
  const common = { premium, earned, events, isExact: false };

  const positive = (atoms: { value: number }[], reach: number): number[] =>
    atoms.map(({ value }) => value).filter((value) => value > 0 && isAtMost(value, reach));
  const waitAtoms = waits.flatMap((wait) => positive(wait.atoms(), horizon));
  // Amounts are given as the times that it takes to earn them.
  const claimAtoms = classes.flatMap(({ claim }) => positive(claim.atoms(), span)).map((x) => x / premium);
  const claimKinks = classes.flatMap(({ claim }) => [...kinksOf(claim, span)]).map((x) => x / premium);
  const waitKinks = [
    ...waits.flatMap((wait) => [...kinksOf(wait, horizon)]),
    ...states.flatMap(({ steps }) => steps.map((step) => step.waits.from).filter((from) => from < horizon)),
  ];
  const hasDensity = waits.some(({ pieces }) => pieces.some(({ min }) => min < horizon));
  const widest = span / premium / MIN_CELLS;
  const jumpsInMoney = claimAtoms.length > 0 && waits.some(({ hasAtoms }) => hasAtoms);
  const moneyBlur = jumpsInMoney
    ? premium * (commonStep([...waitAtoms, ...claimAtoms], (FINEST_LATTICE * span) / premium) ?? 0)
    : undefined;

  const unit = !hasDensity && (waitAtoms.length > 0 ? commonStep(waitAtoms, horizon / MAX_LATTICE.steps) : horizon);
  const lattice = unit && latticeOf(waitAtoms, unit, horizon);
  if (lattice) {
    // Claims come only at multiples of the unit, so time needs no finer steps.
    const isDiscrete = classes.every(({ claim }) => claim.pieces.every(({ min }) => min > span));
    const finest = (timesOf(lattice).length * span) / premium / MAX_EXACT_NODES;
    const exact = mayBeExact && isDiscrete && commonStep([unit, ...claimAtoms], finest);
    if (exact) return { ...common, isExact: true, at: () => ({ grid: lattice, pace: Math.round(unit / exact) }) };
    const cell = Math.min(widest, horizon / events);
    const pace =
      REFINEMENT.atoms * unit < cell
        ? 2 ** Math.ceil(Math.log2(unit / cell))
        : partsOf(unit, widest, [[claimKinks, REFINEMENT.atoms]]);
    return { ...common, moneyBlur, at: (level) => ({ grid: lattice, pace: pace * 2 ** level }) };
  }

  // The grid cuts a block of time into equal steps. The horizon is a whole number of blocks, unless the atoms do not allow that.
  const blockFor = (points: number[]): number | undefined => commonStep(points, horizon / MAX_MIXED_STEPS);
  const ofAtoms = blockFor(waitAtoms);
  const shared =
    blockFor([horizon, ...waitAtoms]) ??
    (ofAtoms && blockFor(waits.flatMap((wait) => positive(wait.atoms(), horizon + ofAtoms))));
  const block = shared ?? horizon;
  const refinement = claimAtoms.length > 0 ? REFINEMENT.atoms : REFINEMENT.kinks;
  const firstParts = partsOf(block, Math.min(widest, horizon / Math.max(events, MIN_STEPS)), [
    [[...waitKinks, ...claimKinks], refinement],
    [claimAtoms.length > 0 ? claimAtoms : waitKinks, refinement],
  ]);
  const firstStep = block / firstParts;
  return {
    ...common,
    moneyBlur,
    firstCell: waitAtoms.length > 0 ? undefined : premium * firstStep,
    timeBlur: shared ? undefined : (commonStep(waitAtoms, FINEST_LATTICE * horizon) ?? 0),
    at(level) {
      const parts = firstParts * 2 ** level;
      const readings = readingsAt(horizon / block, parts);
      const steps = Math.max(...readings.keys());
      return { grid: { step: block / parts, firstStep, steps, readings, holdsAtoms: !!shared, cutoff }, pace: 1 };
    },
  };
}

/** The lattice of waits that are all multiples of `unit`, with the times that sums of them can leave of the horizon. */
function latticeOf(atoms: number[], unit: number, horizon: number): TimeGrid | undefined {
  const steps = floorWithTies(horizon / unit);
  const lags = atoms.map((atom) => Math.round(atom / unit));
  // A set that grows while it is walked through visits every time that can be reached.
  const times = new Set([steps]);
  for (const time of times) {
    if (times.size > MAX_LATTICE.times) return undefined;
    for (const lag of lags) if (lag <= time) times.add(time - lag);
  }
  const readings = new Map([[steps, 1]]);
  return {
    step: unit,
    firstStep: unit,
    steps,
    times: [...times].sort((a, b) => a - b),
    readings,
    holdsAtoms: true,
    cutoff: 0,
  };
}

/** How ψ is read off at a horizon of so many `blocks` of `parts` steps. It jumps where a block starts, so only one block's nodes are used. */
function readingsAt(blocks: number, parts: number): TimeGrid["readings"] {
  if (isOnNode(blocks)) return new Map([[Math.round(blocks) * parts, 1]]);
  const nodes = Math.min(parts, STENCIL);
  const start = Math.floor(blocks) * parts;
  const first = Math.min(Math.max(Math.ceil(blocks * parts - nodes / 2), start), start + parts - nodes);
  return new Map(lagrangeWeights(blocks * parts - first, nodes).map((weight, i) => [first + i, weight]));
}

/**
 * Into how many equal parts `length` is cut, so that none is longer than `widest`. Each wish is a list of points to put on nodes,
 * and how many times more parts that is worth. The first wish that can be met is.
 */
function partsOf(length: number, widest: number, wishes: [number[], number][]): number {
  const needed = Math.ceil(length / widest - FINEST_LATTICE) || 1;
  for (const [points, refinement] of wishes) {
    const step = commonStep([length, ...points], length / needed / refinement);
    const parts = step && Math.round(length / step);
    if (parts) return parts * Math.ceil(needed / parts);
  }
  return needed;
}
