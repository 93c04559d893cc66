/**
 * Where the Cramér-Lundberg formula C e^(-Ru) is accurate enough to be the exact answer, so that no grid has to reach that far.
 *
 * With a light tail, ψ(u) e^(Ru) is a weighted mean of its own values at smaller reserves, with the tilted ladder height as the
 * lag. Once it has stayed near C over a stretch that nearly no such height exceeds, it stays near C at all larger reserves.
 * This looks for such a stretch, from L to 2L, doubling L each time.
 */
import { expectation } from "../../../distributions/expectation.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { type Estimate, UNDERFLOW } from "../../../numerics/estimate.js";
import { cramerConstant, lundbergRoot } from "../../lundberg.js";
import { GridExtrapolation, type GridProblem } from "../grids/grid.js";

/** With R above this fraction of where the moment generating function ends, the limit is approached too slowly to be of use. */
const MAX_ROOT_FRACTION = 0.999;

/** The first L, in medians of the positive claims. */
const FIRST_LAG = 4;

/** The search ends at this value of RL, since ψ(2L) is then near underflow. */
const MAX_EXPONENT = 300;

/** The stretch is checked at this many reserves. */
const PROBES = 64;

/** The share of the tolerance for the grid at those reserves, for the heights above L, and for the whole distance from C. */
const SHARES = { grid: 1 / 8, largeHeights: 1 / 4, whole: 1 / 2 };

/** The part of the heights above L is only an error term, so it needs few digits. */
const ROUGH_TOLERANCE = 1e-3;

interface CramerLimit {
  /** The formula is accurate enough above this reserve. */
  from: number;
  at(reserve: number): Estimate;
}

/**
 * The formula for ψ, integrated `order` times from infinity, if it becomes accurate enough below a given reserve.
 * `ruin` is the problem whose solution is ψ.
 */
export function cramerLimit(
  walk: CompoundPoisson,
  ruin: GridProblem,
  order: number,
  tolerance: number,
): (top: number) => CramerLimit | undefined {
  const root = lundbergRoot(walk);
  if (root.value > MAX_ROOT_FRACTION * walk.claim.abscissa) return () => undefined;
  const constant = cramerConstant(walk, root);
  const grid = new GridExtrapolation(ruin, SHARES.grid * tolerance);
  /** The relative change that all heights above `lag` can still make. */
  const largeHeights = (lag: number): number => {
    const far = expectation(
      walk.claim,
      (x, logWeight) => (x < Infinity ? Math.exp(logWeight + root.value * x) * (x - lag) ** 2 : 0),
      { from: lag, to: Infinity },
      ROUGH_TOLERANCE,
    );
    return (2 * root.value * far.value) / walk.meanGain;
  };
  let lag = FIRST_LAG * walk.claim.inverseSurvival(walk.claim.survival(0) / 2);
  let found: CramerLimit | undefined;
  return (top) => {
    for (; !found && 2 * lag < top && root.value * lag < MAX_EXPONENT; lag *= 2) {
      let distance = largeHeights(lag);
      if (distance > SHARES.largeHeights * tolerance) continue;
      const probes = Float64Array.from({ length: PROBES }, (_, k) => lag * (1 + Math.sqrt(k / (PROBES - 1))));
      const { value, error } = grid.at(probes);
      // The distance at the probes is doubled, to allow for the reserves between them.
      distance += Math.max(
        ...probes.map((u, k) => {
          const limit = constant.value * Math.exp(-root.value * u);
          return (2 * Math.abs(value[k] - limit) + error[k]) / limit;
        }),
      );
      if (distance > SHARES.whole * tolerance) continue;
      const at = (u: number): Estimate => {
        const value = (constant.value / root.value ** order) * Math.exp(-root.value * u);
        const relative = distance + constant.error / constant.value + root.error * (u + order / root.value);
        return { value, error: value * relative + UNDERFLOW };
      };
      found = { from: 2 * lag, at };
    }
    return found;
  };
}
