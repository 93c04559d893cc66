/** Answers a request without blocking its caller for long. Node and the browser differ only in whether there is a pool. */
import { z } from "zod";
import { check } from "../checks/check.js";
import { record, wholeNumber } from "../checks/fields.js";
import { RoundRunner } from "../solvers/simulation/round-runner.js";
import type { WorkerPool } from "../solvers/simulation/worker-pool.js";
import type { Answer } from "./answer.js";
import { PROGRESS_HOOK, type ProgressHost } from "./progress-hook.js";
import { type Request, requestSteps } from "./request.js";

const MAX_THREADS = 1024;

/** The end of the work is only an estimate, so the fraction done stays at or below this until the answer is there. */
const ALMOST_DONE = 0.99;

/** How `compute` runs a simulation. */
export interface ComputeOptions {
  /** The most threads that it uses. The default is one for each core, and one in a browser. The digits do not depend on it. */
  threads?: number;
  /** Is told how much of the work is done. By default, a long run in a notebook shows a progress bar. */
  onProgress?: (progress: {
    /** It never falls, and it ends at 1. */
    fraction: number;
  }) => void;
  /** Once it is aborted, the promise rejects with its reason. An exact solver that has begun runs to its end. */
  signal?: AbortSignal;
}

const optionsSchema = record({
  threads: wholeNumber(1, MAX_THREADS).optional(),
  onProgress: z.custom((value) => typeof value === "function", "a function").optional(),
  signal: z.instanceof(AbortSignal, { error: "an AbortSignal" }).optional(),
});

/** @internal */
export async function runRequest(
  request: Request,
  options: ComputeOptions,
  startPool: () => Promise<WorkerPool | undefined>,
): Promise<Answer<number | number[]>> {
  check(optionsSchema, options, "options");
  options.signal?.throwIfAborted();
  const steps = requestSteps(request);
  const cell = (globalThis as ProgressHost)[PROGRESS_HOOK]?.();
  const signal = AbortSignal.any([options.signal, cell?.interrupted].filter((each) => each !== undefined));
  const runner = new RoundRunner(startPool, signal);
  const report = options.onProgress ?? cell?.update;
  let reached = 0;
  try {
    for (let step = steps.next(); ; ) {
      if (step.done) {
        options.onProgress?.({ fraction: 1 });
        return step.value;
      }
      const [from, to] = step.value.progress;
      const sums = await runner.run(step.value, (part) => {
        reached = Math.max(reached, Math.min(from + part * (to - from), ALMOST_DONE));
        report?.({ fraction: reached });
      });
      step = steps.next(sums);
    }
  } finally {
    cell?.end();
    await runner.close();
  }
}
