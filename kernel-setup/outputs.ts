/** Sends what cells print and display to the front end, in order. */
import { StringDecoder } from "node:string_decoder";

/**
 * Jupyter's server discards output past 1,000 messages a second. So after this many writes, text is sent in batches.
 */
const MAX_UNBATCHED_WRITES = 100;

/** The count of writes starts again after this long. */
const BURST_MS = 1000;

/** A batch is sent after this long, which a reader does not notice. */
const BATCH_MS = 50;

/** It is sent sooner if it grows this large, since no timer fires while a cell prints in a loop. */
const BATCH_CHARACTERS = 1 << 16;

export type Publish = (type: string, content: object) => void;

export class Outputs {
  private target: Publish | undefined;
  private held = { name: "", text: "" };
  private timer: NodeJS.Timeout | undefined;
  private burst = { start: 0, count: 0 };

  /** From now on, output belongs to the request that `target` answers. */
  directTo(target: Publish): void {
    this.flush();
    if (!this.target) for (const name of ["stdout", "stderr"] as const) this.capture(name);
    this.target = target;
  }

  publish(type: string, content: object): void {
    this.flush();
    this.target?.(type, content);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.held.text) this.target?.("stream", this.held);
    this.held = { name: "", text: "" };
  }

  private capture(name: "stdout" | "stderr"): void {
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.print(name, typeof chunk === "string" ? chunk : decoder.write(chunk));
      const written = rest.at(-1);
      if (typeof written === "function") process.nextTick(written);
      return true;
    };
  }

  private print(name: string, text: string): void {
    if (this.held.name !== name) this.flush();
    this.held = { name, text: this.held.text + text };
    const now = performance.now();
    if (now - this.burst.start > BURST_MS) this.burst = { start: now, count: 0 };
    if (++this.burst.count <= MAX_UNBATCHED_WRITES || this.held.text.length > BATCH_CHARACTERS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }
}
