/** A question as one object, the form that files, the command line and threads share. */
import { z } from "zod";
import { check } from "../checks/check.js";
import { oneOf, record } from "../checks/fields.js";
import { type Model, modelSchema } from "../models/index.js";
import type { Steps } from "../solvers/simulation/rounds.js";
import { adjustmentCoefficient } from "./adjustment-coefficient.js";
import { type AllocationOptions, allocationFields, allocationSteps } from "./allocation.js";
import type { Answer } from "./answer.js";
import { type RedOptions, redFields, redSteps } from "./in-red.js";
import { type Extent, type RouteOptions, routeFields } from "./options.js";
import { type ReserveOptions, reserveFields, reserveSteps } from "./required-reserve.js";
import { type RuinOptions, ruinFields, ruinSteps } from "./ruin-probability.js";
import { type CountOptions, countFields, countSteps } from "./severe-count.js";

type Along<Reserve, Count> =
  | ({ quantity: "ruin-probability" } & RuinOptions<Reserve>)
  | ({ quantity: "time-in-red" | "area-in-red" } & RedOptions<Reserve>)
  | ({ quantity: "severe-count" } & CountOptions<Count>);
type Single =
  ({ quantity: "required-reserve" } & ReserveOptions) | ({ quantity: "adjustment-coefficient" } & RouteOptions);
type Shares = { quantity: "allocation" } & AllocationOptions;

/** Those whose value is one number, and those whose value is a list. */
export type SingleRequest = { model: Model } & (Along<Extent, number> | Single);
export type CurveRequest = { model: Model } & (Along<readonly Extent[], readonly number[]> | Shares);

export type Request = { model: Model } & (
  | Along<Extent | readonly Extent[], number | readonly number[]>
  | Single
  | Shares
);

const fieldsByQuantity = {
  "ruin-probability": ruinFields,
  "required-reserve": reserveFields,
  "adjustment-coefficient": routeFields,
  "severe-count": countFields,
  "time-in-red": redFields,
  "area-in-red": redFields,
  allocation: allocationFields,
};

/** @internal `$schema` is for editors, and means nothing here. */
export const requestSchema: z.ZodType<Request & { $schema?: string }> = oneOf<Request>(
  "quantity",
  Object.fromEntries(
    Object.entries(fieldsByQuantity).map(([quantity, fields]) => [
      quantity,
      record({
        model: modelSchema,
        quantity: z.literal(quantity),
        ...fields,
        $schema: z.string("an address").optional(),
      }),
    ]),
  ),
);

/** @internal */
export function* requestSteps(given: Request): Steps<Answer<number | number[]>> {
  const { $schema: _, ...request } = check(requestSchema, given, "the request");
  const { model, quantity, ...options } = request;
  switch (request.quantity) {
    case "ruin-probability":
      return yield* ruinSteps(model, request);
    case "required-reserve":
      return yield* reserveSteps(model, request);
    case "severe-count":
      return yield* countSteps(model, request);
    case "time-in-red":
    case "area-in-red":
      return yield* redSteps(quantity === "time-in-red" ? 1 : 2, model, request);
    case "allocation":
      return yield* allocationSteps(model, request);
    case "adjustment-coefficient":
      return adjustmentCoefficient(model, options);
  }
}
