/**
 * Ultimate ruin when every claim and every premium of a step is a multiple of one unit, so that ψ is a step function.
 *
 * Let F[k] be the matrix of the steps that lose k units. The Wiener-Hopf factorisation I - F = (I - A)(I - G) has the ascending
 * ladder heights G[k] for k > 0, and the descending ones A[j] of the walk in reversed time for j ≥ 0:
 *
 *   G[k] = F[k] + Σ A[j] G[k + j],   A[j] = F[-j] + Σ A[j + k] G[k].
 *
 * They are solved in turn. With a loading, π ΣA = π for the stationary distribution π, and imposing that at each turn removes the
 * direction in which the plain iteration crawls. Then ψ(n) = Σ G[k] ψ(n - k). All terms are positive, so the tail keeps its digits.
 * A turn costs the largest loss times the largest gain, in units, times the cube of the states.
 */
import { TooLarge } from "../../../checks/refusal.js";
import type { MarkovWalk } from "../../../models/forms/markov-walk.js";
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { sum } from "../../../numerics/sum.js";
import { floorWithTies } from "../../../numerics/ties.js";

/** The turns that the iteration mostly takes, and the most that it may. */
const USUAL_TURNS = 50;
const MAX_TURNS = 100_000;

/** Apart from the products, an entry costs about this many multiply-adds in each turn. */
const OPERATIONS_PER_ENTRY = 300;

/** Entries below this are near underflow, and have no relative accuracy. */
const MIN_ENTRY = 1e-290;

/** The most values of ψ that are held: 160 MB. */
const MAX_VALUES = 2e7;

/** The roundings in one ladder height, apart from the iteration. */
const LADDER_ROUNDINGS = 16;

/** A step that the walk can take from one state. */
export interface Move {
  from: number;
  next: number;
  loss: number;
  probability: number;
}

/** The losses of its moves are whole numbers of the unit. */
export interface Lattice {
  unit: number;
  moves: Move[];
}

/** About the multiply-adds of the iteration, if a step can lose and gain this many units. */
export function latticeCost(loss: number, gain: number, states: number): number {
  return USUAL_TURNS * (2 * loss * gain * states + OPERATIONS_PER_ENTRY * (loss + gain)) * states ** 2;
}

/** The most units that one step can lose, and gain. */
export function spanOf({ moves }: Lattice): { loss: number; gain: number } {
  return {
    loss: moves.reduce((max, { loss }) => Math.max(max, loss), 1),
    gain: moves.reduce((max, { loss }) => Math.max(max, -loss), 1),
  };
}

export interface LatticeEffort {
  /** The relative error that the ladder heights may keep. */
  precision: number;
  /** The multiply-adds that the iteration may take, and the recursion too. */
  budget: number;
}

/** The two factors, each as its matrices one after the other. */
class Factorisation {
  /** G[0], which is 0, then G[1] and so on. */
  readonly up: Float64Array;
  private readonly down: Float64Array;
  /** F[k] for k > 0, and F[-j]. */
  private readonly losses: Float64Array;
  private readonly gains: Float64Array;
  private readonly span: { loss: number; gain: number };
  private readonly size: number;

  constructor(
    private readonly stationary: Float64Array,
    lattice: Lattice,
  ) {
    const size = stationary.length;
    this.size = size;
    this.span = spanOf(lattice);
    this.losses = new Float64Array((this.span.loss + 1) * size * size);
    this.gains = new Float64Array((this.span.gain + 1) * size * size);
    for (const { from, next, loss, probability } of lattice.moves)
      (loss > 0 ? this.losses : this.gains)[(Math.abs(loss) * size + from) * size + next] += probability;
    this.up = new Float64Array(this.losses.length);
    this.down = this.gains.slice();
  }

  /** The probability of a ladder height, from a state drawn from π. */
  get upMass(): number {
    return sum(this.massesOf(this.up));
  }

  /** One turn. It returns the largest relative change in G, or that A needed to be stochastic. */
  turn(isScaled: boolean): number {
    const masses = this.massesOf(this.down).map((mass, j) => mass / this.stationary[j]);
    const change = Math.max(
      this.renewUp(this.withoutTies(masses, isScaled)),
      ...masses.map((mass) => Math.abs(mass - 1)),
    );
    const { size, down, gains, span } = this;
    for (let k = span.gain; k >= 0; k--) {
      const count = Math.min(span.loss, span.gain - k);
      for (let i = 0, place = k * size * size; i < size; i++)
        for (let j = 0; j < size; j++, place++) down[place] = gains[place] + this.products(i, j, k + 1, 1, count);
    }
    return change;
  }

