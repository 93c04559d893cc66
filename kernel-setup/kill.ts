/** Signals a kernel, and where there are process groups, whatever its cells have started. */

export function killGroup(pid: number): void {
  // A kernel that was started by a script may lead no group.
  if (process.platform === "win32" || !send(-pid, "SIGKILL")) send(pid, "SIGKILL");
}

/** Signals this process and its children, if it leads their group, as it does under Jupyter. */
export function signalGroup(signal: NodeJS.Signals): void {
  if (process.platform !== "win32") send(-process.pid, signal);
}

/** False if there is no such process or group. */
function send(pid: number, signal: NodeJS.Signals): boolean {
  try {
    return process.kill(pid, signal);
  } catch (error) {
    // macOS says EPERM when only a zombie is left of a group.
    if (!["ESRCH", "EPERM"].includes(String((error as NodeJS.ErrnoException).code))) throw error;
    return false;
  }
}
