/** The page's side of the worker that runs cells, with a record of what its scope holds. */

import type { CellNode } from "./graph.js";
import type { Failure } from "./javascript.js";
import type { Batch } from "./outbox.js";
import { type Memory, namesToForget, remember } from "./plan.js";
import type { CellTask, Message, Outcome } from "./worker.js";

export interface RunListener {
  onOutput(batch: Batch): void;
  onProgress(fraction: number): void;
  /** A timer or a promise of the cell failed after the cell had ended. */
  onLateFailure(failure: Failure): void;
}

export class Runner {
  memory: Memory = new Map();
  private worker: Worker;
  private readonly address: string;
  private current: (RunListener & { end(outcome: Outcome | undefined): void }) | undefined;
  private runs = 0;
  private previous: RunListener | undefined;

  /** A page on file:// may not start a worker from a file, so it is given the worker's `code`. */
  constructor(code: string) {
    this.address = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    this.worker = this.start();
  }

  /** Resolves with nothing if the worker is restarted first. `mayThrow` says that a failure is part of the notebook. */
  run(
    node: CellNode,
    cell: Omit<CellTask, "forget"> & { mayThrow?: boolean },
    listener: RunListener,
  ): Promise<Outcome | undefined> {
    return new Promise((resolve) => {
      const end = (outcome: Outcome | undefined): void => {
        if (outcome) remember(this.memory, node, !outcome.lack && (!outcome.failure || cell.mayThrow === true));
        resolve(outcome);
      };
      this.previous = this.current;
      this.current = { ...listener, end };
      this.runs++;
      this.worker.postMessage({
        source: cell.source,
        javascript: cell.javascript,
        forget: namesToForget(node),
      } satisfies CellTask);
    });
  }

  /** Ends whatever is running, an endless loop too. The new worker starts with an empty scope. */
  restart(): void {
    this.worker.terminate();
    this.current?.end(undefined);
    this.current = undefined;
    this.memory = new Map();
    this.runs = 0;
    this.worker = this.start();
  }

  private start(): Worker {
    const worker = new Worker(this.address);
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (worker !== this.worker || !data?.run) return;
      const listener = data.run === this.runs ? this.current : this.previous;
      if ("batch" in data) listener?.onOutput(data.batch);
      else if ("fraction" in data) listener?.onProgress(data.fraction);
      else if ("late" in data) listener?.onLateFailure(data.late);
      else this.current?.end(data.done);
    };
    worker.onerror = () =>
      this.current?.end({ failure: { name: "Error", message: "the browser did not run the worker" } });
    return worker;
  }
}
