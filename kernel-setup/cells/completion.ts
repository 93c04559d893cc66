/** What may be typed at the cursor. */
import { type CellDraft, REPLACED } from "./history.js";
import type { Project } from "./project.js";
import { ts } from "./syntax.js";

/** Offsets count UTF-16 units. Each match replaces the text from `start` up to `end`. */
export interface Completions {
  matches: string[];
  start: number;
  end: number;
  /** For each match, what it is, such as "function" or "property". */
  kinds: string[];
}

export function complete(project: Project, draft: CellDraft, code: string, offset: number): Completions {
  const { text, start: cellStart } = draft.file();
  const { file } = project.load(text);
  const cursor = cellStart + draft.typed.toEdited(offset);
  const entries = project.service.getCompletionsAtPosition(project.fileName, cursor, {})?.entries ?? [];

  const token = ts.findPrecedingToken(cursor, file);
  const isInString = token && ts.isStringLiteralLike(token) && (cursor < token.end || token.isUnterminated);
  const isPath = entries.some(({ kind }) => kind === "script" || kind === "directory");
  const inString = isInString ? text.slice(token.getStart() + 1, cursor) : undefined;
  const word = code.slice(code.lastIndexOf("\n", offset - 1) + 1, offset).split(/[^\p{ID_Continue}$#]/u);
  const typed = (isPath ? inString?.split("/").at(-1) : inString) ?? word[word.length - 1];

  const lower = typed.toLowerCase();
  const tests = [
    (name: string) => name.startsWith(typed),
    (name: string) => name.toLowerCase().startsWith(lower),
    (name: string) => name.toLowerCase().includes(lower),
  ];
  const ranked = entries
    .filter(({ name, kind }) => !name.match(REPLACED) && kind !== ts.ScriptElementKind.warning)
    .map((entry) => ({ ...entry, rank: tests.findIndex((test) => test(entry.name)) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.sortText.localeCompare(b.sortText) || a.name.localeCompare(b.name));
  // A console completes to what all matches share, which one that merely holds the word would spoil.
  const best = ranked.filter(({ rank }) => rank < 2 || ranked[0].rank === 2);
  const kinds = new Map(best.map(({ name, kind }) => [name, String(kind)]));
  return { matches: [...kinds.keys()], kinds: [...kinds.values()], start: offset - typed.length, end: offset };
}
