/** Which estimators can answer a question, and how each is built. */
import { Decline, unmetAssumption } from "../../checks/decline.js";
import { TooLarge } from "../../checks/refusal.js";
import { type CompoundPoisson, compoundPoissonOf } from "../../models/forms/compound-poisson.js";
import { unlessLoaded } from "../../models/forms/loading.js";
import { hasUnboundedLoss, type MarkovWalk } from "../../models/forms/markov-walk.js";
import { lineCount } from "../../models/forms/process.js";
import { hasLightTails, isRuinImpossible } from "../../models/forms/random-walk.js";
import { unlessCoefficientExists } from "../lundberg.js";
import { asmussenKroese } from "./asmussen-kroese.js";
import type { Experiment } from "./experiment.js";
import { ladderHeights } from "./ladder-heights.js";
import { allowingForLightRuin } from "./light-ruin.js";
import { plainWalk } from "./plain-walk.js";
import { MAX_EVENTS, type Setting } from "./setting.js";
import { TILTED_STEP_COST, tilting } from "./tilting.js";
import type { Estimator } from "./values.js";
import { largeSource, plainPaths } from "./whole-paths.js";

/** A path is never cut short to stand in for an infinite horizon. */
const NEEDS_HORIZON = new Decline("horizon", "a finite horizon");

/** The one that is likeliest to do well comes first. */
export function estimatorsFor(setting: Setting): Estimator[] | Decline {
  const { process, walk, markovWalk, horizon, target } = setting;
  if (horizon === Infinity) {
    if (!walk)
      return markovWalk && hasLightTails(markovWalk) ? (unlessRootExists(markovWalk) ?? ["tilting"]) : NEEDS_HORIZON;
    if (hasLightTails(walk)) return unlessCoefficientExists(walk) ?? ["tilting"];
    return compoundPoissonOf(walk) instanceof Decline ? NEEDS_HORIZON : (unlessLoaded(walk) ?? ["ladder-heights"]);
  }
  const { classes } = process;
  const others: Estimator[] = canTilt(setting) ? ["tilting", "plain"] : ["plain"];
  if (target.kind === "count" || classes.every(({ claim }) => claim.abscissa > 0)) return others;
  const canCondition =
    target.kind === "ruin" &&
    classes.every(
      ({ structure: { construction }, isPerEvent }) =>
        construction === "blocks" || (construction === "factor" && !isPerEvent),
    );
  return canCondition ? ["asmussen-kroese", ...others, "large-source"] : ["large-source", ...others];
}

/** With states and a heavy tail, a tilt is slow to find, and is needed only where many middling claims cause ruin. */
export function isSeldomNeeded({ walk, markovWalk }: Setting, estimator: Estimator): boolean {
  return estimator === "tilting" && !walk && markovWalk !== undefined && !hasLightTails(markovWalk);
}

/** Declines unless a Markov random walk with light tails has an adjustment coefficient. */
function unlessRootExists(walk: MarkovWalk): Decline | undefined {
  return hasUnboundedLoss(walk) ? unlessLoaded(walk) : unmetAssumption("a loss that has no upper limit");
}

/** Over a finite horizon the search for a tilt takes hundreds of eigenvectors, each of which visits every pair of states. */
const MAX_TILTED_STATES = 200;

/** Over a finite horizon. */
function canTilt({ walk, markovWalk, horizon }: Setting): boolean {
  if (!markovWalk || horizon === 0 || markovWalk.meanClaim === 0) return false;
  return walk ? !isRuinImpossible(walk) : markovWalk.states.length <= MAX_TILTED_STATES;
}

function checkLength(events: number): void {
  if (events <= MAX_EVENTS) return;
  const size = `a path has about ${events.toPrecision(2)} events, over all lines, and the limit is ${MAX_EVENTS.toLocaleString("en")}`;
  throw new TooLarge(`this is too large to simulate: ${size}; use a shorter horizon or a smaller reserve`);
}

/** `estimator` is one of those that `estimatorsFor` gives. */
export function experimentOf(setting: Setting, estimator: Estimator): Experiment {
  const { process, walk, markovWalk, horizon, events, target } = setting;
  const reserves = target.kind === "ruin" ? target.points.map(([reserve]) => reserve) : [];
  if (markovWalk && (estimator === "tilting" || estimator === "ladder-heights")) {
    if (horizon < Infinity) checkLength(Math.min(events, reserves[reserves.length - 1] / markovWalk.meanClaim));
    const experiment =
      walk && estimator === "ladder-heights"
        ? ladderHeights(compoundPoissonOf(walk) as CompoundPoisson, reserves)
        : tilting(setting, markovWalk, reserves);
    // These paths end at ruin, so their length is known only from their cost.
    checkLength(experiment.cost / TILTED_STEP_COST);
    return experiment;
  }
  checkLength(events * lineCount(process));
  const guarded = (experiment: Experiment): Experiment =>
    markovWalk && canTilt(setting) ? allowingForLightRuin(experiment, markovWalk, reserves, horizon) : experiment;
  if (estimator === "asmussen-kroese" && target.kind === "ruin")
    return guarded(asmussenKroese(setting, target.points, target.notion));
  if (estimator === "large-source") return guarded(largeSource(setting));
  return walk?.bands.length === 1 ? plainWalk(walk, reserves, horizon, events) : plainPaths(setting);
}
