/** A cell's TypeScript as JavaScript. Types are taken out and not checked, and every line keeps its number. */
import { transform } from "sucrase";

/** What went wrong in a cell, and on which of its lines, counted from 1. */
export interface Failure {
  name: string;
  message: string;
  line?: number;
  /** The lines of other cells through which it passed, from the innermost. */
  trail?: string[];
}

/** Throws a `SyntaxError` with a `loc`, as `analyzeCell` does. */
export function toJavaScript(source: string): string {
  const { code } = transform(source, {
    transforms: ["typescript"],
    disableESTransforms: true,
    keepUnusedImports: true,
  });
  // Sucrase takes a namespace for a type, and drops the code inside it without a word.
  const opening = /^(export )?namespace [\w$.]+ *\{/;
  const lines = code.split("\n");
  const line = source.split("\n").findIndex((text, i) => opening.test(text) && !opening.test(lines[i])) + 1;
  if (line > 0) throw Object.assign(new SyntaxError("A page cannot run a namespace. Use an object"), { loc: { line } });
  return code;
}

export function syntaxFailure(thrown: unknown): Failure {
  const { message, loc } = thrown as Error & { loc?: { line: number } };
  return { name: "SyntaxError", message: message.replace(/ \(\d+:\d+\)$/, ""), line: loc?.line };
}
