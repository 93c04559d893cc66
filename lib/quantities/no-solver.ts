/** When no solver takes a problem, one sentence says what is missing and what to try. What to try is asked of the table. */
import { Decline } from "../checks/decline.js";
import { Refusal } from "../checks/refusal.js";
import type { Method } from "../solvers/method.js";
import { attemptDirect, attemptSimulation, closestDecline, type Query, solversFor } from "../solvers/pick.js";
import type { QuantityName } from "../solvers/problems.js";
import type { Sampling } from "../solvers/simulation/values.js";

const METHODS: readonly Method[] = ["exact", "asymptotic", "simulation"];

/** Every model has an answer to this. */
export const LAST_RESORT = "ask for the probability of ruin over a finite horizon, which every model has";

/** `declines` has an entry for each method that was tried. */
export function refusalFor<Name extends QuantityName>(
  query: Query<Name>,
  sampling: Sampling,
  declines: Map<Method, Decline[]>,
): Refusal {
  const lacking = Array.from(declines).flatMap(([method, all]) => {
    const closest = closestDecline(all);
    return closest ? { method, closest } : [];
  });
  const needs = [...new Set(lacking.map(({ closest }) => closest.needs))];
  const [first] = declines.keys();
  const what = `"${query.quantity}"`;
  const missing =
    declines.size === 1
      ? `method "${first}" does not apply, because it ${needs.length > 0 ? `needs ${needs[0]}` : `has no solver for ${what}`}`
      : needs.length > 1
        ? `no method gives ${what} here, because an exact one needs ${needs[0]}, and simulation needs ${needs[1]}`
        : `${what} needs ${needs[0]}`;

  const untried = METHODS.filter((method) => !declines.has(method) && isServed(query, sampling, method));
  const advice = [
    ...new Set(lacking.flatMap(({ closest }) => closest.advice ?? [])),
    ...horizonAdvice(query, sampling, [...declines.keys()], untried.length > 0),
    ...(untried.length > 0 ? [`use method ${untried.map((method) => `"${method}"`).join(" or ")}`] : []),
  ];
  return new Refusal(`${missing}; ${advice.join(", or ") || LAST_RESORT}`);
}

/** Whether a finite horizon would help, with the methods that were tried or, failing all else, with the default. */
function horizonAdvice<Name extends QuantityName>(
  query: Query<Name>,
  sampling: Sampling,
  tried: Method[],
  hasOtherAdvice: boolean,
): string[] {
  if (query.problem.horizon < Infinity || !solversFor(query.quantity, "simulation").length) return [];
  const finite = { ...query, problem: { ...query.problem, horizon: 1 } };
  if (tried.some((method) => isServed(finite, sampling, method))) return ["give a horizon"];
  return !hasOtherAdvice && isServed(finite, sampling, "simulation") ? ['give a horizon and leave out "method"'] : [];
}

function isServed<Name extends QuantityName>(query: Query<Name>, sampling: Sampling, method: Method): boolean {
  return solversFor(query.quantity, method).some((solver) => {
    try {
      const found =
        solver.method === "simulation" ? attemptSimulation(solver, query, sampling) : attemptDirect(solver, query);
      return !(found instanceof Decline);
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  });
}

/** The form that one of the papers' formulas needs. `what` names the formula. */
export function required<Form>(form: Form | Decline, what: string): Form {
  if (form instanceof Decline) throw new Refusal(`${what} needs ${form.needs}; ${form.advice ?? LAST_RESORT}`);
  return form;
}
