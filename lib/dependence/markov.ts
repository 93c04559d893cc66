/**
 * Occurrences that form a two-state Markov chain (Heilpern, section 6): each period repeats the one before with
 * probability `correlation`, and is drawn afresh otherwise. Negative correlation is not covered.
 */

export interface Markov {
  kind: "markov";
  /** Between neighbouring periods, from 0 to 1. Heilpern writes π. */
  correlation: number;
  /** Whether period 0, the one before the first, had a claim. Without it the chain starts stationary. */
  start?: 0 | 1;
}

export function markov(fields: Omit<Markov, "kind">): Markov {
  return { kind: "markov", ...fields };
}
