/** Why a model has no such form, or why a solver does not take a problem. Unlike a `Refusal`, it is not final. */

/**
 * What stands in the way. Logic reads this, and never the words.
 *
 * - `special-case`: the solver is a short cut for rare cases, and this is not one. No refusal mentions it.
 * - `family`: the model is of another family altogether, such as discrete time for a continuous-time solver.
 * - `horizon`: the solver is for the other kind of horizon.
 * - `assumption`: the model is of the right family, but breaks an assumption or passes a limit.
 * - `option`: an option of the request rules the solver out.
 */
export type Obstacle = "special-case" | "family" | "horizon" | "assumption" | "option";

export class Decline {
  constructor(
    readonly obstacle: Obstacle,
    /** What is missing, as words that can follow "it needs". */
    readonly needs: string,
    /** What to try, as a command in lower case, where the solver knows better than to change the method. */
    readonly advice?: string,
  ) {}
}

export const NOT_SPECIAL_CASE = new Decline("special-case", "a special case");

export function unmetAssumption(needs: string, advice?: string): Decline {
  return new Decline("assumption", needs, advice);
}

/** Applies `next` to a value, and passes a decline on. */
export function unlessDeclined<From, To>(value: From | Decline, next: (value: From) => To | Decline): To | Decline {
  return value instanceof Decline ? value : next(value);
}

/** All the values, or the first decline among them. */
export function allOrDecline<Value>(values: (Value | Decline)[]): Value[] | Decline {
  return values.find((value) => value instanceof Decline) ?? (values as Value[]);
}
