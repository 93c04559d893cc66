import { setMaxListeners } from "node:events";
import { constants } from "node:os";

/** A shell reports a process that a signal ended with this, plus the signal's number. */
const SIGNAL_STATUS_BASE = 128;

/** Ctrl-C does not reach the kernels, which have their own process groups, so it is passed on through this signal. */
export function stopOnSignals(): AbortSignal {
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => stop.abort(name));
  return stop.signal;
}

/** The status that a shell expects after the signal that stopped the work. */
export function statusAfter({ reason }: Pick<AbortSignal, "reason">): number {
  return SIGNAL_STATUS_BASE + constants.signals[reason as NodeJS.Signals];
}
