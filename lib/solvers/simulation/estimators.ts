/** Which estimators can answer a question, and how each is built. */
import { Decline } from "../../checks/decline.js";
import { TooLarge } from "../../checks/refusal.js";
import { type CompoundPoisson, compoundPoissonOf } from "../../models/forms/compound-poisson.js";
import { lineCount } from "../../models/forms/process.js";
import { hasLightTails, isRuinImpossible, unlessLoaded } from "../../models/forms/random-walk.js";
import { unlessCoefficientExists } from "../lundberg.js";
import { asmussenKroese } from "./asmussen-kroese.js";
import type { Experiment } from "./experiment.js";
import { ladderHeights } from "./ladder-heights.js";
import { plainWalk } from "./plain-walk.js";
import { MAX_EVENTS, type Setting } from "./setting.js";
import { tilting } from "./tilting.js";
import type { Estimator } from "./values.js";
import { largeSource, plainPaths } from "./whole-paths.js";

/** A path is never cut short to stand in for an infinite horizon. */
const NEEDS_HORIZON = new Decline("horizon", "a finite horizon");

/** The one that is likeliest to do well comes first. */
export function estimatorsFor({ process, walk, horizon, target }: Setting): Estimator[] | Decline {
  if (horizon === Infinity) {
    if (!walk) return NEEDS_HORIZON;
    if (hasLightTails(walk)) return unlessCoefficientExists(walk) ?? ["tilting"];
    return compoundPoissonOf(walk) instanceof Decline ? NEEDS_HORIZON : (unlessLoaded(walk) ?? ["ladder-heights"]);
  }
  const { classes } = process;
  const canTilt = walk && horizon > 0 && walk.meanClaim > 0 && !isRuinImpossible(walk);
  const others: Estimator[] = canTilt ? ["tilting", "plain"] : ["plain"];
  if (target.kind === "count" || classes.every(({ claim }) => claim.abscissa > 0)) return others;
  const canCondition =
    target.kind === "ruin" &&
    classes.every(
      ({ structure: { construction }, isPerEvent }) =>
        construction === "blocks" || (construction === "factor" && !isPerEvent),
    );
  return canCondition ? ["asmussen-kroese", ...others, "large-source"] : ["large-source", ...others];
}

function checkLength(events: number): void {
  if (events <= MAX_EVENTS) return;
  const size = `a path has about ${events.toPrecision(2)} events, over all lines, and the limit is ${MAX_EVENTS.toLocaleString("en")}`;
  throw new TooLarge(`this is too large to simulate: ${size}; use a shorter horizon or a smaller reserve`);
}

/** `estimator` is one of those that `estimatorsFor` gives. */
export function experimentOf(setting: Setting, estimator: Estimator): Experiment {
  const { process, walk, horizon, events, target } = setting;
  const reserves = target.kind === "ruin" ? target.points.map(([reserve]) => reserve) : [];
  if (walk && (estimator === "tilting" || estimator === "ladder-heights")) {
    if (horizon < Infinity) checkLength(Math.min(events, reserves[reserves.length - 1] / walk.meanClaim));
    const experiment =
      estimator === "tilting"
        ? tilting(walk, reserves, horizon, events)
        : ladderHeights(compoundPoissonOf(walk) as CompoundPoisson, reserves);
    // These paths end at ruin, so their length is known only from their cost, which is two steps an event.
    checkLength(experiment.cost / 2);
    return experiment;
  }
  checkLength(events * lineCount(process));
  if (estimator === "asmussen-kroese" && target.kind === "ruin")
    return asmussenKroese(setting, target.points, target.notion);
  if (estimator === "large-source") return largeSource(setting);
  return walk?.bands.length === 1 ? plainWalk(walk, reserves, horizon, events) : plainPaths(setting);
}
