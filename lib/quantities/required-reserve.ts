import { check } from "../checks/check.js";
import { inside, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { DiscreteRuin } from "../exact/discrete/index.js";
import { type Model, modelSchema } from "../models/index.js";
import type { Estimate } from "../numerics/estimate.js";
import { type Answer, exactAnswer } from "./answer.js";
import { type HorizonOptions, horizonFields } from "./options.js";
import { ruinRoute } from "./routes.js";

export interface ReserveOptions extends HorizonOptions {
  /** The largest acceptable probability of ruin, such as 0.005. */
  probability: number;
}

/** @internal */
export const reserveFields = { probability: inside(0, 1), ...horizonFields };
const optionsSchema = record(reserveFields);

/** A curve costs little more than its largest reserve, so the search probes this many reserves at a time. */
const PROBES = 32;

/** The least reserve that holds the probability of ruin to `probability`. Refuses if no reserve is enough. */
export function requiredReserve(model: Model, options: ReserveOptions): Answer {
  const checked = check(modelSchema, model, "model");
  const { probability, ...rest } = check(optionsSchema, options, "options");
  const route = ruinRoute(checked, rest);
  const floor = route.at(Float64Array.of(Infinity)).value[0];
  if (floor > probability) {
    const stays = `the probability of ruin never falls below ${+floor.toPrecision(6)}, and ${probability} was asked for`;
    throw new Refusal(`no reserve is enough: ${[stays, ...route.warnings].join("; ")}`);
  }

  const search = searchOver(route);
  const possibly = search(({ value, error }) => value - error <= probability);
  const surely = search(({ value, error }) => value + error <= probability);
  if (surely === undefined || possibly === undefined) {
    const limit = `the probability of ruin is not surely down to ${probability} at 2^53, the limit for a whole reserve`;
    throw new Refusal(`no reserve is enough: ${limit}`);
  }
  const tie = `from reserve ${possibly} to ${surely - 1} the probability of ruin equals ${probability} to within its error`;
  return exactAnswer(possibly, surely - possibly, surely > possibly ? [`${tie}; ${surely} is surely enough`] : []);
}

/** A search for the least whole reserve at which ψ passes a test. Searches share the curves already computed. */
function searchOver(route: DiscreteRuin): (isEnough: (psi: Estimate) => boolean) => number | undefined {
  const known = new Map<number, Estimate>();
  const probe = (short: number, top: number): number[] => {
    const count = Math.min(PROBES, top - short);
    const reserves = Array.from(
      { length: count },
      (_, i) => top - Math.floor(((count - 1 - i) / count) * (top - short)),
    );
    if (!reserves.every((reserve) => known.has(reserve))) {
      const { value, error } = route.at(Float64Array.from(reserves));
      reserves.forEach((reserve, i) => {
        if (!known.has(reserve)) known.set(reserve, { value: value[i], error: error[i] });
      });
    }
    return reserves;
  };
  return (isEnough) => {
    let [short, top] = [-1, PROBES - 1];
    while (short < Number.MAX_SAFE_INTEGER) {
      const reserves = probe(short, top);
      const first = reserves.findIndex((reserve) => isEnough(known.get(reserve) as Estimate));
      if (first < 0) [short, top] = [top, Math.min(8 * top, Number.MAX_SAFE_INTEGER)];
      else [short, top] = [reserves[first - 1] ?? short, reserves[first]];
      if (first >= 0 && top - short === 1) return top;
    }
    return undefined;
  };
}
