/**
 * Reads a file of dated losses. An ambiguous file is refused, with the option that resolves it, and never guessed at.
 */
import { basename } from "node:path";
import { broken, check } from "../../checks/check.js";
import { Refusal } from "../../checks/refusal.js";
import { readBytes } from "../../files/read.js";
import type { Claims } from "../claims.js";
import { gather } from "./gather.js";
import { findLayout, NoClaims, SAMPLE_ROWS, type SheetLayout } from "./layout.js";
import { type ReadOptions, readSchema } from "./options.js";
import { MAX_FILE_BYTES, quoted, type Row, type Sheet } from "./rows.js";
import { textSheet } from "./text-sheet.js";
import { observe } from "./window.js";
import { workbookSheets } from "./workbook.js";

/** The first four bytes of an old .xls file. A workbook with a password has the same container. */
const XLS_SIGNATURE = "d0cf11e0";

/** The first four bytes of a zip archive, which is what an xlsx file is. */
const ZIP_SIGNATURE = "504b0304";

interface ClaimsTable {
  sheet: Sheet;
  layout: SheetLayout;
  assumptions: string[];
}

/**
 * Reads the dated losses in a CSV, TSV or xlsx file. The format, the columns and the conventions for dates and amounts
 * are detected from the content. Where they are ambiguous it throws a `Refusal` that names the option to give.
 *
 * @example
 * const claims = await readClaims("claims.csv", { date: "date", amount: "amount", from: "2000", to: "2004" });
 * claims.window.years; // 5
 */
export async function readClaims(file: string, options: ReadOptions = {}): Promise<Claims> {
  if (typeof file !== "string") throw broken("the file", file, "a path");
  const given = check(readSchema, options, "options");
  const bytes = await readBytes(file, MAX_FILE_BYTES);
  const assumptions: string[] = [];
  const assume = (assumption: string): number => assumptions.push(assumption);
  try {
    const opening = bytes.toString("hex", 0, 4);
    if (opening === XLS_SIGNATURE)
      throw new Refusal("it is an old .xls workbook, or has a password. Save it as xlsx or CSV, without one");
    const sheets = opening === ZIP_SIGNATURE ? await workbookSheets(bytes) : [textSheet(bytes, given, assume)];
    const { sheet, layout, ...table } = findTable(sheets, given);
    assumptions.push(...table.assumptions);
    const observed = observe(gather(sheet, layout, given, assume), given, assume);
    const amounts = [] as string[];
    const lines = [] as Float64Array[];
    for (const [j, { name }] of layout.amounts.entries()) {
      if (observed.lines[j].some((amount) => amount > 0)) {
        amounts.push(name);
        lines.push(observed.lines[j]);
      } else observed.warnings.push(`The line ${quoted(name)} has no claims, and is left out.`);
    }
    return { source: basename(file), columns: { date: layout.date.name, amounts }, ...observed, lines, assumptions };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${file}: ${error.message}`) : error;
  }
}

function tableIn(sheet: Sheet, options: ReadOptions): ClaimsTable {
  const rows = [] as Row[];
  const assumptions = [] as string[];
  sheet.scan((row) => rows.push(row), SAMPLE_ROWS);
  return { sheet, layout: findLayout(rows, options, (assumption) => assumptions.push(assumption)), assumptions };
}

/** The sheet that was asked for, or the only one with claims. */
function findTable(sheets: Sheet[], options: ReadOptions): ClaimsTable {
  const names = (some: Sheet[]): string => some.map(({ name = "" }) => quoted(name)).join(", ");
  if (options.sheet !== undefined) {
    if (sheets[0]?.separator) throw new Refusal("--sheet is for a workbook, but this is a text file");
    const wanted = String(options.sheet).toLowerCase();
    const sheet = sheets.find(({ name }) => name?.toLowerCase() === wanted) ?? sheets[Number(wanted) - 1];
    if (!sheet) throw new Refusal(`--sheet is ${quoted(options.sheet)}, but the sheets are ${names(sheets)}`);
    return tableIn(sheet, options);
  }
  const shown = sheets.filter(({ isHidden }) => !isHidden);
  if (shown.length === 1) return tableIn(shown[0], options);
  const holding = shown.filter((sheet) => {
    try {
      return tableIn(sheet, options);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return !(error instanceof NoClaims);
    }
  });
  if (holding.length !== 1) {
    const finding =
      holding.length > 1
        ? `several sheets hold claims: ${names(holding)}`
        : `no sheet has a column of dates and one of amounts: ${names(sheets)}`;
    throw new Refusal(`${finding}. Name one with --sheet`);
  }
  const table = tableIn(holding[0], options);
  table.assumptions.unshift(`The claims are on the sheet ${names(holding)} (--sheet).`);
  return table;
}
