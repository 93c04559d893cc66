/**
 * The main thread's part in stopping a busy loop. protocol/interrupts.ts calls the hook through V8's inspector, in the
 * midst of whatever is running. V8 then unwinds the whole stack, and runs no `catch` or `finally` on the way. So the
 * hook picks a moment at which that leaves nothing half done, and does the tidying that Node's own `finally` would.
 */
import { executionAsyncResource } from "node:async_hooks";
import { SHARED, TERMINATION_HOOK, type ToSockets } from "./threads.js";

/** Passed through Node's handling of uncaught exceptions, and not to be reported. */
export const TERMINATED: Error = new Error("Interrupted");

/** A compiler or a package that is stopped halfway stays broken until the kernel restarts. */
const FRAGILE_FRAME = /^ +at (?!async ).*(node:internal\/modules\/|[\\/]typescript\.js:)/m;

/** What Node keeps of a callback that `setImmediate` has queued. */
interface QueuedImmediate extends NodeJS.Immediate {
  _destroyed: boolean;
  _idleNext: QueuedImmediate | null;
}

export function allowTermination(post: (message: ToSockets) => void, shared: Int32Array): void {
  const hook = (isOverdue: boolean): void => {
    if (!Atomics.load(shared, SHARED.isInterrupting) || (!isOverdue && FRAGILE_FRAME.test(wholeStack()))) return;
    releaseImmediates();
    // This empties Node's stack of asynchronous contexts. Node aborts if it finds one left there.
    (process as unknown as { _fatalException(error: Error): void })._fatalException(TERMINATED);
    post({ kind: "terminate" });
    // The code must not move on before the order is given. It may be in `Atomics.wait` already, which cannot be nested.
    while (!Atomics.exchange(shared, SHARED.isTerminating, 0));
  };
  Object.defineProperty(globalThis, Symbol.for(TERMINATION_HOOK), { value: hook });
}

function wholeStack(): string {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  const { stack } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return String(stack);
}

/**
 * If the loop is in a callback of `setImmediate`, Node either comes back to that callback or forgets those behind it.
 * The first must then be harmless, and the others must not keep the event loop spinning.
 */
function releaseImmediates(): void {
  const running = executionAsyncResource() as QueuedImmediate;
  if (!running._onImmediate) return;
  Object.assign(running, { _destroyed: false, _onImmediate() {} });
  for (let each: QueuedImmediate | null = running; each; each = each._idleNext) each.unref();
  // Node then counts that callback off twice, and runs none while its count is 0. So one is queued and then
  // unlinked, which is counted and never counted off.
  const queue = (): QueuedImmediate => setImmediate(() => {}).unref() as QueuedImmediate;
  const before = queue();
  queue();
  before._idleNext = Object.assign(queue(), { _idlePrev: before });
}
