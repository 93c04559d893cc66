import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import { type Model, modelSchema } from "../models/index.js";
import { type Answer, exactAnswer } from "./answer.js";
import { type Extent, type HorizonOptions, horizonFields, reserveField } from "./options.js";
import { NINE_DIGITS, ruinRoute } from "./routes.js";

export interface RuinOptions<Reserve = Extent | readonly Extent[]> extends HorizonOptions {
  /** The surplus at time 0. A list gives a curve. */
  reserve: Reserve;
}

/** @internal */
export const ruinFields = { reserve: reserveField, ...horizonFields };
const optionsSchema = record(ruinFields);

/** Relative accuracy is kept down to here. Doubles end soon after. */
const SMALLEST = 1e-300;

/** The probability that the surplus falls strictly below 0, by the horizon or ever. */
export function ruinProbability(model: Model, options: RuinOptions<Extent>): Answer;
export function ruinProbability(model: Model, options: RuinOptions<readonly Extent[]>): Answer<number[]>;
export function ruinProbability(model: Model, options: RuinOptions): Answer<number | number[]>;
export function ruinProbability(model: Model, options: RuinOptions): Answer<number | number[]> {
  const checked = check(modelSchema, model, "model");
  const { reserve, tolerance = NINE_DIGITS, ...rest } = check(optionsSchema, options, "options");
  const route = ruinRoute(checked, rest);

  // The surplus moves in whole steps, so a fraction of a unit never saves it.
  const asked = [reserve].flat().map((each) => Math.floor(Number(each)));
  const order = asked.map((_, i) => i).sort((a, b) => asked[a] - asked[b] || 0);
  const curve = route.at(Float64Array.from(order, (i) => asked[i]));
  const [value, error] = [asked.slice(), asked.slice()];
  order.forEach((place, i) => {
    value[place] = curve.value[i];
    error[place] = Math.min(curve.error[i], 1);
  });

  const warnings = [...route.warnings, ...accuracyWarnings(value, error, tolerance)];
  return Array.isArray(reserve) ? exactAnswer(value, error, warnings) : exactAnswer(value[0], error[0], warnings);
}

function accuracyWarnings(value: number[], error: number[], tolerance: number): string[] {
  const warnings: string[] = [];
  if (value.some((each, i) => each < SMALLEST && error[i] > 0)) {
    warnings.push(`a probability is below ${SMALLEST}, where doubles lose digits and then reach 0`);
  }
  const worst = value.reduce((most, each, i) => (each < SMALLEST ? most : Math.max(most, error[i] / each)), 0);
  if (worst > tolerance) {
    const miss = `the relative error may reach ${worst.toExponential(1)}, which is more than ${tolerance}`;
    warnings.push(`${miss}: at these parameters, doubles allow no better`);
  }
  return warnings;
}
