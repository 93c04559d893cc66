/** What a worker thread runs: one chunk of paths. */
import { Refusal } from "../../checks/refusal.js";
import { experimentOf } from "./estimators.js";
import type { Design, Experiment, PathSums } from "./experiment.js";
import { runChunk } from "./rounds.js";
import { settingOf } from "./setting.js";

export interface ChunkTask {
  /** The tasks of one round share an experiment, which each thread builds once. */
  round: number;
  design: Design;
  seed: number;
  stream: number;
  size: number;
}

/** An error's class does not survive the way back to the main thread, so a refusal travels as its message. */
export type ChunkReply = { sums: PathSums } | { refused: string } | { failure: unknown };

let current: { round: number; experiment: Experiment } | undefined;

export default function work({ round, design, seed, stream, size }: ChunkTask): ChunkReply {
  try {
    if (current?.round !== round) current = { round, experiment: experimentOf(settingOf(design), design.estimator) };
    return { sums: runChunk(current.experiment, seed, stream, size) };
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message };
    throw error;
  }
}
