/** Hands what cells print and display to the socket thread, in order. */
import { StringDecoder } from "node:string_decoder";
import { withoutPlotlyType } from "./plotly-extension.js";
import { SHARED, type StreamName, type ToSockets } from "./threads.js";

/**
 * A cell that gets this many outputs ahead of the socket thread waits for it. Otherwise a loop that prints would fill
 * the memory, and its output would go on long after an interrupt.
 */
const MAX_BACKLOG = 1000;

/** It looks again after this long. */
const BACKLOG_POLL_MS = 1;

export class Outputs {
  constructor(
    private readonly post: (message: ToSockets) => void,
    private readonly shared: Int32Array,
    private readonly hasPlotlyExtension: boolean,
  ) {
    for (const name of ["stdout", "stderr"] as const) this.capture(name);
  }

  /** Content that is not JSON throws here, in the cell that gave it. */
  publish(type: string, content: object): void {
    this.send({
      kind: "publish",
      type,
      json: JSON.stringify(this.hasPlotlyExtension ? withoutPlotlyType(content) : content),
    });
  }

  private capture(name: StreamName): void {
    const decoder = new StringDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.send({ kind: "stream", name, text: typeof chunk === "string" ? chunk : decoder.write(chunk) });
      const written = rest.at(-1);
      if (typeof written === "function") process.nextTick(written);
      return true;
    };
  }

  private send(message: ToSockets): void {
    this.post(message);
    let backlog = Atomics.add(this.shared, SHARED.backlog, 1) + 1;
    while (backlog > MAX_BACKLOG && !Atomics.load(this.shared, SHARED.isClosed)) {
      Atomics.wait(this.shared, SHARED.backlog, backlog, BACKLOG_POLL_MS);
      backlog = Atomics.load(this.shared, SHARED.backlog);
    }
  }
}
