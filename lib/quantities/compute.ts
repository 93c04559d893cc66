/** `compute` in Node, where a large simulation runs on worker threads. */
import type { Answer } from "./answer.js";
import type { CurveRequest, Request, SingleRequest } from "./request.js";
import { type ComputeOptions, runRequest } from "./run-request.js";

/**
 * Answers a request: a model, a quantity and its options in one object. Unlike the plain functions, it runs a large
 * simulation on all cores, reports its progress and can be cancelled. It rejects with a `Refusal` if it cannot answer.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: exponential({ rate: 1 }) });
 * await compute({ model, quantity: "ruin-probability", reserve: 10 }); // { value: 0.157396..., ... }
 */
export function compute(request: SingleRequest, options?: ComputeOptions): Promise<Answer>;
export function compute(request: CurveRequest, options?: ComputeOptions): Promise<Answer<number[]>>;
export function compute(request: Request, options?: ComputeOptions): Promise<Answer<number | number[]>>;
export function compute(request: Request, options: ComputeOptions = {}): Promise<Answer<number | number[]>> {
  // The pool is loaded only when it is needed, since most requests are answered sooner than it loads.
  return runRequest(request, options, async () =>
    options.threads === 1
      ? undefined
      : (await import("../solvers/simulation/worker-pool.js")).WorkerPool.start(options.threads),
  );
}
