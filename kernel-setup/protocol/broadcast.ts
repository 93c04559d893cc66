/** Publishes the outputs of cells, in order, with printed text in batches. */
import type { StreamName } from "../threads.js";
import type { KernelRequest } from "../wire.js";
import type { Channels } from "./channels.js";

/**
 * Jupyter's server discards output past 1,000 messages a second. So after this many writes, text is sent in batches.
 */
const MAX_UNBATCHED_WRITES = 100;

/** The count of writes starts again after this long. */
const BURST_MS = 1000;

/** A batch is sent after this long, which a reader does not notice. */
const BATCH_MS = 50;

export class Broadcast {
  /** The latest cell. Output belongs to it even once it has ended, as when a timer prints. */
  private cause: KernelRequest | undefined;
  private held = { name: "", text: "" };
  private timer: NodeJS.Timeout | undefined;
  private burst = { start: 0, count: 0 };

  constructor(private readonly channels: Channels) {}

  /** From now on output belongs to `cause`, or with none is dropped. Returns the request that it belonged to. */
  directTo(cause: KernelRequest | undefined): KernelRequest | undefined {
    this.flush();
    const previous = this.cause;
    this.cause = cause;
    return previous;
  }

  publish(type: string, content: object | string): void {
    this.flush();
    if (this.cause) this.channels.publish(type, content, this.cause);
  }

  print(name: StreamName, text: string): void {
    if (this.held.name !== name) this.flush();
    this.held = { name, text: this.held.text + text };
    const now = performance.now();
    if (now - this.burst.start > BURST_MS) this.burst = { start: now, count: 0 };
    if (++this.burst.count <= MAX_UNBATCHED_WRITES) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.held.text && this.cause) this.channels.publish("stream", this.held, this.cause);
    this.held = { name: "", text: "" };
  }
}
