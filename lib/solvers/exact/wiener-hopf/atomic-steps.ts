/**
 * Steps in which both the claim and the premium are atoms. They put jumps in ψ, and if there are no others, ψ is a step function.
 * Such a walk is solved on a lattice. If it has none of its own, its losses are rounded down to one lattice and up to another, which
 * gives bounds that hold for certain. Each lattice is chosen among many so that the losses need little rounding.
 */
import { commonStep } from "../../../numerics/common-step.js";
import { sum } from "../../../numerics/sum.js";
import { floorWithTies } from "../../../numerics/ties.js";
import type { Amount } from "./amount.js";
import { type Lattice, latticeCost, type Move } from "./lattice.js";
import type { MoneyStep, MoneyWalk } from "./steps.js";

/** The most pairs of a claim and a premium that are listed. */
const MAX_MOVES = 2e6;

/** The search for a lattice rounds at most this many losses in all. */
const SEARCH_WORK = 4e6;

/** If more than this fraction of the steps are between atoms, the others do not smooth ψ in time. */
const MOSTLY_ATOMIC = 0.99;

/** A spacing of the atoms below this fraction of a stride leaves no trace in ψ. */
const MIN_GRAIN = 1e-9;

/** The search for the finest unit goes down in steps of this ratio. */
const UNIT_RATIO = 0.9;

const NO_CLAIM = [{ value: 0, weight: 1 }];

function atomsOf(
  { claims, premiums }: MoneyWalk,
  { claim, premium }: MoneyStep,
): Record<"paid" | "earned", Amount["atoms"]> {
  return { paid: claim === undefined ? NO_CLAIM : claims[claim].atoms, earned: premiums[premium].atoms };
}

/** How rough the atoms make ψ. */
export interface Jumps {
  /** The probability of the likeliest step between two atoms. */
  likeliest: number;
  /** The spacing of the atoms, if it makes ψ a staircase with steps too fine for a mesh to see. Otherwise it is 0. */
  grain: number;
}

export function jumpsOf(money: MoneyWalk): Jumps {
  let likeliest = 0;
  let atomic = 0;
  for (const step of money.steps) {
    const [paid, earned] = Object.values(atomsOf(money, step)).map((atoms) => atoms.map(({ weight }) => weight));
    const heaviest = (weights: number[]): number => weights.reduce((max, weight) => Math.max(max, weight), 0);
    likeliest = Math.max(likeliest, step.share * heaviest(paid) * heaviest(earned));
    atomic += money.walk.stationary[step.from] * step.share * sum(paid) * sum(earned);
  }
  const spacingOf = (amounts: Amount[]): number => {
    const values = amounts.flatMap(({ atoms }) => atoms.map(({ value }) => value));
    return values.every((value) => value === values[0])
      ? money.stride
      : (commonStep(values, MIN_GRAIN * money.stride) ?? 0);
  };
  return {
    likeliest,
    grain: atomic > MOSTLY_ATOMIC ? Math.min(spacingOf(money.claims), spacingOf(money.premiums)) : 0,
  };
}

/** Every step that the walk can take, with its loss in money, unless some are continuous or they are too many. */
export function movesOf(money: MoneyWalk): Move[] | undefined {
  if (![...money.premiums, ...money.claims].every(({ isAtomic }) => isAtomic)) return undefined;
  const steps = money.steps.map((step) => ({ ...step, ...atomsOf(money, step) }));
  if (sum(steps.map(({ paid, earned }) => paid.length * earned.length)) > MAX_MOVES) return undefined;
  return steps.flatMap(({ from, next, share, paid, earned }) =>
    paid.flatMap((x) =>
      earned.map((y) => ({ from, next, loss: x.value - y.value, probability: share * x.weight * y.weight })),
    ),
  );
}

/** The smallest unit on which these moves take at most `budget` multiply-adds. */
function finestUnit(moves: Move[], states: number, budget: number): number {
  const maxLoss = moves.reduce((max, { loss }) => Math.max(max, loss), 0);
  const maxGain = moves.reduce((max, { loss }) => Math.max(max, -loss), 0);
  let unit = Math.max(maxLoss, maxGain);
  while (latticeCost(maxLoss / unit, maxGain / unit, states) < budget) unit *= UNIT_RATIO;
  return unit;
}

function onLattice(moves: Move[], unit: number, round: (units: number) => number): Lattice {
  return { unit, moves: moves.map((move) => ({ ...move, loss: round(move.loss / unit) })) };
}

/** The walk's own lattice, if it has one that takes at most `budget` multiply-adds. */
export function exactLattice(
  { premiums, claims, walk }: MoneyWalk,
  moves: Move[],
  budget: number,
): Lattice | undefined {
  const values = [...premiums, ...claims].flatMap(({ atoms }) => atoms.map(({ value }) => value));
  const unit = commonStep(values, finestUnit(moves, walk.states.length, budget));
  return unit === undefined ? undefined : onLattice(moves, unit, Math.round);
}

export interface Bounds {
  lower: Lattice;
  upper: Lattice;
  /** How far their mean losses lie apart, as a fraction of the mean gain. The bounds on ψ are about that far apart, times -ln ψ. */
  gap: number;
}

/** Two lattices that take at most `budget` multiply-adds each, and are no finer than it takes to bring their gap down to `enough`. */
export function boundingLattices({ walk }: MoneyWalk, moves: Move[], budget: number, enough: number): Bounds {
  const weights = moves.map(({ from, probability }) => walk.stationary[from] * probability);
  // Each unit divides the loss that matters most, so that it needs no rounding.
  const sizes = moves.map(({ loss }, k) => weights[k] * Math.abs(loss));
  const anchor = Math.abs(moves[sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0)].loss);
  const last = Math.max(Math.floor(anchor / finestUnit(moves, walk.states.length, budget)), 1);
  const first = Math.max(last - Math.floor(SEARCH_WORK / moves.length), 1);
  const search = (round: (units: number) => number): { lattice: Lattice; shift: number } => {
    let best = { unit: anchor, shift: Infinity };
    for (let parts = first; parts <= last && best.shift > (enough * walk.meanGain) / 2; parts++) {
      const unit = anchor / parts;
      let shift = 0;
      for (const [k, { loss }] of moves.entries()) shift += weights[k] * Math.abs(unit * round(loss / unit) - loss);
      if (shift < best.shift) best = { unit, shift };
    }
    return { lattice: onLattice(moves, best.unit, round), shift: best.shift };
  };
  const lower = search(floorWithTies);
  const upper = search((units) => -floorWithTies(-units));
  return { lower: lower.lattice, upper: upper.lattice, gap: (lower.shift + upper.shift) / walk.meanGain };
}
