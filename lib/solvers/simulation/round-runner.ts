/** Runs rounds of paths without blocking its caller for long: small ones on this thread, and large ones on a pool. */
import { Refusal } from "../../checks/refusal.js";
import { addSums, type PathSums, zeroSums } from "./experiment.js";
import { type Round, runChunk } from "./rounds.js";
import type { ChunkReply } from "./worker.js";
import type { WorkerPool } from "./worker-pool.js";

/** With fewer chunks than this, starting the workers takes longer than they save. */
const WORTH_A_POOL = 6;

/** Chunks are sent this far ahead for each thread, which bounds the results that wait for their turn. */
const AHEAD = 3;

/** How long this thread works before it lets timers and messages through, in milliseconds. */
const TURN = 50;

export class RoundRunner {
  private pool: WorkerPool | undefined;
  private rounds = 0;
  private lastPause = performance.now();

  constructor(
    private readonly startPool: () => Promise<WorkerPool | undefined>,
    private readonly signal: AbortSignal,
  ) {}

  /** `onPart` is told what part of the round is done. */
  async run(
    { design, experiment, seed, stream, chunks, size }: Round,
    onPart: (part: number) => void,
  ): Promise<PathSums> {
    if (chunks >= WORTH_A_POOL) this.pool ??= await this.startPool();
    const pool = chunks > 1 ? this.pool : undefined;
    const round = this.rounds++;
    const pending: Promise<ChunkReply>[] = [];
    const total = zeroSums(experiment.outputs);
    let sent = 0;
    for (let k = 0; k < chunks; k++) {
      for (; pool && sent < Math.min(k + AHEAD * pool.size, chunks); sent++)
        pending.push(pool.run({ round, design, seed, stream: stream + sent, size }));
      const reply = (await pending.shift()) ?? { sums: runChunk(experiment, seed, stream + k, size) };
      if ("refused" in reply) throw new Refusal(reply.refused);
      if ("failure" in reply) throw reply.failure;
      addSums(total, reply.sums);
      onPart((k + 1) / chunks);
      if (!pool && performance.now() > this.lastPause + TURN) {
        await new Promise((resume) => setTimeout(resume));
        this.lastPause = performance.now();
      }
      this.signal.throwIfAborted();
    }
    return total;
  }

  async close(): Promise<void> {
    await this.pool?.close();
  }
}
