/** Sends a cell's outputs from the worker to the page, at a rate and up to a size that the page can take. */
import type { Output } from "../../../display/output.js";
import type { CellOutput } from "../../../notebook/document.js";

/** A cell that shows more than this fails, since the page could no longer answer its Stop button. */
const MAX_OUTPUTS = 500;
const MAX_PRINTED_CHARACTERS = 1e6;

/** This many writes of a cell are sent at once. Later ones go in batches. */
const MAX_UNBATCHED_WRITES = 100;

/** Batches, and reports of progress, are this far apart. */
export const BATCH_MS = 100;

export interface Batch {
  /** Whether the outputs that were sent before are to be removed first. */
  isCleared: boolean;
  outputs: CellOutput[];
}

export class Outbox {
  private batch: Batch = { isCleared: false, outputs: [] };
  private shown = { outputs: 0, characters: 0, stream: "" };
  private writes = 0;
  private sentAt = 0;
  private isClearDue = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly send: (batch: Batch) => void) {}

  display(output: Output): void {
    this.count("", 0);
    // A notebook stores JSON, in which a number that is not finite is null.
    this.batch.outputs.push({ output_type: "display_data", ...JSON.parse(JSON.stringify(output)) });
    this.written();
  }

  print(name: "stdout" | "stderr", text: string): void {
    this.count(name, text.length);
    const last = this.batch.outputs.at(-1);
    if (last?.output_type === "stream" && last.name === name) last.text += text;
    else this.batch.outputs.push({ output_type: "stream", name, text });
    this.written();
  }

  /** With `wait`, the outputs stay until the next one comes. */
  clear(wait: boolean): void {
    this.isClearDue = wait;
    if (wait) return;
    this.batch = { isCleared: true, outputs: [] };
    this.shown = { outputs: 0, characters: 0, stream: "" };
    this.written();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.batch.isCleared || this.batch.outputs.length > 0) this.send(this.batch);
    this.batch = { isCleared: false, outputs: [] };
    this.sentAt = performance.now();
  }

  /** Text that follows text of the same `stream` is part of the same output. */
  private count(stream: string, characters: number): void {
    if (this.isClearDue) this.clear(false);
    const { shown } = this;
    if (!stream || stream !== shown.stream) shown.outputs++;
    shown.stream = stream;
    shown.characters += characters;
    if (shown.outputs > MAX_OUTPUTS) throw new RangeError(`in a page, a cell may show up to ${MAX_OUTPUTS} outputs`);
    if (shown.characters > MAX_PRINTED_CHARACTERS)
      throw new RangeError(
        `in a page, a cell may print up to ${MAX_PRINTED_CHARACTERS.toLocaleString("en")} characters`,
      );
  }

  private written(): void {
    // No timer fires while a cell is busy, so the clock is read too.
    if (++this.writes <= MAX_UNBATCHED_WRITES || performance.now() - this.sentAt > BATCH_MS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), BATCH_MS);
  }
}
