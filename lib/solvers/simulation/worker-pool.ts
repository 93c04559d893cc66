/** Runs rounds of paths: small ones on this thread, and large ones on a pool of workers where Node provides them. */
import type { Tinypool } from "tinypool";
import { Refusal } from "../../checks/refusal.js";
import { addSums, type PathSums, zeroSums } from "./experiment.js";
import { type Round, runChunk } from "./rounds.js";
import type { ChunkReply, ChunkTask } from "./worker.js";

/** With fewer chunks than this, starting the workers takes longer than they save. */
const WORTH_A_POOL = 6;

/** Chunks are sent this far ahead for each thread, which bounds the tallies that wait for their turn. */
const AHEAD = 3;

/** How long this thread works before it lets timers and messages through, in milliseconds. */
const TURN = 50;

/** The workers' script and the number of cores, unless this is a browser, or a bundle that has no such file. */
function findWorkers(): { filename: string; cores: number } | undefined {
  const load = globalThis.process?.getBuiltinModule;
  if (typeof load !== "function") return undefined;
  const url = new URL("./worker.js", import.meta.url);
  return load("node:fs").existsSync(url)
    ? { filename: url.href, cores: load("node:os").availableParallelism() }
    : undefined;
}

export class WorkerPool {
  private pool: Tinypool | undefined;
  private size = 1;
  private rounds = 0;
  private rested = performance.now();

  constructor(
    private readonly threads: number | undefined,
    private readonly signal: AbortSignal,
  ) {}

  /** `onPart` is told what part of the round is done. */
  async run(
    { design, experiment, seed, stream, chunks, size }: Round,
    onPart: (part: number) => void,
  ): Promise<PathSums> {
    if (chunks >= WORTH_A_POOL) await this.start();
    const { pool, signal } = this;
    const round = this.rounds++;
    const sent: Promise<ChunkReply>[] = [];
    const total = zeroSums(experiment.outputs);
    for (let [k, next] = [0, 0]; k < chunks; k++) {
      for (; pool && chunks > 1 && next < Math.min(k + AHEAD * this.size, chunks); next++) {
        const task: ChunkTask = { round, design, seed, stream: stream + next, size };
        sent.push(pool.run(task).catch((failure: unknown) => ({ failure })));
      }
      const reply = (await sent.shift()) ?? { tally: runChunk(experiment, seed, stream + k, size) };
      if ("refused" in reply) throw new Refusal(reply.refused);
      if ("failure" in reply) throw reply.failure;
      addSums(total, reply.tally);
      onPart((k + 1) / chunks);
      if (next === 0 && performance.now() > this.rested + TURN) {
        await new Promise((resume) => setTimeout(resume));
        this.rested = performance.now();
      }
      signal.throwIfAborted();
    }
    return total;
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private async start(): Promise<void> {
    const workers = this.pool || this.threads === 1 ? undefined : findWorkers();
    if (!workers || workers.cores === 1) return;
    this.size = Math.min(this.threads ?? workers.cores, workers.cores);
    const { Tinypool } = await import("tinypool");
    // The parent's own flags, such as --input-type, may make no sense for a worker.
    this.pool = new Tinypool({
      filename: workers.filename,
      minThreads: this.size,
      maxThreads: this.size,
      concurrentTasksPerWorker: 2,
      execArgv: [],
    });
  }
}
