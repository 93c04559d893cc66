/** What the editor tells the reader about a cell, and about the whole page. */
import type { CellOutput } from "../../../notebook/document.js";
import type { CellNode } from "../cells/graph.js";
import type { Failure } from "../cells/javascript.js";
import type { PageCell } from "./cell.js";
import type { EditedNotebook } from "./edited-notebook.js";
import { LIBRARY } from "./library-names.js";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function lackNote({ what, isInherited }: NonNullable<CellNode["lack"]>): string {
  return `This cell ${isInherited ? "depends on one that needs" : "needs"} ${what}, so it cannot run in a page.`;
}

export function errorOutput(failure: Failure, source: string, notebook: EditedNotebook, cell: PageCell): CellOutput {
  const { name, message, line, trail = [] } = failure;
  const places = [...trail, ...(line ? [`line ${line}: ${source.split("\n")[line - 1]?.trim() ?? ""}`] : [])];
  const traceback = [
    `${name}: ${message}`,
    ...places.map((place) => `  at ${place}`),
    ...hints(message, notebook, cell),
  ];
  return { output_type: "error", ename: name, evalue: message, traceback };
}

function hints(message: string, { cells }: EditedNotebook, cell: PageCell): string[] {
  // Safari has words of its own.
  const [, name] = /^(\S+) is not defined$/.exec(message) ?? /^Can't find variable: (\S+)$/.exec(message) ?? [];
  const below = cells.slice(cells.indexOf(cell) + 1).flatMap(({ code }) => code.steps);
  const entry = LIBRARY.get(name);
  if (entry) return [`To use the library's, add: import { ${name} } from "${entry.module}";`];
  if (below.some(({ declares }) => declares.includes(name)))
    return [`${name} is declared further down, and a cell sees only the cells above it.`];
  return [];
}
