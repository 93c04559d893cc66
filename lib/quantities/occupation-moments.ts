/** The ingredients of the thesis's Proposition 1.5.2. */
import { check } from "../checks/check.js";
import { amount, record, wholeNumber } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { bookOf } from "../models/book.js";
import { occupationOf } from "../models/environment.js";
import { type Model, modelSchema } from "../models/index.js";
import { type Answer, answerOf } from "./answer.js";

/** Higher moments would need more terms than the matrix exponential takes. */
const HIGHEST_ORDER = 15;

/** E[W^k] for k from 0 to `order`, where W is the time that a modulated model spends in `state` by the horizon. */
export function occupationMoments(
  model: Model,
  options: { horizon: number; state: number; order: number },
): Answer<number[]> {
  const checked = check(modelSchema, model, "model");
  if (checked.kind !== "modulated")
    throw new Refusal(`occupation times need a modulated model, and this one is "${checked.kind}"`);
  const fields = {
    horizon: amount,
    state: wholeNumber(0, checked.states.length - 1),
    order: wholeNumber(0, HIGHEST_ORDER),
  };
  const { horizon, state, order } = check(record(fields), options, "options");
  const value = occupationOf(bookOf(checked).environment, state, horizon, order);
  if (!value.every(Number.isFinite)) throw new Refusal(`the moment of order ${order} is too large for a double`);
  return answerOf(
    "exact",
    value,
    value.map((moment) => 1e-12 * moment),
    [],
  );
}

/** Stirling's numbers of the second kind S(n, k), for k from 0 to n. A Poisson variable has E[N^n] = Σ S(n, k) mean^k. */
export function stirlingNumbers(n: number): number[] {
  let row = [1];
  for (let size = check(wholeNumber(0, 200), n, "n"); size > 0; size--) {
    const last = row;
    row = [...last, 0].map((same, k) => k * same + (last[k - 1] ?? 0));
  }
  return row;
}
