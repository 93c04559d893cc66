/** The main thread, as the socket thread sees it. */
import type { MessagePort } from "node:worker_threads";
import type { CellFailure } from "../cell-runner.js";
import type { Jobs } from "../job-types.js";
import type { ToCells } from "../threads.js";

/** A request that gets an error as its reply. */
export class Failed extends Error {
  readonly failure: CellFailure;

  constructor(ename: string, evalue: string) {
    super(evalue);
    this.failure = { ename, evalue, traceback: [`${ename}: ${evalue}`] };
  }
}

export class MainThread {
  private readonly waiting = new Map<number, { resolve(result: never): void; reject(reason: Failed): void }>();
  private lastId = 0;

  constructor(private readonly port: MessagePort) {}

  post(message: ToCells): void {
    this.port.postMessage(message);
  }

  call<Name extends keyof Jobs>(
    name: Name,
    given: Parameters<Jobs[Name]>[0],
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const id = ++this.lastId;
    this.post({ kind: "job", id, name, given });
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  settle(id: number, result: unknown, fault?: string): void {
    if (fault !== undefined) this.waiting.get(id)?.reject(new Failed("KernelError", fault));
    else this.waiting.get(id)?.resolve(result as never);
    this.waiting.delete(id);
  }

  /** Gives up the jobs that an interrupt has left unfinished. One that was terminated cannot report that itself. */
  abandonJobs(): void {
    for (const { reject } of this.waiting.values()) reject(new Failed("Interrupted", "the cell was interrupted"));
    this.waiting.clear();
  }
}
