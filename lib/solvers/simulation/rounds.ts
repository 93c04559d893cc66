/**
 * A simulation is a generator that asks for rounds of paths. A round is cut into chunks, each with a random stream of its
 * own, and their sums are added in order. Nothing in that depends on who runs the chunks, so neither do the digits.
 */
import { Random } from "../../numerics/random.js";
import { addSums, type Design, type Experiment, type PathSums, zeroSums } from "./experiment.js";

export interface Round {
  design: Design;
  experiment: Experiment;
  seed: number;
  /** Chunk k has `size` paths, and uses the stream `stream` + k. */
  stream: number;
  chunks: number;
  size: number;
  /** The fractions of the whole work that are done before and after it, as far as can be told. */
  progress: [number, number];
}

/** A computation that may need paths. One that needs none just returns. */
export type Steps<Result> = Generator<Round, Result, PathSums>;

export function runChunk(experiment: Experiment, seed: number, stream: number, size: number): PathSums {
  const total = zeroSums(experiment.outputs, size);
  experiment.run(new Random(seed, stream), size, total);
  return total;
}

/** Runs every round on this thread. */
export function runOnThisThread<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; ) {
    if (step.done) return step.value;
    const { experiment, seed, stream, chunks, size } = step.value;
    const total = zeroSums(experiment.outputs);
    for (let k = 0; k < chunks; k++) addSums(total, runChunk(experiment, seed, stream + k, size));
    step = steps.next(total);
  }
}
