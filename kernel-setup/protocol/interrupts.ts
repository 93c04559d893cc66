/**
 * Stops what the main thread is doing, with no need of signals. First it is asked to, which is enough for a cell that
 * is waiting. If its event loop does not turn, the running code is terminated through V8's inspector, which opens no
 * port. ../termination.ts is the other half of that.
 */
import { Session } from "node:inspector";
import { setTimeout } from "node:timers/promises";
import { signalGroup } from "../kill.js";
import { SHARED, TERMINATION_HOOK } from "../threads.js";
import type { MainThread } from "./main-thread.js";

/** The event loop gets this long to turn, before each attempt at termination. */
const GRACE_MS = 100;

/** If even the inspector gets no answer in this time, the thread waits for a program, as in `execSync`. */
const BLOCKED_MS = 500;

/** Compiling a cell or loading a package is allowed to finish, unless it takes this long. */
const OVERDUE_MS = 30_000;

export class Interrupts {
  /** Resolves when the interrupt that is under way has taken effect. No job may start until then. */
  pending: Promise<void> | undefined;
  private end: (() => void) | undefined;
  private session: Session | undefined;
  private termination: Promise<unknown> | undefined;
  private isTerminating = false;

  constructor(
    private readonly main: MainThread,
    private readonly shared: Int32Array,
  ) {}

  request(): Promise<void> {
    this.pending ??= new Promise((resolve) => {
      this.end = resolve;
    });
    Atomics.store(this.shared, SHARED.isInterrupting, 1);
    this.main.post({ kind: "interrupt" });
    if (!this.isTerminating) void this.terminateWhileBusy();
    return this.pending;
  }

  /** The main thread has seen the interrupt, and the cell has had its chance to report it. */
  onInterrupted(): void {
    if (this.isUnseen()) return;
    this.main.abandonJobs();
    this.end?.();
    this.pending = undefined;
  }

  /** The main thread is in the hook, and waits there for the order. */
  onTerminate(): void {
    this.termination = this.post("Runtime.terminateExecution");
    Atomics.store(this.shared, SHARED.isTerminating, 1);
  }

  /** A process does not exit while an inspector is connected. */
  close(): void {
    this.session?.disconnect();
    this.session = undefined;
  }

  private isUnseen(): boolean {
    return Atomics.load(this.shared, SHARED.isInterrupting) === 1;
  }

  private async terminateWhileBusy(): Promise<void> {
    this.isTerminating = true;
    const overdue = performance.now() + OVERDUE_MS;
    for (await setTimeout(GRACE_MS); this.isUnseen(); await setTimeout(GRACE_MS)) {
      this.session = new Session();
      this.session.connectToMainThread();
      const expression = `globalThis[Symbol.for("${TERMINATION_HOOK}")]?.(${performance.now() > overdue})`;
      const unblock = setInterval(() => this.isUnseen() && signalGroup("SIGINT"), BLOCKED_MS);
      await this.post("Runtime.evaluate", { expression, silent: true });
      clearInterval(unblock);
      await this.termination;
      this.close();
      // The code that was terminated may have been just about to deliver the first message.
      this.main.post({ kind: "interrupt" });
    }
    this.isTerminating = false;
  }

  private post(method: string, parameters?: object): Promise<unknown> {
    return new Promise((resolve) => (this.session ? this.session.post(method, parameters, resolve) : resolve(null)));
  }
}
