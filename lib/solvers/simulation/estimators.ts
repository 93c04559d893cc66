/** Which estimators can answer a question, and how each is built. */
import { TooLarge } from "../../checks/refusal.js";
import { structureOf } from "../../dependence/amounts.js";
import { processOf } from "../../models/index.js";
import {
  asPoisson,
  type CompoundPoisson,
  isRuinImpossible,
  missingLoading,
  type RandomWalk,
  walkOf,
} from "../../models/walk.js";
import { hasLightTails, missingExponent } from "../lundberg.js";
import { asmussenKroese } from "./asmussen-kroese.js";
import type { Design, Estimator, Experiment, Question } from "./experiment.js";
import { ladderHeights } from "./ladder-heights.js";
import { MAX_EVENTS } from "./path-record.js";
import { plainWalk } from "./plain-walk.js";
import { tilting } from "./tilting.js";
import { largeSource, plainPaths } from "./whole-paths.js";

/** The model's random walk, if the question is about its ruin. */
function walkFor({ model, target }: Question): RandomWalk | undefined {
  if (target.kind !== "ruin" || (model.kind !== "renewal" && model.kind !== "threshold")) return undefined;
  return structureOf(model.dependence).comonotonicProbability === 0 ? walkOf(model) : undefined;
}

/** The likeliest to do well comes first. Returns why there is none, if so. */
export function estimatorsFor(question: Question): Estimator[] | string {
  const { model, horizon, target } = question;
  const walk = walkFor(question);
  if (horizon === Infinity) {
    const never = "a path cannot be followed for ever, and is never cut short in silence, so give a horizon";
    if (!walk) return never;
    if (hasLightTails(walk)) return missingExponent(walk) ?? ["tilting"];
    return asPoisson(walk) ? (missingLoading(walk) ?? ["ladder-heights"]) : never;
  }
  const { classes } = processOf(model);
  const canTilt = walk && horizon > 0 && walk.meanClaim > 0 && !isRuinImpossible(walk);
  const others: Estimator[] = canTilt ? ["tilting", "plain"] : ["plain"];
  if (target.kind === "count" || classes.every(({ claim }) => claim.abscissa > 0)) return others;
  const canCondition =
    target.kind === "ruin" &&
    classes.every(
      ({ structure: { construction: form }, isPerEvent }) => form === "blocks" || (form === "factor" && !isPerEvent),
    );
  return canCondition ? ["asmussen-kroese", ...others, "large-source"] : ["large-source", ...others];
}

export function experimentOf(design: Design): Experiment {
  const { model, horizon, target, estimator } = design;
  const process = processOf(model);
  const events = horizon < Infinity ? process.events(horizon) : Infinity;
  const walk = walkFor(design) as RandomWalk;
  const reserves = target.kind === "ruin" ? target.points.map(([reserve]) => reserve) : [];
  const checkLength = (length: number): void => {
    if (length <= MAX_EVENTS) return;
    const size = `a path has about ${length.toPrecision(2)} events, over all lines, and the limit is ${MAX_EVENTS.toLocaleString("en")}`;
    throw new TooLarge(`this is too large to simulate: ${size}; use a shorter horizon or a smaller reserve`);
  };
  if (estimator === "tilting" || estimator === "ladder-heights") {
    if (horizon < Infinity) checkLength(Math.min(events, reserves[reserves.length - 1] / walk.meanClaim));
    const experiment =
      estimator === "tilting"
        ? tilting(walk, reserves, horizon, events)
        : ladderHeights(asPoisson(walk) as CompoundPoisson, reserves);
    checkLength(experiment.cost / 2);
    return experiment;
  }
  checkLength(events * process.premiums[0].length);
  if (estimator === "asmussen-kroese" && target.kind === "ruin")
    return asmussenKroese(design, target.points, target.notion);
  if (estimator === "large-source") return largeSource(design);
  return walk && model.kind === "renewal" ? plainWalk(walk, reserves, horizon, events) : plainPaths(design);
}
