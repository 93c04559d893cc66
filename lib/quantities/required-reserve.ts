import { check } from "../checks/check.js";
import { inside, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { type Model, modelSchema, typicalClaim } from "../models/index.js";
import type { Estimate, RuinCurve } from "../numerics/estimate.js";
import { type Answer, answerOf } from "./answer.js";
import { missedTolerance } from "./curve.js";
import { type NotionOptions, notionFields, type ShareOptions, shareFields } from "./lines.js";
import { type HorizonOptions, horizonFields } from "./options.js";
import { MOST_RESERVE, ROUGH, realReserve, wholeReserve } from "./reserve-search.js";
import { NINE_DIGITS, ruinRoute } from "./routes.js";

export interface ReserveOptions extends HorizonOptions, ShareOptions, NotionOptions {
  /** The largest acceptable probability of ruin, such as 0.005. */
  probability: number;
}

/** @internal */
export const reserveFields = { probability: inside(0, 1), ...horizonFields, ...shareFields, ...notionFields };
const optionsSchema = record(reserveFields);

/** The least reserve that holds the probability of ruin to `probability`. Refuses if no reserve is enough. */
export function requiredReserve(model: Model, options: ReserveOptions): Answer {
  const checked = check(modelSchema, model, "model");
  const { probability, ...rest } = check(optionsSchema, options, "options");
  const isWhole = checked.kind === "discrete";
  let route = ruinRoute(checked, rest);
  const floor = route.at(Float64Array.of(Infinity)).value[0];
  if (floor > probability) {
    const stays = `the probability of ruin never falls below ${+floor.toPrecision(6)}, and ${probability} was asked for`;
    throw new Refusal(`no reserve is enough: ${[stays, ...route.warnings].join("; ")}`);
  }

  const search = (on: RuinCurve, near = 0): Estimate => {
    const found = isWhole ? wholeReserve(on, probability) : realReserve(on, probability, typicalClaim(checked), near);
    if (!found) {
      const limit = isWhole ? "2^53, the limit for a whole reserve" : `the limit of ${MOST_RESERVE}`;
      throw new Refusal(
        `no reserve is enough: the probability of ruin is not surely down to ${probability} at ${limit}`,
      );
    }
    const { possibly, likely, surely } = found;
    return { value: likely, error: Math.max(surely - likely, likely - possibly) + (isWhole ? 0 : 4e-14 * likely) };
  };
  const isFine = route.tolerance !== undefined && route.tolerance < ROUGH;
  let { value, error } = search(route, isFine ? search(ruinRoute(checked, { ...rest, tolerance: ROUGH })).value : 0);
  if (isWhole) {
    const tie = `from reserve ${value} to ${value + error - 1} the probability of ruin equals ${probability} to within its error`;
    return answerOf(route.method, value, error, error > 0 ? [`${tie}; ${value + error} is surely enough`] : []);
  }
  // Where ψ is flat, the reserve is less certain than ψ, and the grid has to make up for it.
  const tolerance = rest.tolerance ?? route.tolerance ?? NINE_DIGITS;
  if (route.tolerance && error > tolerance * value && value > 0) {
    route = ruinRoute(checked, { ...rest, tolerance: (tolerance * tolerance * value) / (4 * error) });
    ({ value, error } = search(route, value));
  }
  const isShort = route.method === "exact" && value > 0 && error > tolerance * value;
  return answerOf(route.method, value, error, [
    ...route.warnings,
    ...(isShort ? [missedTolerance(error / value, tolerance)] : []),
  ]);
}
