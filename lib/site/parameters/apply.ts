/**
 * Writes new values into a notebook's `parameters` cell. Each takes the place of the old one in the code, so whatever
 * the cell derives from it follows.
 */
import type TypeScript from "typescript";
import { nearest } from "../../checks/fields.js";
import { messageOf, Refusal } from "../../checks/refusal.js";
import { escapeMarkdown } from "../../display/text.js";
import { hasTag, type Notebook, type TextCell } from "../../notebook/document.js";
import { isParametersNote, NOTE_TAG, numberOf } from "../../notebook/tags.js";
import { literalFor } from "./literal.js";
import type { ParameterSetting } from "./settings.js";
import { assignedIn, compile, overlaps, type Place, parse, pathOf, placesIn, ts } from "./syntax.js";

/** The note on what was set quotes this many characters of a value. The parameters cell holds all of it. */
const MAX_VALUE_QUOTED = 200;

/** Ends a cell's last statement and last comment, so that cells can be compiled as one file. */
const BETWEEN_CELLS = "\n;\n";

type Cell = Notebook["cells"][0];

const isRun = (cell: Cell): boolean => cell.cell_type === "code" && !hasTag(cell, "skip-execution");

/** A copy of the notebook in `file` with the values set, and with a note at its top that lists them. */
export function withParameters(notebook: Notebook, settings: ParameterSetting[], file: string): Notebook {
  try {
    return apply(notebook, settings, file);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${file}: ${messageOf(error)}`) : error;
  }
}

function apply(notebook: Notebook, settings: ParameterSetting[], file: string): Notebook {
  const cells = notebook.cells.filter((cell) => !isParametersNote(cell));
  const code = cells.filter(isRun);
  const tagged = code.filter((cell) => hasTag(cell, "parameters"));
  if (tagged.length === 0)
    throw new Refusal(
      'no code cell has the tag "parameters", so nothing can be set. Tag the cell that holds the values',
    );
  const names = [...placesIn(tagged.flatMap(({ source }) => parse(source).statements)).keys()];
  for (const setting of settings) checkName(setting, names, settings);

  const head = code.slice(0, code.indexOf(tagged[tagged.length - 1]) + 1);
  const { file: whole, types } = compile(head.map(({ source }) => source).join(BETWEEN_CELLS), file);
  const startOf = (cell: Cell): number =>
    head.slice(0, head.indexOf(cell)).reduce((sum, { source }) => sum + source.length + BETWEEN_CELLS.length, 0);
  const cellAt = (node: TypeScript.Node): Cell => head.findLast((cell) => startOf(cell) <= node.getStart()) as Cell;
  const statements = whole.statements.filter((statement) => tagged.includes(cellAt(statement)));
  const places = placesIn(statements);
  const assigned = assignedIn(statements);

  const edits = settings.map((setting) => {
    const { name } = setting;
    const place = places.get(pathOf(name));
    if (!place) throw new Refusal(`${name} is unpacked from another value, so it cannot be set. Declare it by itself`);
    if (assigned.some((path) => overlaps(path, pathOf(name))))
      throw new Refusal(`the parameters cell assigns to ${name} after declaring it, which would undo the new value`);
    const literal = literalFor(setting, place, types);
    const text = place.joint ? place.joint + literal : widened(literal, place, name, code);
    const end = place.joint === " = " ? place.node.parent.end : place.node.end;
    const cell = cellAt(place.node);
    const before = place.joint === " = " ? "no value" : place.node.getText();
    const later = code.slice(code.indexOf(cell) + 1).find(({ source }) => setsAgain(source, pathOf(name)));
    const line = `${quoted(`${name} = ${literal}`)} in place of ${quoted(before)}`;
    return {
      cell,
      from: (place.joint ? end : place.node.getStart()) - startOf(cell),
      to: end - startOf(cell),
      text,
      line: later ? `${line}, until cell ${numberOf(later, cells)} of the notebook sets it again` : line,
    };
  });

  const changed = cells.map((cell) => ({
    ...cell,
    source: edits
      .filter((edit) => edit.cell === cell)
      .sort((a, b) => b.from - a.from)
      .reduce((source, { from, to, text }) => source.slice(0, from) + text + source.slice(to), cell.source),
  }));
  const lines = edits.map(({ line }) => line);
  return { ...notebook, cells: [note(lines, cells), ...changed] };
}

function checkName({ name }: ParameterSetting, names: string[], settings: ParameterSetting[]): void {
  const path = pathOf(name);
  const rival = settings.find((other) => other.name !== name && overlaps(pathOf(other.name), path));
  if (rival) throw new Refusal(`${name} and ${rival.name} are both set, but one holds the other. Set only one`);
  if (names.includes(path)) return;
  if (names.length === 0) throw new Refusal(`there is no parameter ${name}: the parameters cell declares no variable`);
  const holder = names.findLast((each) => path.startsWith(`${each}.`));
  if (holder && !names.some((each) => each.startsWith(`${holder}.`)))
    throw new Refusal(
      `${name} cannot be set alone, since the cell does not write out ${holder} part by part. Set ${holder}`,
    );
  // A bare "premium" most likely means "model.premium".
  const best = names.find((each) => each.endsWith(`.${path}`)) ?? nearest(path, names);
  const tops = names.filter((each) => !each.includes("."));
  throw new Refusal(
    `there is no parameter ${JSON.stringify(name)}. The nearest is "${best}"; the parameters are ${tops.join(", ")}`,
  );
}

function setsAgain(source: string, path: string): boolean {
  const { statements } = parse(source);
  return [...placesIn(statements).keys(), ...assignedIn(statements)].some((each) => overlaps(each, path));
}

/**
 * After `const method = "exact"`, a cell may test `method === "exact"`. With another value the compiler would refuse
 * that test as one that never holds, so a name that is tested keeps its old value in its type.
 */
function widened(literal: string, { node }: Place, name: string, code: Cell[]): string {
  const old = node.getText();
  const isScalar = (text: string): boolean => /^(-?\d[\d.e+-]*|true|false|"[^"]*"|'[^']*')$/.test(text);
  const declaration = node.parent;
  if (!ts.isVariableDeclaration(declaration) || declaration.type || !isScalar(old) || !isScalar(literal))
    return literal;
  const word = `(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`;
  const test = new RegExp(`${word}\\s*[!=]=|([!=]=|switch\\s*\\()\\s*${word}`);
  return old !== literal && code.some(({ source }) => test.test(source))
    ? `${literal} as ${literal} | ${old}`
    : literal;
}

function quoted(code: string): string {
  const short = code.length > MAX_VALUE_QUOTED ? `${code.slice(0, MAX_VALUE_QUOTED)}…` : code;
  return /[`$]/.test(short) ? `<code>${escapeMarkdown(short)}</code>` : `\`${short.replace(/\s*\n\s*/g, " ")}\``;
}

function note(lines: string[], cells: Cell[]): TextCell {
  let id = NOTE_TAG;
  while (cells.some((cell) => cell.id === id)) id += "-";
  const source = [
    "**Parameters were set for this run.**",
    "",
    ...lines.map((line) => `- ${line}`),
    "",
    "The text was written for the notebook's own values, and comparisons with printed values no longer apply.",
  ].join("\n");
  return { cell_type: "markdown", id, metadata: { tags: [NOTE_TAG] }, source };
}
