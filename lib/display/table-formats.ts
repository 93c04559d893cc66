/** A table as HTML, plain text and CSV. */
import type { Column, Table } from "./table.js";
import { escapeHtml, formatNumber, MAX_PLAIN, MIN_PLAIN } from "./text.js";
import type { Cell } from "./values.js";

/** From this size on, a number that is rounded to `digits` gets thousands separators, as sums of money do. */
const MIN_GROUPED = 1e4;

/** A number with no more significant digits than this is most likely a parameter that someone typed. */
const TYPED_DIGITS = 3;

/** To tell that, it is first rounded to this many digits, since a computed 0.3 may be 0.30000000000000004. */
const NOISELESS_DIGITS = 14;

/** @internal One row for each entry of the columns. */
export function rowsOf<Entry>(columns: readonly Entry[][]): Entry[][] {
  return (columns[0] ?? []).map((_, row) => columns.map((column) => column[row]));
}

/** @internal The columns, each followed by a column of its printed values if it has any. */
export function withPrintedColumns(columns: readonly Column[]): Column[] {
  return columns.flatMap(({ printed, ...column }) =>
    printed
      ? [column, { name: `${column.name} (printed)`, values: printed.map((cell) => cell?.text ?? null) }]
      : column,
  );
}

/**
 * @internal The notes of a table in a format that uses `withPrintedColumns`, led by one that explains those columns.
 */
export function notesWithPrintedColumns({ columns, notes }: Table): string[] {
  return columns.some(({ printed }) => printed) ? ["Printed values are in their own columns.", ...notes] : notes;
}

/** @internal What the note on printed values adds if some of them are marked. */
export const HIGHLIGHT_NOTE = ", and highlighted where they are off";

/** The notes of a table in HTML, led by one that explains how printed values are marked. */
function notesWithBrackets({ columns, notes }: Table): string[] {
  if (!columns.some(({ printed }) => printed)) return notes;
  const isAnyOff = columns.some(({ printed }) => printed?.some((cell) => cell?.matches === false));
  return [`Printed values are in brackets${isAnyOff ? HIGHLIGHT_NOTE : ""}.`, ...notes];
}

/** @internal */
export function cellText(cell: Cell, { digits, decimals }: Column): string {
  if (typeof cell !== "number") return cell ?? "";
  if (decimals !== undefined && Number.isFinite(cell)) return cell.toFixed(decimals);
  const size = Math.abs(cell);
  if (digits !== undefined && size >= MIN_GROUPED && size < MAX_PLAIN)
    return cell.toLocaleString("en-US", { maximumSignificantDigits: digits });
  // A parameter such as 0.1 is shown as it was typed, not padded to 0.100000.
  const short = Number(cell.toPrecision(TYPED_DIGITS));
  const isShort =
    short === Number(cell.toPrecision(NOISELESS_DIGITS)) && size >= MIN_PLAIN && size < 10 ** NOISELESS_DIGITS;
  return digits === undefined && isShort ? String(short) : formatNumber(cell, digits);
}

/** @internal The markup reads well with no style sheet of ours, as in Jupyter. */
export function tableHtml(table: Table): string {
  const { title, columns, verdict } = table;
  const notes = notesWithBrackets(table);
  const kindOf = ({ values }: Column): string =>
    values.some((cell) => typeof cell === "number") ? "" : ' class="words"';
  const head = columns.map(
    (column) => `<th scope="col"${column.printed ? ' colspan="2"' : kindOf(column)}>${escapeHtml(column.name)}</th>`,
  );
  const cells = columns.map((column) => {
    const kind = kindOf(column);
    return column.values.map((cell, row) => {
      const ours = `<td${kind}>${escapeHtml(cellText(cell, column))}</td>`;
      if (!column.printed) return ours;
      const printed = column.printed[row];
      const theirs = printed ? `<small>(${escapeHtml(printed.text)})</small>` : "";
      return `${ours}<td class="printed">${printed?.matches === false ? `<mark>${theirs}</mark>` : theirs}</td>`;
    });
  });
  const judged =
    verdict &&
    `<p class="verdict ${verdict.matches ? "matches" : "differs"}">` +
      `<strong>${verdict.matches ? "Matches." : "Differs."}</strong> ${escapeHtml(verdict.text)}</p>`;
  return [
    '<figure class="ruinlab-table tex2jax_ignore mathjax_ignore">',
    title && `<figcaption>${escapeHtml(title)}</figcaption>`,
    `<div class="scroll"><table><thead><tr>${head.join("")}</tr></thead><tbody>`,
    ...rowsOf(cells).map((row) => `<tr>${row.join("")}</tr>`),
    "</tbody></table></div>",
    notes.length > 0 && `<p class="note"><small>${escapeHtml(notes.join(" "))}</small></p>`,
    judged,
    "</figure>",
  ]
    .filter(Boolean)
    .join("\n");
}

/** @internal */
export function tableText(table: Table): string {
  const { title, columns, verdict } = table;
  const notes = notesWithPrintedColumns(table);
  const padded = withPrintedColumns(columns).map((column) => {
    const texts = [column.name, ...column.values.map((cell) => cellText(cell, column))];
    const width = texts.reduce((max, text) => Math.max(max, text.length), 0);
    return texts.map((text) => text.padStart(width));
  });
  const judged = verdict && `${verdict.matches ? "Matches." : "Differs."} ${verdict.text}`;
  return [title, ...rowsOf(padded).map((row) => row.join("  ")), ...notes, judged].filter(Boolean).join("\n");
}

/**
 * The table as CSV, with a header row. A column that holds answers keeps 10 significant digits, and any other keeps
 * all. Text that a spreadsheet would run as a formula gets a leading apostrophe.
 *
 * @example
 * const columns = [
 *   { name: "Line", values: ["Fire", "Motor"] },
 *   { name: "Share", values: [0.7, 0.3] },
 * ];
 * toCsv(table({ title: "Shares", columns })); // "Line,Share\nFire,0.7\nMotor,0.3\n"
 */
export function toCsv({ columns }: Table): string {
  const fields = withPrintedColumns(columns).map(({ name, values, precision }) =>
    [name, ...values].map((cell) => {
      if (typeof cell !== "number") return csvText(cell ?? "");
      return String(precision && !Number.isSafeInteger(cell) ? Number(cell.toPrecision(precision)) : cell);
    }),
  );
  return rowsOf(fields)
    .map((row) => `${row.join(",")}\n`)
    .join("");
}

function csvText(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