  /** π times the sum of the matrices. */
  private massesOf(matrices: Float64Array): Float64Array {
    const { size, stationary } = this;
    const masses = new Float64Array(size);
    for (let place = 0; place < matrices.length; )
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) masses[j] += stationary[i] * matrices[place++];
    return masses;
  }

  /** Entry (i, j) of the sum of `count` products of successive matrices, which start at A[first] and G[second]. */
  private products(i: number, j: number, first: number, second: number, count: number): number {
    const { size, down, up } = this;
    const area = size * size;
    const end = (first + count) * area;
    let total = 0;
    for (let s = 0; s < size; s++) {
      for (let a = first * area + i * size + s, g = second * area + s * size + j; a < end; a += area, g += area)
        total += down[a] * up[g];
    }
    return total;
  }

  /** Scales A if asked, and inverts I - A[0]. In reversed time A is stochastic, so that needs no subtraction. */
  private withoutTies(masses: Float64Array, isScaled: boolean): Resolvent {
    const { size, stationary, down } = this;

    const scales = masses.map((mass) => (isScaled && mass > 0 ? 1 / mass : 1));
    for (let place = 0; place < down.length; place++) down[place] *= scales[place % size];
    const rates = down.slice(0, size * size).map((_, place) => {
      const from = Math.floor(place / size);
      const to = place % size;
      return (stationary[to] * down[to * size + from]) / stationary[from];
    });
    const exits = this.massesOf(down.subarray(size * size)).map(
      (mass, j) => mass / stationary[j] + (scales[j] === 1 ? Math.max(1 - masses[j], 0) : 0),
    );
    return resolvent({ size, rates, exits }, 0) as Resolvent;
  }

  private renewUp(inverse: Resolvent): number {
    const { size, stationary, up, losses, span } = this;
    const column = new Float64Array(size);
    // A height matters beside the larger heights, which do at least as much harm.
    const largest = new Float64Array(size * size);
    let change = 0;
    for (let k = span.loss; k >= 1; k--) {
      const count = Math.min(span.gain, span.loss - k);
      for (let j = 0; j < size; j++) {
        for (let i = 0; i < size; i++)
          column[i] = stationary[i] * (losses[(k * size + i) * size + j] + this.products(i, j, 1, k + 1, count));
        const weighted = inverse.left(column);
        for (let i = 0; i < size; i++) {
          const place = (k * size + i) * size + j;
          const entry = weighted[i] / stationary[i];
          largest[i * size + j] = Math.max(largest[i * size + j], entry);
          if (entry > MIN_ENTRY) change = Math.max(change, Math.abs(entry - up[place]) / largest[i * size + j]);
          up[place] = entry;
        }
      }
    }
    return change;
  }
}

/** The matrices G[1], G[2], ... in a row, and the relative error of the rate at which they make ψ fall. */
function ladderHeights(
  walk: MarkovWalk,
  lattice: Lattice,
  effort: LatticeEffort,
): { heights: Float64Array; relative: number } {
  const size = walk.states.length;
  const { loss, gain } = spanOf(lattice);
  const factors = new Factorisation(walk.stationary, lattice);
  const turns = Math.min(size + (USUAL_TURNS * effort.budget) / latticeCost(loss, gain, size), MAX_TURNS);
  const rounding = LADDER_ROUNDINGS * ROUNDING * Math.sqrt(loss);
  let relative = Infinity;
  // The first turns have not yet reached every state, so they are neither scaled nor trusted.
  for (let turn = 0; turn < turns; turn++) {
    const change = factors.turn(turn > size);
    if (turn <= size + 1) continue;
    // At worst a turn gains only about the probability of no ladder height, which is also what one height takes from ln ψ.
    const slowness = Math.max(walk.meanPremium / walk.meanGain, 1 / Math.abs(1 - factors.upMass));
    relative = slowness * (2 * change + rounding);
    if (relative < effort.precision || change < rounding) break;
  }
  return { heights: factors.up.subarray(size * size), relative: relative + walk.meanGainError / walk.meanGain };
}

/** ψ at finite reserves in increasing order. */
export function latticeCurve(
  walk: MarkovWalk,
  lattice: Lattice,
  effort: LatticeEffort,
): (reserves: Float64Array) => Curve {
  const { heights, relative } = ladderHeights(walk, lattice, effort);
  const { initial } = walk;
  const { unit } = lattice;
  const { loss } = spanOf(lattice);
  const size = initial.length;
  // The first `loss` levels are those below 0.
  let values = new Float64Array(loss * size).fill(1);
  let known = 0;
  let hasUnderflowed = false;
  const extendTo = (last: number): void => {
    for (; known <= last && !hasUnderflowed; known++) {
      const here = (loss + known) * size;
      if (here + size > MAX_VALUES || known * heights.length > effort.budget)
        throw new TooLarge(
          `this is too large to compute exactly: a reserve of ${last} units of ${unit} is past the limit; use a smaller reserve`,
        );
      if (here + size > values.length) {
        const longer = new Float64Array(2 * values.length);
        longer.set(values);
        values = longer;
      }
      for (let i = 0; i < size; i++) {
        let total = 0;
        for (let j = 0; j < size; j++) {
          for (let g = i * size + j, below = here - size + j; g < heights.length; g += size * size, below -= size)
            total += heights[g] * values[below];
        }
        values[here + i] = total;
      }
      hasUnderflowed = values.subarray(here, here + size).every((value) => value < UNDERFLOW);
    }
  };
  return (reserves) => {
    const curve = flatCurve(reserves.length);
    extendTo(floorWithTies(reserves[reserves.length - 1] / unit));
    reserves.forEach((reserve, i) => {
      const level = floorWithTies(reserve / unit);
      const value =
        level < known ? initial.reduce((total, weight, s) => total + weight * values[(loss + level) * size + s], 0) : 0;
      curve.value[i] = value;
      curve.error[i] = value * relative * (1 - Math.log(value || 1)) + UNDERFLOW;
    });
    return curve;
  };
}
