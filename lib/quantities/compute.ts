/** A question as one object, the form that files, the command line and threads share. */
import { z } from "zod";
import { check } from "../checks/check.js";
import { oneOf, record } from "../checks/fields.js";
import { type Model, modelSchema } from "../models/index.js";
import { adjustmentCoefficient } from "./adjustment-coefficient.js";
import { type AllocationOptions, allocation, allocationFields } from "./allocation.js";
import type { Answer } from "./answer.js";
import { areaInRed, type RedOptions, redFields, timeInRed } from "./in-red.js";
import { type Extent, type RouteOptions, routeFields } from "./options.js";
import { type ReserveOptions, requiredReserve, reserveFields } from "./required-reserve.js";
import { type RuinOptions, ruinFields, ruinProbability } from "./ruin-probability.js";
import { type CountOptions, countFields, severeCount } from "./severe-count.js";

type CurveRequest<Reserve, Count> = { model: Model } & (
  | ({ quantity: "ruin-probability" } & RuinOptions<Reserve>)
  | ({ quantity: "time-in-red" | "area-in-red" } & RedOptions<Reserve>)
  | ({ quantity: "severe-count" } & CountOptions<Count>)
);
type SingleRequest = { model: Model } & (
  | ({ quantity: "required-reserve" } & ReserveOptions)
  | ({ quantity: "adjustment-coefficient" } & RouteOptions)
);
type AllocationRequest = { model: Model; quantity: "allocation" } & AllocationOptions;

export type Request =
  CurveRequest<Extent | readonly Extent[], number | readonly number[]> | SingleRequest | AllocationRequest;

export interface ComputeOptions {
  /** The most threads to use. The exact routes use one. */
  threads?: number;
  /** Told what fraction of the work is done, ending with 1. */
  onProgress?: (progress: { fraction: number }) => void;
  /** Once aborted, the promise rejects with the signal's reason. An exact route that has begun runs to its end. */
  signal?: AbortSignal;
}

const fieldsByQuantity = {
  "ruin-probability": ruinFields,
  "required-reserve": reserveFields,
  "adjustment-coefficient": routeFields,
  "severe-count": countFields,
  "time-in-red": redFields,
  "area-in-red": redFields,
  allocation: allocationFields,
};

const requestSchema = oneOf<Request>(
  "quantity",
  Object.fromEntries(
    Object.entries(fieldsByQuantity).map(([quantity, fields]) => [
      quantity,
      record({ model: modelSchema, quantity: z.literal(quantity), ...fields }),
    ]),
  ),
);

const optionsSchema = record({
  threads: z.int("a whole number, 1 or more").min(1, "a whole number, 1 or more").optional(),
  onProgress: z.custom((value) => typeof value === "function", "a function").optional(),
  signal: z.instanceof(AbortSignal, { error: "an AbortSignal" }).optional(),
});

/** Answers a request. A request that cannot be answered rejects with a `Refusal`. */
export async function compute(
  request: CurveRequest<Extent, number> | SingleRequest,
  options?: ComputeOptions,
): Promise<Answer>;
export async function compute(
  request: CurveRequest<readonly Extent[], readonly number[]> | AllocationRequest,
  options?: ComputeOptions,
): Promise<Answer<number[]>>;
export async function compute(request: Request, options?: ComputeOptions): Promise<Answer<number | number[]>>;
export async function compute(request: Request, options: ComputeOptions = {}): Promise<Answer<number | number[]>> {
  check(optionsSchema, options, "options");
  const checked = check(requestSchema, request, "the request");
  options.signal?.throwIfAborted();
  const answer = answerTo(checked);
  options.onProgress?.({ fraction: 1 });
  return answer;
}

function answerTo(request: Request): Answer<number | number[]> {
  switch (request.quantity) {
    case "ruin-probability":
      return ruinProbability(request.model, optionsOf(request));
    case "required-reserve":
      return requiredReserve(request.model, optionsOf(request));
    case "severe-count":
      return severeCount(request.model, optionsOf(request));
    case "time-in-red":
      return timeInRed(request.model, optionsOf(request));
    case "area-in-red":
      return areaInRed(request.model, optionsOf(request));
    case "allocation":
      return allocation(request.model, optionsOf(request));
    case "adjustment-coefficient":
      return adjustmentCoefficient(request.model, optionsOf(request));
  }
}

function optionsOf<Asked extends Request>({ model, quantity, ...options }: Asked): Omit<Asked, "model" | "quantity"> {
  return options;
}
