/** Simulated findings as answers. */
import type { Question } from "../solvers/simulation/experiment.js";
import type { Steps } from "../solvers/simulation/rounds.js";
import { Simulation, type SimulationResult, worstError } from "../solvers/simulation/simulation.js";
import type { Answer } from "./answer.js";
import type { Extent, RouteOptions } from "./options.js";

/** From this relative error, which plain paths reach at about ten ruins, only an upper bound can be trusted. */
const TOO_FEW = 0.3;

/** `reached` is the relative error that is left. */
export function simulatedAnswer<Value extends number | number[]>(
  value: Value,
  standardError: Value,
  { paths, estimator, isMet }: Omit<SimulationResult, "value" | "standardError" | "unseen">,
  reached: number,
): Answer<Value> {
  const size = reached < Infinity ? ` at a relative standard error of ${reached.toPrecision(2)}` : "";
  const spent = `the budget of ${paths.toLocaleString("en")} paths was spent${size}, short of the tolerance; allow more "paths"`;
  return {
    value,
    method: "simulation",
    standardError,
    paths,
    estimator,
    stopped: isMet ? "tolerance" : "budget",
    ...(!isMet && { warnings: [spent] }),
  };
}

/**
 * One set of paths for a value or a curve. `ask` gets the distinct finite places in increasing order. At an infinite
 * one the value is 0. No value passes `most`.
 */
export function simulatedCurve(
  options: RouteOptions,
  asked: Extent | readonly Extent[],
  ask: (places: number[]) => Question,
  max: number,
): Steps<Answer<number | number[]>> | string {
  const simulation = new Simulation(options);
  const all = (Array.isArray(asked) ? asked : [asked]).map(Number);
  const places = [...new Set(all.filter(Number.isFinite))].sort((a, b) => a - b);
  function* steps(): Steps<Answer<number | number[]>> {
    const outcome = yield* simulation.run(ask(places));
    const index = new Map(places.map((place, i) => [place, i]));
    const inOrder = (curve: Float64Array): number | number[] => {
      const values = all.map((place) => Math.min(curve[index.get(place) ?? -1] ?? 0, max));
      return Array.isArray(asked) ? values : values[0];
    };
    const { value, standardError, unseen } = outcome;
    const answer = simulatedAnswer(inOrder(value), inOrder(standardError), outcome, worstError(outcome));
    const rare = value.findIndex((each, i) => standardError[i] > TOO_FEW * each);
    if (rare < 0) return answer;
    const bounds = value.map((each, i) => each + 2 * standardError[i] + unseen[i]);
    const warning = `too few paths saw the event at ${places[rare]}, so trust only the 95% upper bound, which is ${Math.min(bounds[rare], max).toPrecision(2)} there`;
    return { ...answer, upperBound: inOrder(bounds), warnings: [warning, ...(answer.warnings ?? [])] };
  }
  return places.length === 0
    ? "there is nothing to simulate at an infinite reserve"
    : (simulation.obstacle(ask(places)) ?? steps());
}
