/** The shell channel. Its requests are answered one at a time, in order, each between a busy and an idle status. */
import { setTimeout } from "node:timers/promises";
import type { CellFailure } from "../cell-runner.js";
import type { Ports } from "../connection.js";
import type { KernelRequest } from "../wire.js";
import type { Broadcast } from "./broadcast.js";
import type { Channels } from "./channels.js";
import { badField, cursorAt, integerField, placeOf, textField } from "./fields.js";
import { type HistoryEntry, InputHistory } from "./history.js";
import type { Interrupts } from "./interrupts.js";
import { kernelInfo } from "./kernel-info.js";
import { Failed, type MainThread } from "./main-thread.js";
import type { Questions } from "./questions.js";

/**
 * After a cell fails, the kernel waits this long for the requests that were queued behind it, so as to abort them too.
 */
const QUEUE_MS = 50;

/** A cell that asks for help, as in IPython: `name?` or `?name`, with two marks for more. Neither is TypeScript. */
const HELP = /^(?=\?|.*\?$)(\?{0,2})([\p{ID_Start}$_][\p{ID_Continue}$.]*)(\?{0,2})$/u;

export interface ShellParts {
  channels: Channels;
  broadcast: Broadcast;
  main: MainThread;
  interrupts: Interrupts;
  questions: Questions;
  ports: Ports;
}

export class Shell {
  /** Resolves when every request so far has been answered. */
  queue: Promise<void> = Promise.resolve();
  private readonly history = new InputHistory();
  private entry: HistoryEntry | undefined;
  private received = 0;
  private answered = 0;
  private abortedUpTo = 0;
  private isClosed = false;

  constructor(private readonly parts: ShellParts) {}

  get isBusy(): boolean {
    return this.answered < this.received;
  }

  receive(request: KernelRequest): void {
    const { channels, broadcast, interrupts } = this.parts;
    this.received++;
    this.queue = this.queue.then(async () => {
      while (interrupts.pending) await interrupts.pending;
      channels.setStatus("busy", request);
      const reply = await this.answer(request).catch((error) => ({ status: "error", ...failureOf(error) }));
      const count = request.type === "execute_request" && { execution_count: this.history.count };
      broadcast.flush();
      if (reply) channels.reply("shell", request, { ...reply, ...count });
      channels.setStatus("idle", request);
      this.answered++;
    });
  }

  /** Keeps the running cell's result for the history. */
  noteResult(json: string): void {
    if (this.entry) this.entry.output = JSON.parse(json).data["text/plain"] ?? null;
  }

  /** No more cells will run. */
  close(): void {
    this.isClosed = true;
  }

  /** The reply, or nothing for a message that has none or is unknown. */
  private async answer(request: KernelRequest): Promise<object | undefined> {
    const { channels, main, ports } = this.parts;
    switch (request.type) {
      case "execute_request":
        return this.isClosed || this.answered < this.abortedUpTo ? { status: "aborted" } : this.execute(request);
      case "complete_request":
        return this.complete(request);
      case "inspect_request": {
        const data = await main.call("inspect", {
          ...placeOf(request),
          detail: integerField(request, "detail_level", 0),
        });
        return { status: "ok", found: data !== undefined, data: data ?? {}, metadata: {} };
      }
      case "is_complete_request": {
        const code = textField(request, "code");
        if (HELP.test(code.trim())) return { status: "complete" };
        return main.call("isComplete", code).catch(() => ({ status: "unknown" }));
      }
      case "history_request":
        return { status: "ok", history: this.history.query(request) };
      case "kernel_info_request":
        return kernelInfo();
      case "connect_request": {
        const numbers = Object.entries(ports).map(([name, address]) => [`${name}_port`, Number(new URL(address).port)]);
        return { status: "ok", ...Object.fromEntries(numbers) };
      }
      // The kernel has no comm targets, so it closes each comm at once, and none is ever open.
      case "comm_open":
        channels.publish("comm_close", { comm_id: request.content.comm_id, data: {} }, request);
        return undefined;
      case "comm_info_request":
        return { status: "ok", comms: {} };
      default:
        return undefined;
    }
  }

  private async complete(request: KernelRequest): Promise<object> {
    const place = placeOf(request);
    const found = await this.parts.main.call("complete", place);
    const start = cursorAt(place.code, found.start);
    const end = cursorAt(place.code, found.end);
    const types = found.matches.map((text, i) => ({ start, end, text, type: found.kinds[i] }));
    const metadata = { _jupyter_types_experimental: types };
    return { status: "ok", matches: found.matches, cursor_start: start, cursor_end: end, metadata };
  }

  private async execute(request: KernelRequest): Promise<object> {
    const { broadcast, questions } = this.parts;
    const { store_history, allow_stdin, stop_on_error } = request.content;
    const silent = Boolean(request.content.silent);
    const code = textField(request, "code");
    const expressions = expressionsOf(request);
    this.entry = silent || store_history === false ? undefined : this.history.add(code);
    const previous = broadcast.directTo(silent ? undefined : request);
    broadcast.publish("execute_input", { code, execution_count: this.history.count });
    questions.allow(allow_stdin ? request : undefined);
    const reply = await this.run(code, silent, expressions).catch((error) => {
      broadcast.publish("error", failureOf(error));
      return { status: "error", ...failureOf(error) };
    });
    questions.allow(undefined);
    if (silent) broadcast.directTo(previous);
    else if (reply.status === "error" && stop_on_error !== false) {
      // This is decided before the reply goes out, so that a request sent in answer to the failure is never aborted.
      await setTimeout(QUEUE_MS);
      this.abortedUpTo = this.received;
    }
    return reply;
  }

  private async run(code: string, silent: boolean, expressions: Record<string, string>): Promise<{ status: string }> {
    const { main } = this.parts;
    const [, before, name, after] = HELP.exec(code.trim()) ?? [];
    const payload = name ? [await this.helpPage(name, (before + after).length > 1)] : [];
    const execution = { code: name ? "" : code, count: this.history.count, silent, expressions };
    const { failure, values } = await main.call("execute", execution);
    return failure ? { status: "error", ...failure } : { status: "ok", ...{ user_expressions: values, payload } };
  }

  private async helpPage(name: string, isDetailed: boolean): Promise<object> {
    const data = await this.parts.main.call("inspect", { code: name, offset: name.length, detail: Number(isDetailed) });
    return { source: "page", start: 0, data: data ?? { "text/plain": `Nothing is called ${name}. Is it imported?` } };
  }
}

function expressionsOf({ content }: KernelRequest): Record<string, string> {
  const given = content.user_expressions ?? {};
  if (typeof given !== "object" || !Object.values(given).every((each) => typeof each === "string"))
    throw badField("user_expressions", "an object of texts");
  return given as Record<string, string>;
}

function failureOf(error: unknown): CellFailure {
  return (error instanceof Failed ? error : new Failed("KernelError", String(error))).failure;
}
