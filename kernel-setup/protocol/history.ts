/** The cells that this kernel has run. Nothing is written to disk, so there is one session. */
import type { KernelRequest } from "../wire.js";
import { badField, integerField, textField } from "./fields.js";

const SESSION = 1;

/** In a request, this stands for the present session. */
const CURRENT = 0;

export interface HistoryEntry {
  /** The execution count. */
  line: number;
  code: string;
  /** The cell's result as plain text. */
  output: string | null;
}

export class InputHistory {
  private readonly entries: HistoryEntry[] = [];

  /** The execution count of the latest cell. */
  get count(): number {
    return this.entries.length;
  }

  add(code: string): HistoryEntry {
    const entry = { line: this.count + 1, code, output: null };
    this.entries.push(entry);
    return entry;
  }

  /** The rows of a `history_reply`. */
  query(request: KernelRequest): unknown[] {
    return this.select(request).map(({ line, code, output }) => [
      SESSION,
      line,
      request.content.output ? [code, output] : code,
    ]);
  }

  private select(request: KernelRequest): HistoryEntry[] {
    const last = (entries: HistoryEntry[]): HistoryEntry[] =>
      entries.slice(Math.max(0, entries.length - integerField(request, "n", Infinity)));
    switch (request.content.hist_access_type) {
      case "tail":
        return last(this.entries);
      case "range": {
        if (![CURRENT, SESSION].includes(integerField(request, "session", CURRENT))) return [];
        // As in IPython, a negative line counts back from the end, and a stop of 0 is none.
        const fromEnd = (line: number): number => (line < 0 ? this.count + 1 + line : line);
        const start = fromEnd(integerField(request, "start", 1));
        const stop = fromEnd(integerField(request, "stop", 0) || Infinity);
        return this.entries.filter(({ line }) => start <= line && line < stop);
      }
      case "search": {
        const pattern = Array.from(textField(request, "pattern", "*"));
        const found = this.entries.filter(({ code }) => matches(pattern, Array.from(code)));
        const latest = new Map(found.map((entry) => [entry.code, entry]));
        return last(request.content.unique ? found.filter((entry) => latest.get(entry.code) === entry) : found);
      }
      default:
        throw badField("hist_access_type", '"tail", "range" or "search"');
    }
  }
}

/**
 * Whether the whole text fits a pattern with the wildcards * and ?. After a mismatch it goes back only to the latest
 * star, where a regular expression would try every way to share the text among the stars.
 */
function matches(pattern: string[], text: string[]): boolean {
  let next = 0;
  let star: { next: number; at: number } | undefined;
  for (let at = 0; at < text.length; ) {
    if (pattern[next] === "*") star = { next: ++next, at };
    else if (pattern[next] === "?" || pattern[next] === text[at]) {
      next++;
      at++;
    } else if (star) {
      next = star.next;
      at = ++star.at;
    } else return false;
  }
  return pattern.slice(next).every((character) => character === "*");
}
