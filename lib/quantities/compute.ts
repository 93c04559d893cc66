/** Answers a request without blocking its caller for long, on worker threads where that pays. */
import { z } from "zod";
import { check } from "../checks/check.js";
import { record, wholeNumber } from "../checks/fields.js";
import { WorkerPool } from "../solvers/simulation/worker-pool.js";
import type { Answer } from "./answer.js";
import { PROGRESS_HOOK, type ProgressHost } from "./progress-hook.js";
import { type CurveRequest, type Request, requestSteps, type SingleRequest } from "./request.js";

export interface ComputeOptions {
  /** The most threads that a simulation uses. By default, one for each core. The digits do not depend on it. */
  threads?: number;
  /** Told what fraction of the work is done, ending with 1. Without it, a long run in a notebook shows a bar. */
  onProgress?: (progress: { fraction: number }) => void;
  /** Once aborted, the promise rejects with the signal's reason. An exact route that has begun runs to its end. */
  signal?: AbortSignal;
}

const optionsSchema = record({
  threads: wholeNumber(1, 1024).optional(),
  onProgress: z.custom((value) => typeof value === "function", "a function").optional(),
  signal: z.instanceof(AbortSignal, { error: "an AbortSignal" }).optional(),
});

/** Answers a request. A request that cannot be answered rejects with a `Refusal`. */
export async function compute(request: SingleRequest, options?: ComputeOptions): Promise<Answer>;
export async function compute(request: CurveRequest, options?: ComputeOptions): Promise<Answer<number[]>>;
export async function compute(request: Request, options?: ComputeOptions): Promise<Answer<number | number[]>>;
export async function compute(request: Request, options: ComputeOptions = {}): Promise<Answer<number | number[]>> {
  check(optionsSchema, options, "options");
  options.signal?.throwIfAborted();
  const steps = requestSteps(request);
  const cell = (globalThis as ProgressHost)[PROGRESS_HOOK]?.();
  const signal = AbortSignal.any([options.signal, cell?.interrupted].filter((each) => each !== undefined));
  const pool = new WorkerPool(options.threads, signal);
  const report = options.onProgress ?? cell?.update;
  let reached = 0;
  try {
    for (let step = steps.next(); ; ) {
      if (step.done) {
        options.onProgress?.({ fraction: 1 });
        return step.value;
      }
      const [from, to] = step.value.progress;
      const tally = await pool.run(step.value, (part) => {
        // The end is only an estimate, so the fraction never goes back, and stays short of 1.
        reached = Math.max(reached, Math.min(from + part * (to - from), 0.99));
        report?.({ fraction: reached });
      });
      step = steps.next(tally);
    }
  } finally {
    cell?.end();
    await pool.close();
  }
}
