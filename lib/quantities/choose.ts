/** Takes the route that was asked for. If that does not apply, the refusal names those that do. */
import { Refusal, TooLarge } from "../checks/refusal.js";
import type { Steps } from "../solvers/simulation/rounds.js";
import type { Method } from "./answer.js";

/** The relative error that recursions, matrix methods and closed forms are held to, unless the user sets another. */
export const NINE_DIGITS = 1e-9;

/** The two routes that draw no paths. Each gives what it found, or why it does not apply. */
export type Formulas<Found> = Partial<Record<"exact" | "asymptotic", () => Found | string>>;

export interface Routes<Found, Result> extends Formulas<Found> {
  finish(found: Found & { method: Method }): Result;
  /** Gives steps that have not begun, or why it does not apply. */
  simulation?(): Steps<Result> | string;
}

const METHODS = ["exact", "asymptotic", "simulation"] as const;
const NO_ROUTE = "this model and quantity have no such route";

/** `auto` is exact where that applies and is not too large, and otherwise simulation. */
export function* choose<Found extends object, Result>(
  routes: Routes<Found, Result>,
  asked: Method | "auto" = "auto",
): Steps<Result> {
  const reasons: string[] = [];
  let tooLarge: TooLarge | undefined;
  if (asked !== "simulation") {
    const method = asked === "auto" ? "exact" : asked;
    try {
      const found = routes[method]?.() ?? NO_ROUTE;
      if (typeof found !== "string") return routes.finish({ ...found, method });
      reasons.push(`method "${method}" does not apply: ${found}`);
    } catch (error) {
      if (!(error instanceof TooLarge && asked === "auto")) throw error;
      tooLarge = error;
    }
  }
  if (asked === "simulation" || asked === "auto") {
    const steps = routes.simulation?.() ?? NO_ROUTE;
    try {
      if (typeof steps !== "string") return yield* steps;
    } catch (error) {
      throw tooLarge && error instanceof TooLarge ? new TooLarge(`${tooLarge.message}. Also, ${error.message}`) : error;
    }
    reasons.push(`method "simulation" does not apply: ${steps}`);
  }
  if (tooLarge) throw tooLarge;
  const others = METHODS.filter((name) => name !== asked && applies(routes[name]));
  const advice =
    others.length > 0 ? `Use method ${others.map((name) => `"${name}"`).join(" or ")}` : "No other method applies";
  throw new Refusal(`${reasons.join("; and ")}. ${advice}`);
}

function applies(route?: () => unknown): boolean {
  try {
    return typeof route?.() === "object";
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
