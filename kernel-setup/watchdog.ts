/**
 * Ends the kernel once its parent is gone. It has its own thread, so that it works while a cell is in an endless loop.
 */
import { workerData } from "node:worker_threads";
import { killGroup } from "./kill.js";

/** A check costs next to nothing, and this often an orphaned kernel is gone before anyone notices it. */
const POLL_MS = 200;

function isOrphan(): boolean {
  try {
    // POSIX hands an orphan to another parent. Windows keeps the old number, so the process is looked for too.
    return process.ppid !== workerData || !process.kill(workerData, 0);
  } catch {
    return true;
  }
}

setInterval(() => isOrphan() && killGroup(process.pid), POLL_MS);
