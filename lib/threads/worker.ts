/** What a worker thread runs: one chunk of paths. */
import { Refusal } from "../checks/refusal.js";
import { experimentOf } from "../simulation/estimators.js";
import type { Design, Experiment, Tally } from "../simulation/experiment.js";
import { runChunk } from "../simulation/rounds.js";

export interface Task {
  /** Tasks of one round share an experiment, which is built once. */
  round: number;
  design: Design;
  seed: number;
  stream: number;
  size: number;
}

/** An error's class does not survive the way back, so a refusal travels as its message. */
export type Reply = { tally: Tally } | { refused: string } | { failure: unknown };

let current: { round: number; experiment: Experiment } | undefined;

export default function work({ round, design, seed, stream, size }: Task): Reply {
  try {
    if (current?.round !== round) current = { round, experiment: experimentOf(design) };
    return { tally: runChunk(current.experiment, seed, stream, size) };
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message };
    throw error;
  }
}
