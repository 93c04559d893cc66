/**
 * The expected time and area in red of a compound Poisson line. For ever they are E[(M - u)₊^k] / (k! (c - λμ)) with
 * k = 1 and 2, where M is the deepest fall: the differentiation theorems of the thesis's section 3.2, integrated.
 */
import type { RedOrder } from "../../models/red.js";
import type { CompoundPoisson } from "../../models/walk.js";
import { type CurveFunction, constantCurve, onFinite } from "../../numerics/estimate.js";
import { type Resolvent, resolvent } from "../../numerics/markov-chain.js";
import { finiteTimeCurve } from "./compound-poisson/finite-time.js";
import { ultimateCurve } from "./compound-poisson/ultimate.js";
import { ladderOf, missingPhases, payoffCurve, untilted } from "./phase-type/ladder.js";
import { SIX_DIGITS } from "./walk.js";

/** The expectation must be finite. */
export function exactInRed(
  walk: CompoundPoisson | undefined,
  order: RedOrder,
  horizon: number,
  tolerance = SIX_DIGITS,
): CurveFunction {
  if (!walk || horizon === 0) return constantCurve(0);
  if (horizon < Infinity)
    return { at: onFinite(finiteTimeCurve(walk, order, horizon, tolerance)), warnings: [], tolerance };
  const isGrid = missingPhases(walk) !== undefined;
  const moment = isGrid ? onFinite(ultimateCurve(walk, order, tolerance)) : phaseTypeMoment(walk, order);
  const gain = walk.meanGain * walk.rate;
  const conditioning = ((order + 2) * walk.meanGainError) / walk.meanGain;
  const at: CurveFunction["at"] = (reserves) => {
    const { value, error } = moment(reserves);
    return {
      value: value.map((each) => each / gain),
      error: error.map((each, i) => (each + conditioning * value[i]) / gain),
    };
  };
  return { at, warnings: [], tolerance: isGrid ? tolerance : undefined };
}

/** Each integration of a e^(Λu) 1 brings a factor (-Λ)⁻¹. */
function phaseTypeMoment(walk: CompoundPoisson, order: RedOrder): CurveFunction["at"] {
  const ladder = ladderOf(walk);
  const { size, exits } = ladder.claims;
  const rates = Float64Array.from(untilted(ladder).matrix.flat());
  const stay = resolvent(
    { size, rates, exits: exits.map((exit) => (exit * walk.meanGain) / walk.meanPremium) },
    0,
  ) as Resolvent;
  const once = stay.right(new Float64Array(size).fill(1));
  return payoffCurve({ ...ladder, relative: (order + 1) * ladder.relative }, order === 1 ? once : stay.right(once));
}
