/**
 * The expected time and area in red of a compound Poisson line. For ever they are E[(M - u)₊^k] / (k! (c - λμ)) with
 * k = 1 and 2, where M is the deepest fall: the differentiation theorems of the thesis's section 3.2, integrated.
 */
import type { RedOrder } from "../models/red.js";
import type { PoissonWalk } from "../models/walk.js";
import { type Resolvent, resolvent } from "../numerics/chain.js";
import { constantCurve, onFinite, type RuinCurve } from "../numerics/estimate.js";
import { ladderOf, missingPhases, payoffCurve, untilted } from "./phase-type/ladder.js";
import { byHorizon } from "./poisson/finite-horizon.js";
import { forEver } from "./poisson/for-ever.js";
import { SIX_DIGITS } from "./walk.js";

/** The expectation must be finite. */
export function exactInRed(
  walk: PoissonWalk | undefined,
  order: RedOrder,
  horizon: number,
  tolerance = SIX_DIGITS,
): RuinCurve {
  if (!walk || horizon === 0) return constantCurve(0);
  if (horizon < Infinity) return { at: onFinite(byHorizon(walk, order, horizon, tolerance)), warnings: [], tolerance };
  const isGrid = missingPhases(walk) !== undefined;
  const moment = isGrid ? onFinite(forEver(walk, order, tolerance)) : phaseTypeMoment(walk, order);
  const gain = walk.margin * walk.rate;
  const conditioning = ((order + 2) * walk.marginError) / walk.margin;
  const at: RuinCurve["at"] = (reserves) => {
    const { value, error } = moment(reserves);
    return {
      value: value.map((each) => each / gain),
      error: error.map((each, i) => (each + conditioning * value[i]) / gain),
    };
  };
  return { at, warnings: [], tolerance: isGrid ? tolerance : undefined };
}

/** Each integration of a e^(Λu) 1 brings a factor (-Λ)⁻¹. */
function phaseTypeMoment(walk: PoissonWalk, order: RedOrder): RuinCurve["at"] {
  const ladder = ladderOf(walk);
  const { size, exits } = ladder.claims;
  const rates = Float64Array.from(untilted(ladder).matrix.flat());
  const stay = resolvent(
    { size, rates, exits: exits.map((exit) => (exit * walk.margin) / walk.income) },
    0,
  ) as Resolvent;
  const once = stay.right(new Float64Array(size).fill(1));
  return payoffCurve({ ...ladder, relative: (order + 1) * ladder.relative }, order === 1 ? once : stay.right(once));
}
