import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { type Model, modelSchema } from "../models/index.js";
import { walkOf } from "../models/walk.js";
import { type Estimate, formulaCurve } from "../numerics/estimate.js";
import { discreteExponent } from "../solvers/exact/compound-binomial/index.js";
import { lundbergRoot, missingExponent } from "../solvers/lundberg.js";
import { runOnThisThread } from "../solvers/simulation/rounds.js";
import { type Answer, answerOf } from "./answer.js";
import { choose, NINE_DIGITS } from "./choose.js";
import { curveAnswer, missedTolerance } from "./curve.js";
import { type Extent, type RouteOptions, reserveField, routeFields } from "./options.js";
import { walkModel } from "./walk-model.js";

const optionsSchema = record(routeFields, { horizon: "The exponent belongs to ruin for ever, and takes no horizon" });
const boundSchema = record({ reserve: reserveField });

/** The Cramér-Lundberg exponent R: for light tails, ruin for ever falls like e^-Ru. Refuses where there is none. */
export function adjustmentCoefficient(model: Model, options: RouteOptions = {}): Answer {
  const checked = check(modelSchema, model, "model");
  const { method, tolerance = NINE_DIGITS } = check(optionsSchema, options, "options");
  const finish = ({ value, error }: Estimate): Answer =>
    answerOf("exact", value, error, error > tolerance * value ? [missedTolerance(error / value, tolerance)] : []);
  return runOnThisThread(choose({ exact: () => exponentOf(checked), finish }, method));
}

function exponentOf(model: Model): Estimate {
  const walk = model.kind === "discrete" ? undefined : walkOf(walkModel(model, "the adjustment coefficient"));
  const found =
    model.kind === "discrete" ? discreteExponent(model) : walk && (missingExponent(walk) ?? lundbergRoot(walk));
  if (typeof found === "object") return found;
  throw new Refusal(`the adjustment coefficient does not exist: ${found}`);
}

/** Lundberg's upper bound e^-Ru on ruin for ever, in a renewal or threshold model. */
export function lundbergBound(model: Model, options: { reserve: Extent }): Answer;
export function lundbergBound(model: Model, options: { reserve: readonly Extent[] }): Answer<number[]>;
export function lundbergBound(
  model: Model,
  options: { reserve: Extent | readonly Extent[] },
): Answer<number | number[]> {
  const root = exponentOf(walkModel(model, "Lundberg's bound"));
  const { reserve } = check(boundSchema, options, "options");
  const [at, highest] = [0, root.error].map((less) => formulaCurve((u) => Math.exp(-(root.value - less) * u)));
  const bound = (reserves: Float64Array): ReturnType<typeof at> => {
    const { value } = at(reserves);
    return { value, error: highest(reserves).value.map((high, i) => high * (1 + Number.EPSILON) - value[i]) };
  };
  return curveAnswer({ method: "exact", at: bound, warnings: [] }, reserve, NINE_DIGITS);
}
