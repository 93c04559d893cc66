/**
 * Where some classes of claims are light and others heavy, the light ones may bring ruin by themselves. That takes several
 * large claims together, which paths drawn for the heavy tail never meet, and yet it can be the likelier way to ruin. So
 * their error allows for Chernoff's bound on it, in the walk where every heavy claim has an ordinary size.
 */
import { atomic } from "../../distributions/atomic.js";
import type { MarkovWalk } from "../../models/forms/markov-walk.js";
import { typicalClaim } from "../../models/forms/process.js";
import type { Experiment } from "./experiment.js";
import { logWeightBound, type Tilt, TiltFamily } from "./tilts.js";

/** The ordinary size of a heavy claim is its mean, but no more than the amount that it exceeds with this probability. */
const ORDINARY_LEVEL = 0.1;

/** Reserves within this factor of each other share one tilt, since each tilt costs a search. */
const SHARED_RATIO = 1.25;

/** A bound below this fraction of the value has no bearing on any standard error within reach, so it is not sharpened. */
const NEGLIGIBLE_PART = 1e-4;

/** `experiment` estimates ruin at `reserves` by a finite horizon. The result is the same, but for its unseen part. */
export function allowingForLightRuin(
  experiment: Experiment,
  walk: MarkovWalk,
  reserves: number[],
  horizon: number,
): Experiment {
  if (!walk.classes.some(({ claim }) => claim.abscissa > 0 && claim.max > 0)) return experiment;
  const classes = walk.classes.map((each) => {
    const { abscissa, mean, inverseSurvival } = each.claim;
    return abscissa > 0 ? each : { ...each, claim: atomic([Math.min(mean, inverseSurvival(ORDINARY_LEVEL))], [1]) };
  });
  const family = new TiltFamily({ ...walk, classes }, Infinity);
  const typical = typicalClaim(classes);
  const tilts = new Map<number, Tilt>();
  const boundAt = (reserve: number): number =>
    Math.exp(Math.min(0, ...Array.from(tilts.values(), (tilt) => logWeightBound(tilt, reserve, horizon))));
  const unseen: Experiment["unseen"] = (output, total) => {
    const { paths, sums } = total;
    const own = experiment.unseen(output, total);
    const negligible = Math.max(own, (NEGLIGIBLE_PART * sums[output] * experiment.unit) / paths);
    // Whatever its cause, an outcome that no path has met has a probability of about one over the paths at most.
    if (negligible >= 1 / paths) return own;
    const reserve = reserves[output];
    const rung = Math.round(Math.log1p(reserve / typical) / Math.log(SHARED_RATIO));
    if (!tilts.has(rung) && boundAt(reserve) > negligible) tilts.set(rung, family.tiltsFor([reserve], horizon)[0]);
    const bound = Math.min(boundAt(reserve), 1 / paths);
    return bound > negligible ? bound : own;
  };
  return { ...experiment, unseen };
}
