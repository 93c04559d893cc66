/** What a worker thread runs: one chunk of paths. */
import { Refusal } from "../../checks/refusal.js";
import { experimentOf } from "./estimators.js";
import type { Design, Experiment, PathSums } from "./experiment.js";
import { runChunk } from "./rounds.js";

export interface ChunkTask {
  /** Tasks of one round share an experiment, which is built once. */
  round: number;
  design: Design;
  seed: number;
  stream: number;
  size: number;
}

/** An error's class does not survive the way back, so a refusal travels as its message. */
export type ChunkReply = { tally: PathSums } | { refused: string } | { failure: unknown };

let current: { round: number; experiment: Experiment } | undefined;

export default function work({ round, design, seed, stream, size }: ChunkTask): ChunkReply {
  try {
    if (current?.round !== round) current = { round, experiment: experimentOf(design) };
    return { tally: runChunk(current.experiment, seed, stream, size) };
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message };
    throw error;
  }
}
