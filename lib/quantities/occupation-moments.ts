/** The ingredients of the thesis's Proposition 1.5.2. */
import { check } from "../checks/check.js";
import { amount, record, wholeNumber } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { occupationOf } from "../models/environment.js";
import type { Model } from "../models/index.js";
import { type Answer, directAnswer } from "./answer.js";
import { required } from "./no-solver.js";
import { subjectOf } from "./quantity.js";

/** Higher moments would need more terms than the matrix exponential takes. */
const MAX_ORDER = 15;

/** The matrix exponential has only positive terms, and keeps this relative accuracy. */
const RELATIVE_ERROR = 1e-12;

/** Stirling's numbers overflow a double soon after this. */
const MAX_STIRLING = 200;

/**
 * The moments E[W^k] for k from 0 to `order`, where W is the time that the environment of a modulated model spends in one
 * state by the horizon.
 *
 * @example
 * const state = cramerLundberg({ premium: 2, rate: 1, claim: exponential({ rate: 1 }) });
 * const model = modulated({ generator: [[-1, 1], [1, -1]], initial: [0.5, 0.5], states: [state, state] });
 * occupationMoments(model, { horizon: 10, state: 0, order: 2 }).value[1]; // 5
 */
export function occupationMoments(
  model: Model,
  options: {
    /** The time up to which the environment is watched. */
    horizon: number;
    /** The state, counted from 0. */
    state: number;
    /** The highest moment, up to 15. */
    order: number;
  },
): Answer<number[]> {
  const environment = required(subjectOf(model).forms.environment(), "an occupation time");
  const fields = { horizon: amount, state: wholeNumber(0, environment.size - 1), order: wholeNumber(0, MAX_ORDER) };
  const { horizon, state, order } = check(record(fields), options, "options");
  const value = occupationOf(environment, state, horizon, order);
  if (!value.every(Number.isFinite))
    throw new Refusal(
      `the moment of order ${order} is too large for a double; use a lower order or a larger unit of time`,
    );
  const error = value.map((moment) => RELATIVE_ERROR * moment);
  return directAnswer("exact", "matrix-exponential", { value, error, warnings: [] });
}

/**
 * Stirling's numbers of the second kind S(n, k), for k from 0 to n. A Poisson variable N has E[N^n] = Σ S(n, k) E[N]^k.
 *
 * @example
 * stirlingNumbers(4)[2]; // 7
 */
export function stirlingNumbers(n: number): number[] {
  let row = [1];
  for (let size = check(wholeNumber(0, MAX_STIRLING), n, "n"); size > 0; size--) {
    const last = row;
    row = [...last, 0].map((same, k) => k * same + (last[k - 1] ?? 0));
  }
  return row;
}
