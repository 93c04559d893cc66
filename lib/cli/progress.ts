/** The width to assume for a terminal that does not report its own. */
const DEFAULT_COLUMNS = 80;

/** Progress on standard error: a line for each event, and in a terminal a last line that shows what is running. */
export class Progress {
  private readonly running = new Map<string, string>();

  update(task: string, state: string): void {
    this.running.set(task, state);
    this.draw("");
  }

  /** Ends a task, with a line that stays if there is one. */
  end(task: string, line?: string): void {
    this.running.delete(task);
    this.draw(line ? `${line}\n` : "");
  }

  private draw(lasting: string): void {
    const { stderr } = process;
    if (!stderr.isTTY) {
      stderr.write(lasting);
      return;
    }
    const status = Array.from(this.running, ([task, state]) => `${task}: ${state}`).join(" | ");
    stderr.write(`\r\x1b[K${lasting}${status.slice(0, (stderr.columns || DEFAULT_COLUMNS) - 1)}`);
  }
}
