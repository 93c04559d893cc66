/** Starts a kernel and speaks Jupyter's protocol to it, with no Python in between. */
import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Dealer, Subscriber } from "zeromq";
import type { Ports } from "./connection.js";
import { LAUNCHER } from "./kernelspec.js";
import { killGroup } from "./kill.js";
import { decode, encode, type Received } from "./wire.js";

/** When the kernel dies, its last output may still be in the pipe. The failure waits this long for it. */
const DRAIN_MS = 100;

export interface Listener {
  /** Each message that the kernel publishes. */
  onMessage(message: Received): void;
  /** Text written straight to the kernel's own standard streams, as by a child process or a crash. */
  onText(name: "stdout" | "stderr", text: string): void;
}

export class KernelClient {
  private readonly key = randomBytes(32).toString("hex");
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly events = new EventEmitter();
  private readonly ended = new AbortController();
  private child: ChildProcess | undefined;

  constructor(private readonly listener: Listener) {}

  /** Starts a kernel that works in `folder`. Call `stop` afterwards, whether or not this succeeds. */
  async start(folder: string): Promise<void> {
    const { shell, iopub } = await this.launch(folder);
    this.shell.connect(shell);
    this.iopub.connect(iopub);
    this.iopub.subscribe();
    this.listen().catch((error) => this.abort(error));
    // A subscriber misses what is published before it has joined.
    await this.until(this.events, "iopub_welcome");
  }

  /** Sends a cell. `done` resolves once all that it has output so far has reached the listener. */
  execute(code: string): { id: string; done: Promise<unknown> } {
    const id = this.send("execute_request", { code, silent: false, stop_on_error: false, allow_stdin: false });
    return { id, done: this.until(this.events, `idle ${id}`) };
  }

  /** Lets the kernel send its last output. Resolves with its reply. */
  async finish(): Promise<Received["content"]> {
    this.send("shutdown_request", { restart: false });
    return (await this.until(this.events, "shutdown_reply"))[0] as Received["content"];
  }

  /** Makes whatever is being waited for reject with `reason`. */
  abort(reason: unknown): void {
    this.ended.abort(reason);
  }

  /** Kills the kernel, and resolves once it is gone. */
  async stop(): Promise<void> {
    this.abort(new Error("the kernel was stopped"));
    this.shell.close();
    this.iopub.close();
    const { child } = this;
    if (child?.pid === undefined) return;
    killGroup(child.pid);
    if (child.exitCode === null && child.signalCode === null) await once(child, "exit");
    // A process that left the group could hold these open indefinitely.
    child.stdout?.destroy();
    child.stderr?.destroy();
  }

  private async launch(folder: string): Promise<Ports> {
    const temporary = await mkdtemp(join(tmpdir(), "ruinlab-"));
    try {
      const file = join(temporary, "connection.json");
      // With no ports given, the kernel picks free ones and reports them, so no other process can take one first.
      await writeFile(file, JSON.stringify({ transport: "tcp", ip: "127.0.0.1", key: this.key }), { mode: 0o600 });
      const child = spawn(process.execPath, [LAUNCHER, file], {
        cwd: folder,
        stdio: ["ignore", "pipe", "pipe", "ipc"],
        detached: process.platform !== "win32",
      });
      this.child = child;
      for (const name of ["stdout", "stderr"] as const) {
        child[name]?.setEncoding("utf8").on("data", (text: string) => this.listener.onText(name, text));
      }
      child.on("error", (error) => this.abort(error));
      child.on("exit", (code, signal) => {
        const death = new Error(`the kernel died (${signal ?? `exit status ${code}`})`);
        setTimeout(() => this.abort(death), this.ended.signal.aborted ? 0 : DRAIN_MS);
      });
      return (await this.until(child, "message"))[0] as Ports;
    } finally {
      await rm(temporary, { recursive: true, force: true });
    }
  }

  private async listen(): Promise<void> {
    for await (const frames of this.iopub) {
      const message = decode(this.key, frames);
      if (!message) continue;
      this.listener.onMessage(message);
      if (["iopub_welcome", "shutdown_reply"].includes(message.type)) this.events.emit(message.type, message.content);
      if (message.content.execution_state === "idle") this.events.emit(`idle ${message.parent}`);
    }
  }

  private send(type: string, content: object): string {
    const { id, frames } = encode(this.key, type, content);
    if (!this.shell.closed) this.shell.send(frames).catch((error) => this.abort(error));
    return id;
  }

  private until(emitter: EventEmitter, event: string): Promise<unknown[]> {
    const { signal } = this.ended;
    return once(emitter, event, { signal }).catch((error) => Promise.reject(signal.aborted ? signal.reason : error));
  }
}
