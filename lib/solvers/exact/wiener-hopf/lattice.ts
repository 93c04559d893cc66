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
import { commonStep } from "../../../numerics/common-step.js";
import { type Curve, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { floorWithTies } from "../../../numerics/ties.js";
import type { MoneyWalk } from "./steps.js";

/** The iteration ends when no entry changes by more than this fraction. It mostly takes about `USUAL_TURNS`. */
const CONVERGED = 1e-14;
const USUAL_TURNS = 50;
const MAX_TURNS = 10_000;

/** Entries below this are near underflow, and have no relative accuracy. */
const MIN_ENTRY = 1e-290;

/** The most values of ψ that are held: 160 MB. */
const MAX_VALUES = 2e7;

/** The roundings in one ladder height, apart from the iteration. */
const LADDER_ROUNDINGS = 16;

export interface Lattice {
  unit: number;
  /** The most units that one step can lose, and gain. */
  loss: number;
  gain: number;
  /** About the multiply-adds of the iteration. */
  cost: number;
}

/** The lattice of the walk, if it has one on which the iteration takes at most `budget` multiply-adds. */
export function latticeOf({ walk, premiums, claims, steps }: MoneyWalk, budget: number): Lattice | undefined {
  const amounts = [...premiums, ...claims];
  if (!amounts.every(({ isAtomic }) => isAtomic)) return undefined;
  const values = amounts.flatMap(({ atoms }) => atoms.map(({ value }) => value));
  const unit = commonStep(values, walk.meanPremium / Math.sqrt(budget));
  if (!unit) return undefined;
  let loss = 1;
  let gain = 1;
  let pairs = 0;
  for (const { premium, claim } of steps) {
    const earned = premiums[premium].atoms;
    const paid = claim === undefined ? NO_CLAIM : claims[claim].atoms;
    loss = Math.max(loss, Math.round((paid[paid.length - 1].value - earned[0].value) / unit));
    gain = Math.max(gain, Math.round((earned[earned.length - 1].value - paid[0].value) / unit));
    pairs += earned.length * paid.length;
  }
  const states = walk.states.length;
  const isSmall = (loss + gain) * states ** 2 <= MAX_VALUES;
  const cost = pairs + USUAL_TURNS * 2 * loss * gain * states ** 3;
  return isSmall && cost <= budget ? { unit, loss, gain, cost } : undefined;
}

const NO_CLAIM = [{ value: 0, weight: 1 }];

/** The matrices G[1], G[2], ... in a row, and the relative change that the last turn made. */
function ladderHeights(money: MoneyWalk, { unit, loss, gain }: Lattice): { heights: Float64Array; change: number } {
  const { stationary } = money.walk;
  const size = stationary.length;
  const area = size * size;
  const losses = new Float64Array((loss + 1) * area);
  const gains = new Float64Array((gain + 1) * area);
  for (const { from, next, premium, claim, share } of money.steps) {
    for (const paid of claim === undefined ? NO_CLAIM : money.claims[claim].atoms) {
      for (const earned of money.premiums[premium].atoms) {
        const units = Math.round((paid.value - earned.value) / unit);
        (units > 0 ? losses : gains)[Math.abs(units) * area + from * size + next] +=
          share * paid.weight * earned.weight;
      }
    }
  }
  const up = new Float64Array(losses.length);
  const down = gains.slice();
  /** Entry (i, j) of the sum of `count` products of successive matrices, which start at A[first] and G[second]. */
  const products = (i: number, j: number, first: number, second: number, count: number): number => {
    let total = 0;
    for (let s = 0; s < size; s++) {
      const end = (first + count) * area;
      for (let a = first * area + i * size + s, g = second * area + s * size + j; a < end; a += area, g += area)
        total += down[a] * up[g];
    }
    return total;
  };
  let change = Infinity;
  for (let turn = 0; turn < MAX_TURNS && change > CONVERGED; turn++) {
    const masses = new Float64Array(size);
    for (const [place, entry] of down.entries())
      masses[place % size] += stationary[Math.floor(place / size) % size] * entry;
    // The first turns have not yet reached every entry.
    const scales = masses.map((mass, j) => (turn > size && mass > 0 ? stationary[j] / mass : 1));
    const exits = new Float64Array(size);
    const rates = new Float64Array(area);
    for (let place = 0; place < down.length; place++) {
      const [i, j] = [Math.floor(place / size) % size, place % size];
      down[place] *= scales[j];
      // In reversed time A is stochastic, so I - A[0] is inverted without a subtraction.
      const reversed = (stationary[i] * down[place]) / stationary[j];
      if (place < area) rates[j * size + i] = reversed;
      else exits[j] += reversed;
    }
    for (let j = 0; j < size; j++) if (scales[j] === 1) exits[j] += Math.max(1 - masses[j] / stationary[j], 0);
    const inverse = resolvent({ size, rates, exits }, 0) as Resolvent;
    change = turn > size + 1 ? 0 : Infinity;
    for (let k = loss; k >= 1; k--) {
      for (let j = 0; j < size; j++) {
        const count = Math.min(gain, loss - k);
        const column = stationary.map(
          (weight, i) => weight * (losses[k * area + i * size + j] + products(i, j, 1, k + 1, count)),
        );
        for (const [i, weighted] of inverse.left(column).entries()) {
          const place = k * area + i * size + j;
          const entry = weighted / stationary[i];
          if (entry > MIN_ENTRY) change = Math.max(change, Math.abs(entry - up[place]) / entry);
          up[place] = entry;
        }
      }
    }
    for (let k = gain; k >= 0; k--) {
      for (let place = 0; place < area; place++) {
        const count = Math.min(loss, gain - k);
        down[k * area + place] =
          gains[k * area + place] + products(Math.floor(place / size), place % size, k + 1, 1, count);
      }
    }
  }
  return { heights: up.subarray(area), change };
}

/** ψ at finite reserves in increasing order. The recursion may take `budget` multiply-adds. */
export function latticeCurve(money: MoneyWalk, lattice: Lattice, budget: number): (reserves: Float64Array) => Curve {
  const { heights, change } = ladderHeights(money, lattice);
  const { initial, meanGain, meanGainError, meanPremium } = money.walk;
  const { unit, loss } = lattice;
  const size = initial.length;
  // The plain iteration gains only about the loading at each turn, which bounds what is left. A path to ruin has about
  // -ln ψ ladder heights for each such fraction, and each carries their error.
  const slowness = meanPremium / meanGain;
  const relative = slowness * (2 * change + LADDER_ROUNDINGS * ROUNDING * Math.sqrt(loss)) + meanGainError / meanGain;
  // The first `loss` levels are those below 0.
  let values = new Float64Array(loss * size).fill(1);
  let known = 0;
  let hasUnderflowed = false;
  const extendTo = (last: number): void => {
    for (; known <= last && !hasUnderflowed; known++) {
      const here = (loss + known) * size;
      if (here + size > MAX_VALUES || known * heights.length > budget)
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
