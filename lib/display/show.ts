import { broken } from "../checks/check.js";
import { isRecord } from "../checks/fields.js";
import type { Answer } from "../quantities/answer.js";
import { answerLine, isAnswer, pointsOf, warningLines } from "./answer.js";
import type { Figure } from "./figure.js";
import { figureOutput } from "./figure-formats.js";
import { DISPLAY_HOOK, type DisplayHost, type Output } from "./output.js";
import type { Table } from "./table.js";
import { tableHtml, tableOutput, tableText } from "./table-formats.js";
import { escapeHtml } from "./text.js";
import type { Cell } from "./values.js";

/** The part of a danfojs-node DataFrame or Series that `show` reads. */
export interface FrameLike {
  columns: string[];
  index: (string | number)[];
  values: unknown[];
}

/** A string is Markdown, with maths between dollar signs. */
export type Showable = string | Figure | Table | Answer<number | number[]> | FrameLike;

const MOST_FRAME_ROWS = 200;

/** Displays each item under the running cell. Outside a notebook, prints it as plain text. */
export function show(...items: Showable[]): void {
  for (const item of items) {
    const output = typeof item === "string" ? markdownOutput(item) : richOutput(item);
    if (!output)
      throw broken("what show was given", item, "Markdown text, a figure, a table, an answer or a data frame");
    const display = (globalThis as DisplayHost)[DISPLAY_HOOK];
    if (display) display(output);
    else console.log(output.data["text/plain"]);
  }
}

/** @internal The output for a figure, table, answer or data frame, and nothing for any other value. */
export function richOutput(item: unknown): Output | undefined {
  if (!isRecord(item)) return undefined;
  if (item.kind === "figure" && Array.isArray(item.data)) return figureOutput(item as unknown as Figure);
  if (item.kind === "table" && Array.isArray(item.columns)) return tableOutput(item as unknown as Table);
  if (isAnswer(item)) return answerOutput(item);
  if ([item.columns, item.index, item.values].every(Array.isArray)) return frameOutput(item as unknown as FrameLike);
  return undefined;
}

function markdownOutput(text: string): Output {
  return { data: { "text/markdown": text, "text/plain": text }, metadata: {} };
}

function answerOutput(answer: Answer<number | number[]>): Output {
  const lines = [...pointsOf(answer).map(answerLine), ...warningLines([answer])];
  const html = `<p class="ruinlab-answer">${lines.map(escapeHtml).join("<br>")}</p>`;
  return { data: { "text/html": html, "text/plain": lines.join("\n") }, metadata: {} };
}

function frameOutput({ columns, index, values }: FrameLike): Output {
  // A Series has one value a row, and a DataFrame a list.
  const rows = values.slice(0, MOST_FRAME_ROWS).map((row) => (Array.isArray(row) ? row : [row]));
  const cell = (value: unknown): Cell => (typeof value === "number" ? value : String(value ?? ""));
  const shown: Table = {
    kind: "table",
    name: "",
    title: "",
    columns: [
      { name: "", values: index.slice(0, MOST_FRAME_ROWS) },
      ...columns.map((name, i) => ({ name: String(name), values: rows.map((row) => cell(row[i])) })),
    ],
    notes: values.length > rows.length ? [`The first ${rows.length} of ${values.length} rows.`] : [],
  };
  return { data: { "text/html": tableHtml(shown), "text/plain": tableText(shown) }, metadata: {} };
}
