/** What a quantity is: its name, its options, and how it puts them to the table of solvers. */
import type { z } from "zod";
import { check } from "../checks/check.js";
import { record } from "../checks/fields.js";
import type { Forms } from "../models/forms/index.js";
import { formsOf, type Model, modelSchema } from "../models/index.js";
import { runOnThisThread, type Steps } from "../solvers/simulation/rounds.js";
import type { Answer } from "./answer.js";

/** @internal A model that has been checked, and its forms. */
export interface Subject {
  model: Model;
  forms: Forms;
}

/** `Options` are all that it takes. Of those, `One` give a single value and `Many` give a list. */
export interface Quantity<Name extends string, Options, One = Options, Many = never> {
  /** The `quantity` of a request. */
  name: Name;
  /** What its value is, for the help text and the manual. */
  summary: string;
  /** The name of the function that gives it. */
  functionName: string;
  /** What the entries of a list of values are numbered by, if they are not the points of a curve. */
  entries?: "line" | "cause";
  /** It holds nothing. The type of a request is read from it. */
  types?: [all: Options, one: One, many: Many];
  /** @internal The check for each option. */
  fields: { [Key in keyof Options]-?: z.ZodType<Options[Key]> };
  /** @internal What to say about keys that users are likely to misplace. */
  hints?: Record<string, string>;
  /** @internal The options have passed `fields`. */
  answer(subject: Subject, options: Options): Steps<Answer<number | number[]>>;
}

/** @internal */
export function subjectOf(input: Model): Subject {
  const model = check(modelSchema, input, "model");
  return { model, forms: formsOf(model) };
}

/** @internal The quantity as a function that checks its arguments, and runs any simulation on the calling thread. */
export function functionOf<Options>(
  quantity: Quantity<string, Options, unknown, unknown>,
): (model: Model, options: Options) => Answer<number | number[]> {
  const schema = record(quantity.fields as z.ZodRawShape, quantity.hints) as unknown as z.ZodType<Options>;
  return (model, options) => runOnThisThread(quantity.answer(subjectOf(model), check(schema, options, "options")));
}
