/** The exact route for renewal and threshold models: picks the method that the laws and the horizon call for. */
import { cumulant } from "../../distributions/expectation.js";
import {
  asPoisson,
  type CompoundPoisson,
  isRuinImpossible,
  missingLoading,
  type RandomWalk,
} from "../../models/walk.js";
import { type CurveFunction, constantCurve, onFinite } from "../../numerics/estimate.js";
import { maximize } from "../../numerics/maximize.js";
import { hasLightTails, lundbergRoot } from "../lundberg.js";
import { finiteTimeCurve } from "./compound-poisson/finite-time.js";
import { ultimateCurve } from "./compound-poisson/ultimate.js";
import { ladderOf, missingPhases, payoffCurve } from "./phase-type/ladder.js";

/** The relative error that grid methods are held to, unless the user sets another. */
export const SIX_DIGITS = 1e-6;

/** From this many expected claims, it is worth asking whether the horizon still matters. */
const MANY_CLAIMS = 2000;

/** The route, or why there is none. */
export function exactWalkRuin(walk: RandomWalk, horizon: number, tolerance = SIX_DIGITS): CurveFunction | string {
  if (isRuinImpossible(walk)) return constantCurve(0);
  const poisson = asPoisson(walk);
  if (horizon < Infinity) {
    if (!poisson) return "over a finite horizon it needs exponential waits and one class of claims";
    return { at: onFinite(ruinByHorizon(poisson, horizon, tolerance)), warnings: [], tolerance };
  }
  const unloaded = missingLoading(walk);
  if (unloaded) return constantCurve(1, [unloaded]);
  const notPhaseType = missingPhases(walk);
  if (!notPhaseType) {
    const ladder = ladderOf(walk);
    return { at: payoffCurve(ladder, new Float64Array(ladder.claims.size).fill(1)), warnings: [] };
  }
  if (poisson) return { at: onFinite(ultimateCurve(poisson, 0, tolerance)), warnings: [], tolerance };
  return `${notPhaseType}, and any other law needs exponential waits and one class of claims`;
}

/** With light tails, ruin after T has probability at most e^(Tκ(r) - ru) for any r below R (Gerber's inequality). */
function ruinByHorizon(walk: CompoundPoisson, horizon: number, tolerance: number): CurveFunction["at"] {
  const onGrid = finiteTimeCurve(walk, 0, horizon, tolerance);
  if (walk.rate * horizon < MANY_CLAIMS || !(walk.meanGain > 0 && hasLightTails(walk))) return onGrid;
  const fall = (r: number): number => walk.premium * r - walk.rate * Math.expm1(cumulant(walk.claim, r).value);
  const steepest = maximize(fall, 0, 0.999 * lundbergRoot(walk).value);
  const endless = exactWalkRuin(walk, Infinity, tolerance / 2) as CurveFunction;
  return (reserves) => {
    const curve = endless.at(reserves);
    const late = reserves.map((u) => Math.exp(-horizon * steepest.value - steepest.at * u));
    const first = late.findIndex((probability, i) => probability > (tolerance * curve.value[i]) / 2);
    curve.error = curve.error.map((error, i) => error + late[i]);
    if (first < 0) return curve;
    const rest = onGrid(reserves.subarray(first));
    curve.value.set(rest.value, first);
    curve.error.set(rest.error, first);
    return curve;
  };
}
