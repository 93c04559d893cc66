/** Whether a console should run what has been typed, or wait for another line. */
import type TypeScript from "typescript";
import { parse, ts, withoutImportAttributes } from "./syntax.js";

export type Completeness = { status: "complete" | "invalid" } | { status: "incomplete"; indent: string };

/** The compiler's codes for text that stops inside a string, a comment or a template, or straight after a backslash. */
const OPEN_STRING = 1002;
const OPEN_COMMENT = 1010;
const OPEN_TEMPLATE = 1160;
const OPEN_ESCAPE = 1126;

const INDENT = "  ";

/** Code is incomplete if more text could mend it, which is so when the parser's first complaint is about its end. */
export function completenessOf(code: string): Completeness {
  const file = parse(withoutImportAttributes(code));
  const [first] = file.parseDiagnostics.toSorted((a, b) => a.start - b.start);
  if (first && [OPEN_COMMENT, OPEN_TEMPLATE, OPEN_ESCAPE].includes(first.code))
    return { status: "incomplete", indent: "" };
  if (first?.code === OPEN_STRING)
    return first.start === code.length && /\\\r?\n$/.test(code)
      ? { status: "incomplete", indent: "" }
      : { status: "invalid" };

  const last = file.statements.at(-1);
  const end = ts.findPrecedingToken(code.length, file)?.end ?? 0;
  if (first && first.start < end) return { status: "invalid" };
  // The parser accepts these, and leaves it to the type checker to miss the rest.
  const isCutShort =
    last !== undefined &&
    code[end - 1] !== ";" &&
    !/^(export\s+)?declare\b/.test(last.getText()) &&
    ((ts.isFunctionDeclaration(last) && !last.body) ||
      (ts.isVariableStatement(last) && isUnfinished(last.declarationList)));
  if (!first && !isCutShort) return { status: "complete" };
  const line = code.slice(code.lastIndexOf("\n", end - 1) + 1, end);
  const indent = line.slice(0, line.search(/\S|$/));
  return { status: "incomplete", indent: /([[({]|=>?)$/.test(line) ? indent + INDENT : indent };
}

function isUnfinished({ declarations, flags }: TypeScript.VariableDeclarationList): boolean {
  const last = declarations.at(-1);
  return !last || declarations.hasTrailingComma || (Boolean(flags & ts.NodeFlags.Const) && !last.initializer);
}
