import { check } from "../checks/check.js";
import { inside, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { type Model, modelSchema, typicalClaim } from "../models/index.js";
import type { CurveFunction, Estimate } from "../numerics/estimate.js";
import { MAX_RESERVE, ROUGH, realReserve, wholeReserve } from "../solvers/optimisers/reserve-search.js";
import { simulateReserve } from "../solvers/simulation/reserve.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import { Simulation } from "../solvers/simulation/simulation.js";
import { type Answer, answerOf, type Method } from "./answer.js";
import { choose, NINE_DIGITS } from "./choose.js";
import { missedTolerance } from "./curve.js";
import { type NotionOptions, notionFields, type ShareOptions, shareFields } from "./lines.js";
import { type HorizonOptions, horizonFields } from "./options.js";
import { ruinFormulas, ruinQuestion } from "./routes.js";
import { simulatedAnswer } from "./simulated.js";

export interface ReserveOptions extends HorizonOptions, ShareOptions, NotionOptions {
  /** The largest acceptable probability of ruin, such as 0.005. */
  probability: number;
}

/** @internal */
export const reserveFields = { probability: inside(0, 1), ...horizonFields, ...shareFields, ...notionFields };
const optionsSchema = record(reserveFields);

/** The least reserve that holds the probability of ruin to `probability`. Refuses if no reserve is enough. */
export function requiredReserve(model: Model, options: ReserveOptions): Answer {
  return runOnThisThread(reserveSteps(check(modelSchema, model, "model"), check(optionsSchema, options, "options")));
}

/** @internal A guess at the reserve saves a search most of its grids. */
export function reserveSteps(model: Model, options: ReserveOptions, guess = 0): Steps<Answer> {
  const simulation = new Simulation(options);
  const ask = ruinQuestion(model, options);
  function* simulated(): Steps<Answer> {
    const { value, standardError, outcome } = yield* simulateReserve(
      simulation,
      ask,
      options.probability,
      guess / 3 || typicalClaim(model),
      model.kind === "discrete",
    );
    return simulatedAnswer(value, standardError, outcome, standardError / value);
  }
  return choose(
    {
      ...ruinFormulas(model, options),
      finish: (route) => searched(model, options, route, guess),
      simulation: () => simulation.obstacle(ask([0])) ?? simulated(),
    },
    options.method,
  );
}

function searched(
  model: Model,
  options: ReserveOptions,
  first: CurveFunction & { method: Method },
  guess: number,
): Answer {
  const { probability } = options;
  const isWhole = model.kind === "discrete";
  const onGrid = (tolerance: number): CurveFunction =>
    ruinFormulas(model, { ...options, tolerance }).exact?.() as CurveFunction;
  let route: CurveFunction = first;
  const floor = route.at(Float64Array.of(Infinity)).value[0];
  if (floor > probability) {
    const stays = `the probability of ruin never falls below ${+floor.toPrecision(6)}, and ${probability} was asked for`;
    throw new Refusal(`no reserve is enough: ${[stays, ...route.warnings].join("; ")}`);
  }

  const search = (on: CurveFunction, near = 0): Estimate => {
    const found = isWhole ? wholeReserve(on, probability) : realReserve(on, probability, typicalClaim(model), near);
    if (!found) {
      const limit = isWhole ? "2^53, the limit for a whole reserve" : `the limit of ${MAX_RESERVE}`;
      throw new Refusal(
        `no reserve is enough: the probability of ruin is not surely down to ${probability} at ${limit}`,
      );
    }
    const { possibly, likely, surely } = found;
    return { value: likely, error: Math.max(surely - likely, likely - possibly) + (isWhole ? 0 : 4e-14 * likely) };
  };
  const isFine = route.tolerance !== undefined && route.tolerance < ROUGH;
  let { value, error } = search(route, isFine ? search(onGrid(ROUGH), guess).value : guess);
  if (isWhole) {
    const tie = `from reserve ${value} to ${value + error - 1} the probability of ruin equals ${probability} to within its error`;
    return answerOf(first.method, value, error, error > 0 ? [`${tie}; ${value + error} is surely enough`] : []);
  }
  // Where ψ is flat, the reserve is less certain than ψ, and the grid has to make up for it.
  const tolerance = options.tolerance ?? route.tolerance ?? NINE_DIGITS;
  if (route.tolerance && error > tolerance * value && value > 0) {
    route = onGrid((tolerance * tolerance * value) / (4 * error));
    ({ value, error } = search(route, value));
  }
  // The formula credits the whole premium and ignores the ordinary claims, which is harmless only beside a far larger reserve.
  const earned = "premium" in model ? model.premium * Number(options.horizon ?? Infinity) : Infinity;
  const isEarly = first.method === "asymptotic" && earned < Infinity && value < 10 * earned;
  const early =
    "the reserve is not large beside the premium income, so the formula may be far too low; check it without a method";
  const isShort = first.method === "exact" && value > 0 && error > tolerance * value;
  return answerOf(first.method, value, error, [
    ...route.warnings,
    ...(isEarly ? [early] : []),
    ...(isShort ? [missedTolerance(error / value, tolerance)] : []),
  ]);
}
