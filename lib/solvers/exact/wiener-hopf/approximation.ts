/**
 * ψ on one mesh, as a known part and a smooth one. Each atom of a claim X puts a kink or a jump in ψ, through the term
 * (1 - ψ(0)) P(X > u + Y) for the premium Y of the first step. No polynomial follows the thousands of an empirical distribution. So
 * that term is taken out of the series, and added exactly at each reserve.
 */
import { TIE_TOLERANCE } from "../../../numerics/ties.js";
import { addScaled, type BlockVector } from "./blocks.js";
import type { Solution } from "./galerkin.js";
import { seriesAt } from "./legendre.js";
import type { MoneyWalk } from "./steps.js";

export interface Approximation {
  /** For each state, the series of ψ on each cell, and of its smooth part. */
  ruin: BlockVector[];
  smooth: BlockVector[];
  /** For each step with a claim, the smooth part of ψ just before it. */
  beforeClaim: BlockVector[];
  /** `ruin` and `smooth` for the states at time 0. */
  start: Record<"ruin" | "smooth", BlockVector>;
  /** Each state's 1 - ψ(0), as it was used for the known part. */
  jumps: number[];
}

/** The split is valid for any `jumps`. Two solutions that are to be compared must share them. */
export function approximationOf(
  { walk, steps, claims }: MoneyWalk,
  { ruin, beforeClaim, byAtom }: Solution,
  jumps = ruin.map((series) => 1 - seriesAt(series[0], 0)),
): Approximation {
  const smooth = ruin.map((cells) => cells.map((series) => series.slice()));
  for (const { from, next, premium, claim, share } of steps) {
    if (claim === undefined || claims[claim].atoms.length === 0) continue;
    for (const [cell, series] of byAtom(premium, claim).entries())
      addScaled(smooth[from][cell], series, -share * jumps[next]);
  }
  const fromStart = (byState: BlockVector[]): BlockVector =>
    byState[0].map(({ length }, cell) =>
      walk.initial.reduce<Float64Array>(
        (total, weight, state) => addScaled(total, byState[state][cell], weight),
        new Float64Array(length),
      ),
    );
  return {
    ruin,
    smooth,
    beforeClaim: beforeClaim(),
    start: { ruin: fromStart(ruin), smooth: fromStart(smooth) },
    jumps,
  };
}

/** The known part, for the states at time 0. A claim that leaves a surplus of exactly 0 does not ruin. */
export function knownPart(
  { walk, steps, premiums, claims }: MoneyWalk,
  { jumps }: Approximation,
  reserve: number,
): number {
  let total = 0;
  for (const { from, next, premium, claim, share } of steps) {
    if (claim === undefined || walk.initial[from] === 0) continue;
    const { atoms } = claims[claim];
    let probability = 0;
    for (let i = atoms.length - 1; i >= 0; i--) {
      const shortfall = atoms[i].value - reserve;
      if (shortfall <= TIE_TOLERANCE * atoms[i].value) break;
      probability += atoms[i].weight * premiums[premium].chanceBelow(shortfall, TIE_TOLERANCE * atoms[i].value);
    }
    total += walk.initial[from] * share * jumps[next] * probability;
  }
  return total;
}
