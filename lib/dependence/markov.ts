import { withKind } from "../checks/with-kind.js";

/**
 * Occurrences of claims that form a two-state Markov chain (Heilpern, section 6). Each period repeats the one before
 * with probability π, the `correlation`, and otherwise has a claim with probability q. So a claim follows a claim with
 * probability q + π (1 - q), and follows a period without one with probability q (1 - π).
 */
export interface Markov {
  /** Says which dependence this is. */
  kind: "markov";
  /** π, the correlation between neighbouring periods, from 0 (independence) to 1. Negative values are not covered. */
  correlation: number;
  /** 1 if period 0, the one before the first, had a claim, and 0 if not. By default it had one with probability q. */
  start?: 0 | 1;
}

/**
 * Occurrences of claims that form a two-state Markov chain (Heilpern, section 6). Each period repeats the one before
 * with probability π, the `correlation`, and otherwise has a claim with probability q. So a claim follows a claim with
 * probability q + π (1 - q), and follows a period without one with probability q (1 - π).
 *
 * @example
 * const occurrence = markov({ correlation: 0.5, start: 1 });
 * const model = compoundBinomial({ claimProbability: 0.1, claim: constant({ value: 2 }), occurrence });
 * ruinProbability(model, { reserve: 0, horizon: 1 }); // { value: 0.55, ... }
 */
export function markov(fields: Omit<Markov, "kind">): Markov {
  return withKind("markov", fields);
}
