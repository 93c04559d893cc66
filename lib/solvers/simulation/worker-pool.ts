/** A pool of worker threads that run chunks of paths. It needs Node, so the browser's entry point never imports it. */
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Tinypool } from "tinypool";
import type { ChunkReply, ChunkTask } from "./worker.js";

export class WorkerPool {
  private constructor(
    private readonly pool: Tinypool,
    readonly size: number,
  ) {}

  /** There is no pool on a single core, or in a bundle that lacks the workers' script. */
  static start(threads = Infinity): WorkerPool | undefined {
    const script = new URL("./worker.js", import.meta.url);
    const size = Math.min(threads, availableParallelism());
    if (size === 1 || !existsSync(script)) return undefined;
    // The parent's own flags, such as --input-type, may make no sense for a worker.
    const options = { minThreads: size, maxThreads: size, concurrentTasksPerWorker: 2, execArgv: [] };
    return new WorkerPool(new Tinypool({ filename: script.href, ...options }), size);
  }

  run(task: ChunkTask): Promise<ChunkReply> {
    return this.pool.run(task).catch((failure: unknown) => ({ failure }));
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
