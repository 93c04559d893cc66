/** A question as one object, which is the form that files, the command line and sliders share. */
import { z } from "zod";
import { check } from "../checks/check.js";
import { oneOf, record } from "../checks/fields.js";
import { formsOf, type Model, modelSchema } from "../models/index.js";
import type { Steps } from "../solvers/simulation/rounds.js";
import { type Answer, type AnswerAxis, curveAxisOf } from "./answer.js";
import type { Quantity } from "./quantity.js";
import { QUANTITIES } from "./table.js";

interface RequestHead<Name> {
  /** The insurer's surplus process. */
  model: Model;
  /** What to compute. The other keys are the options of the function of that name. */
  quantity: Name;
}

/** The requests for each quantity in `Entry`, with all its options (0), those for one value (1), or those for a list (2). */
type RequestsOf<Entry, Shape extends 0 | 1 | 2> =
  Entry extends Quantity<infer Name, infer All, infer One, infer Many>
    ? RequestHead<Name> & [All, One, Many][Shape]
    : never;

type Entries = (typeof QUANTITIES)[number];

/** A model, a quantity and its options, as one object of plain data. `compute`, `live` and `ruinlab compute` take one. */
export type Request = RequestsOf<Entries, 0>;

/** A request whose value is one number. */
export type SingleRequest = RequestsOf<Entries, 1>;

/** A request whose value is a list. */
export type CurveRequest = RequestsOf<Entries, 2>;

/** @internal `$schema` is for editors, and means nothing here. */
export const requestSchema: z.ZodType<Request & { $schema?: string }> = oneOf<Request>(
  "quantity",
  Object.fromEntries(
    QUANTITIES.map(({ name, fields, hints }) => [
      name,
      record(
        { model: modelSchema, quantity: z.literal(name), ...fields, $schema: z.string("an address").optional() },
        hints,
      ),
    ]),
  ),
);

/** @internal The table's entry for a request that has been checked. */
export function quantityOf({ quantity }: Request): Quantity<string, object, unknown, unknown> {
  return QUANTITIES.find(({ name }) => name === quantity) as Quantity<string, object, unknown, unknown>;
}

/** @internal */
export function* requestSteps(given: Request): Steps<Answer<number | number[]>> {
  const request = check(requestSchema, given, "the request");
  const { model } = request;
  return yield* quantityOf(request).answer({ model, forms: formsOf(model) }, request);
}

/** @internal What the values of a request's answer lie along. A single value has no axis. */
export function axisOf(request: Request, answer: Answer<number | number[]>): AnswerAxis | undefined {
  const { entries } = quantityOf(request);
  const isList = entries && Array.isArray(answer.value);
  return (
    curveAxisOf(answer) ??
    (isList ? { name: entries, points: [answer.value].flat().map((_, i) => i), isCurve: false } : undefined)
  );
}
