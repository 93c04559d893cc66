/** Ends the kernel once the program that started it is gone. One that is killed cannot stop its kernels. */
import { killGroup } from "../kill.js";

/** A check costs next to nothing, and this often an orphaned kernel is gone before anyone notices it. */
const POLL_MS = 200;

/** The process that adopts orphans. */
const INIT = 1;

export function endWithParent(isBuild: boolean): void {
  const parent = process.ppid;
  // Jupyter gives its own number, which is not the parent's if a script stands between. On Windows it gives a handle.
  const jupyter = isBuild || process.platform === "win32" ? 0 : Number(process.env.JPY_PARENT_PID);
  // One that is not found now has died already, or else runs outside this container and cannot be watched.
  const watched = jupyter > 0 && (exists(jupyter) || parent === INIT) ? [parent, jupyter] : [parent];
  setInterval(() => {
    // POSIX hands an orphan to another parent. Windows keeps the old number, so the process is looked for too.
    if (process.ppid !== parent || !watched.every(exists)) killGroup(process.pid);
  }, POLL_MS);
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
