/** The stdin channel: a cell's question goes to the client that sent the cell. */
import { setTimeout } from "node:timers/promises";
import type { MessagePort } from "node:worker_threads";
import { type InputAnswer, SHARED } from "../threads.js";
import type { KernelRequest } from "../wire.js";
import type { Channels } from "./channels.js";

/** A client may join the stdin channel a moment after its first request, so a question is tried this many times. */
const MAX_TRIES = 20;

const RETRY_MS = 100;

/** What a console sends for Ctrl-D. */
const END_OF_INPUT = "\x04";

const NOBODY =
  "input has nobody to ask here. It needs a cell that is running in Jupyter or VS Code, and a build has none. " +
  "Put the value in the cell tagged parameters";

export class Questions {
  private cell: KernelRequest | undefined;
  private open: number | undefined;

  constructor(
    private readonly channels: Channels,
    private readonly answers: MessagePort,
    private readonly shared: Int32Array,
  ) {}

  /** Names the running cell, if its client takes questions. */
  allow(cell: KernelRequest | undefined): void {
    // A timer's question would otherwise hold the main thread after its client has stopped listening.
    this.answer({ refused: NOBODY });
    this.cell = cell;
  }

  async ask(question: number, prompt: string, password: boolean): Promise<void> {
    const { cell } = this;
    this.open = question;
    for (let tries = 0; cell && tries < MAX_TRIES; tries++) {
      if (await this.channels.send("stdin", cell, "input_request", { prompt, password })) return;
      await setTimeout(RETRY_MS);
      if (this.open !== question) return;
    }
    this.answer({ refused: NOBODY });
  }

  receive({ type, content }: KernelRequest): void {
    if (type !== "input_reply") return;
    const value = String(content.value ?? "");
    this.answer(value === END_OF_INPUT ? { refused: "the input was closed before a line was given" } : { value });
  }

  private answer(answer: { value: string } | { refused: string }): void {
    if (this.open === undefined) return;
    this.answers.postMessage({ question: this.open, ...answer } satisfies InputAnswer);
    this.open = undefined;
    Atomics.add(this.shared, SHARED.answers, 1);
    Atomics.notify(this.shared, SHARED.answers);
  }
}
