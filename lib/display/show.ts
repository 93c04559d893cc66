import { broken } from "../checks/check.js";
import { isRecord } from "../checks/fields.js";
import type { DistributionView } from "../distributions/evaluate.js";
import type { Answer } from "../quantities/answer.js";
import { answerLine, isAnswer, warningLines } from "./answer.js";
import type { Figure } from "./figure.js";
import { figureOutput } from "./figure-formats.js";
import { toLatex } from "./latex.js";
import { DISPLAY_HOOK, type DisplayHost, type Output } from "./output.js";
import { curveTable, distributionTable, isDistribution } from "./summaries.js";
import type { Table } from "./table.js";
import { tableHtml, tableText, toCsv } from "./table-formats.js";
import { escapeHtml } from "./text.js";
import type { Cell } from "./values.js";

/** The part of a danfojs-node DataFrame or Series that `show` reads. */
export interface FrameLike {
  /** The headings of the columns. */
  columns: string[];
  /** The label of each row. */
  index: (string | number)[];
  /** The rows: a list of cells for each row of a DataFrame, and one cell for each row of a Series. */
  values: unknown[];
}

/** What `show` takes. A string is Markdown, with maths between dollar signs. */
export type Showable = string | Figure | Table | Answer<number | number[]> | DistributionView | FrameLike;

/** A data frame may be of any length, so only this many of its rows are shown. */
const ROWS_SHOWN = 200;

/** A data frame's CSV download is stored inside the notebook and the page, so a longer frame gets none. */
const MAX_CSV_ROWS = 10_000;

/**
 * Displays figures, tables, answers, distributions, data frames and Markdown under the running cell. Outside a notebook, it prints
 * them as plain text.
 *
 * @example
 * const unit = exponential({ rate: 1 });
 * const psi = ruinProbability({ kind: "renewal", premium: 1.2, wait: unit, claim: unit }, { reserve: 10 });
 * show("The probability of **ultimate ruin** at $u = 10$:", psi);
 */
export function show(...items: Showable[]): void {
  for (const item of items) {
    const output = typeof item === "string" ? markdownOutput(item) : richOutput(item);
    if (!output)
      throw broken(
        "what show was given",
        item,
        "Markdown text, a figure, a table, an answer, a distribution or a data frame",
      );
    const display = (globalThis as DisplayHost)[DISPLAY_HOOK];
    if (display) display(output);
    else console.log(output.data["text/plain"]);
  }
}

/** @internal The output for a figure, table, answer, distribution or data frame, and nothing for any other value. */
export function richOutput(item: unknown): Output | undefined {
  if (!isRecord(item)) return undefined;
  if (item.kind === "figure" && Array.isArray(item.data)) return figureOutput(item as unknown as Figure);
  if (item.kind === "table" && Array.isArray(item.columns)) return tableOutput(item as unknown as Table);
  if (isAnswer(item)) return Array.isArray(item.value) ? summaryOutput(curveTable(item)) : answerOutput(item as Answer);
  if (isDistribution(item)) return summaryOutput(distributionTable(item));
  if ([item.columns, item.index, item.values].every(Array.isArray)) return frameOutput(item as unknown as FrameLike);
  return undefined;
}

function tableOutput(table: Table): Output {
  const { name, title, verdict } = table;
  return {
    data: {
      "text/html": tableHtml(table),
      "text/latex": toLatex(table),
      "text/csv": toCsv(table),
      "text/plain": tableText(table),
    },
    metadata: { ruinlab: { table: name, caption: title, matches: verdict?.matches, verdict: verdict?.text } },
  };
}

function markdownOutput(text: string): Output {
  return { data: { "text/markdown": text, "text/plain": text }, metadata: {} };
}

/** A table that the user did not lay out gets no number on a page, and no download. */
function summaryOutput(table: Table): Output {
  return { data: { "text/html": tableHtml(table), "text/plain": tableText(table) }, metadata: {} };
}

function answerOutput(answer: Answer): Output {
  const lines = [answerLine(answer), ...warningLines([answer])];
  const html = `<p class="ruinlab-answer">${lines.map(escapeHtml).join("<br>")}</p>`;
  return { data: { "text/html": html, "text/plain": lines.join("\n") }, metadata: {} };
}

function frameOutput({ columns, index, values }: FrameLike): Output {
  const cell = (value: unknown): Cell => (typeof value === "number" ? value : String(value ?? ""));
  const first = (count: number): Table => {
    // A Series has one value a row, and a DataFrame a list.
    const rows = values.slice(0, count).map((row) => (Array.isArray(row) ? row : [row]));
    return {
      kind: "table",
      name: "",
      title: "",
      columns: [
        { name: "", values: index.slice(0, count) },
        ...columns.map((name, i) => ({ name: String(name), values: rows.map((row) => cell(row[i])) })),
      ],
      notes: values.length > count ? [`The first ${count} of ${values.length} rows.`] : [],
    };
  };
  const output = tableOutput(first(ROWS_SHOWN));
  // A CSV file has no place to say that it was cut short, so it is whole or it is not offered.
  if (values.length > MAX_CSV_ROWS) delete output.data["text/csv"];
  else output.data["text/csv"] = toCsv(first(MAX_CSV_ROWS));
  return output;
}
