/**
 * The expected time and area in red over an infinite horizon, for phase-type claims and any waits. The symbols are those of ladder.ts.
 *
 * The waits that start in state s while the loss is x > 0 have the density a e^(Λx) b[s], for a column b[s]. A claim that passes the
 * level x is the first to do so, or else the loss last fell through x in a wait. That wait started z above x and ended y below it,
 * and its claim then began with the probabilities α. So, for the premium Y of a wait and the exit rates t[r] that lead to state r,
 *
 *   b[r] = t[r] + Σ E[∫ e^(Λz) b[s] α e^(Λ(Y - z)) t[r] dz, for z from 0 to Y],
 *
 * summed over the steps. A step with no claim has the next state's row a for α, and adds E[e^(ΛY)] b[s] to that state. The system is
 * linear, with an unknown for each state and phase, and is solved directly. The time in red is a e^(Λu) (-Λ)⁻¹ Σ E[∫ e^(Λct) dt] b[s],
 * with t running over a wait in state s. The area is its integral over the reserve, which has another factor (-Λ)⁻¹.
 */
import { Refusal } from "../../../checks/refusal.js";
import { WorkLimit } from "../../../checks/work.js";
import type { MarkovWalk } from "../../../models/forms/markov-walk.js";
import { type CurveFunction, ROUNDING } from "../../../numerics/estimate.js";
import { dot, type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { sum } from "../../../numerics/sum.js";
import type { RedOrder } from "../../problems.js";
import type { Amount } from "../wiener-hopf/amount.js";
import { addApplied, addScaled } from "../wiener-hopf/blocks.js";
import { againstDerivatives, NORMS } from "../wiener-hopf/legendre.js";
import { Shifts } from "../wiener-hopf/shifts.js";
import { moneyStepsOf } from "../wiener-hopf/steps.js";
import { exponentialSeries, type MatrixCell, TERMS } from "./exponential-series.js";
import { claimStart, type Ladder } from "./ladder.js";
import { payoffCurve } from "./ladder-curves.js";

/** The relative error that rounding and quadrature leave in an entry of the system. */
const ENTRY_ERROR = 128 * ROUNDING;

/** The ladder matrix enters each entry of the system twice. */
const LADDER_USES = 2;

/** Σ weights[cell][k] times term k of that cell. */
function combined(cells: MatrixCell[], weights: Float64Array[]): Float64Array {
  const total = new Float64Array(cells[0].terms[0].length);
  for (const [i, { terms }] of cells.entries())
    for (const [k, term] of terms.entries()) addScaled(total, term, weights[i][k]);
  return total;
}

/** The integrals of each polynomial times P(Y > z). */
function againstSurvival(premium: Amount, cells: MatrixCell[]): Float64Array[] {
  return cells.map(({ start, width }) => premium.series(start, width, 2 * TERMS).map((term) => width * term));
}

/** The means of each polynomial at Y, by parts. */
function meansAt(premium: Amount, cells: MatrixCell[]): Float64Array[] {
  return cells.map(({ start, width }) => {
    const atStart = start > 0 ? premium.survival(start) : premium.mass;
    const atEnd = premium.survival(start + width);
    return againstDerivatives(premium.series(start, width, 2 * TERMS)).map(
      (inside, k) => inside + NORMS[k] * ((-1) ** k * atStart - atEnd),
    );
  });
}

/** The means of ∫ e(z) f(Y - z) dz for each polynomial e, given the series of f. */
function convolved(shifts: Shifts, cells: MatrixCell[], f: Float64Array[]): Float64Array[] {
  return cells.map(({ start, width }) => {
    const total = new Float64Array(TERMS);
    for (const [j, other] of cells.entries()) {
      const blocks = shifts.between(start + other.start, other.width, width);
      if (blocks) addApplied(total, blocks.mean, f[j], width);
    }
    // The premium shifts -z up to Y - z, so the lower cell is the mirror image of that of z.
    return total.map((term, k) => (k % 2 === 0 ? term : -term));
  });
}

/** The walk has a positive loading. All columns are divided by h, and all rows multiplied by it, as in the ladder. */
export function inRedCurve(walk: MarkovWalk, ladder: Ladder, order: RedOrder): CurveFunction["at"] {
  const { claims, chain, h, rows, root, tilt } = ladder;
  const { size, blocks, owner } = claims;
  const { premiums, steps } = moneyStepsOf(walk);
  const unknowns = walk.states.length * size;
  const work = new WorkLimit(walk.states.length > 1 ? "use fewer phases or fewer states" : "use fewer phases");
  work.declare(unknowns ** 3 / 3, unknowns ** 2);
  const spread = Math.max(...h) / Math.min(...h, 1);
  const weightAt = (x: number): number =>
    x === 0
      ? 1
      : spread *
        Math.exp(-root.value * x) *
        sum(premiums.map((premium) => premium.survival(x))) *
        (1 + x / walk.meanClaim);

  const cells = exponentialSeries(chain, tilt, Math.min(...premiums.map(({ median }) => median)), weightAt, work);
  work.declare(cells.length * TERMS * steps.length * walk.states.length * (size ** 2 + cells.length * TERMS), 0);

  const exits = Float64Array.from({ length: unknowns }, (_, place) => {
    const phase = place % size;
    return blocks[owner[phase]].next === Math.floor(place / size) ? claims.exits[phase] / h[phase] : 0;
  });
  const partOf = (all: Float64Array, state: number): Float64Array => all.subarray(state * size, (state + 1) * size);
  const system = new Float64Array(unknowns ** 2);
  const addTerm = (to: number, from: number, weights: Float64Array[], share: number): void => {
    for (const [place, entry] of combined(cells, weights).entries())
      system[(to * size + Math.floor(place / size)) * unknowns + from * size + (place % size)] += share * entry;
  };
  const shifts = premiums.map((premium) => new Shifts(premium, "up", TERMS));
  const toExits = walk.states.map((_, state) =>
    cells.map(({ terms }) => terms.map((term) => addApplied(new Float64Array(size), term, partOf(exits, state), 1))),
  );
  for (const { from, next, premium, claim, share } of steps) {
    const start = claim === undefined ? rows[next] : claimStart(ladder, claim, next);
    for (const [to, columns] of toExits.entries()) {
      const ending = columns.map((terms) => Float64Array.from(terms, (column) => dot(start, column)));
      addTerm(to, from, convolved(shifts[premium], cells, ending), share);
    }
    if (claim === undefined) addTerm(next, from, meansAt(premiums[premium], cells), share);
  }
  const leaks = exits.map((_, row) => 1 - sum(system.subarray(row * unknowns, (row + 1) * unknowns)));
  const inverse = resolvent({ size: unknowns, rates: system, exits: leaks }, 0);
  if (!inverse)
    throw new Refusal("the loading is too thin for the time and area in red to be computed; raise the premium");

  const integrated = resolvent(chain, -tilt) as Resolvent;
  const inWaits = premiums.map((premium) => combined(cells, againstSurvival(premium, cells)));
  const payoffOf = (columns: Float64Array): Float64Array => {
    const total = new Float64Array(size);
    for (const { from, premium, share } of steps)
      addApplied(total, inWaits[premium], partOf(columns, from), share / walk.states[from].premium);
    const once = integrated.right(total);
    return (order === 1 ? once : integrated.right(once)).map((entry, j) => entry * h[j]);
  };
  const columns = inverse.right(exits);
  const payoff = payoffOf(columns);
  // An error in the system is magnified by the number of times that the loss returns to a level.
  const returns = Math.max(...payoffOf(inverse.right(columns)).map((entry, j) => entry / payoff[j]));
  const inEntries = ENTRY_ERROR + LADDER_USES * ladder.relative;
  const relative = (returns + order) * inEntries + ((order + 1) * root.error) / root.value;
  return payoffCurve({ ...ladder, relative }, payoff);
}
