/** A `console` that prints as Node's does, for cells that run in a page. */
import { format, inspect } from "node-inspect-extracted";

type Print = (stream: "stdout" | "stderr", text: string) => void;

export function consoleFor(print: Print): Partial<Console> {
  const log = (...values: unknown[]): void => print("stdout", `${format(...values)}\n`);
  const error = (...values: unknown[]): void => print("stderr", `${format(...values)}\n`);
  const started = new Map<string, number>();
  const counts = new Map<string, number>();
  const timeLog = (label = "default"): void =>
    log(`${label}: ${(performance.now() - (started.get(label) ?? Number.NaN)).toFixed(3)}ms`);
  return {
    ...{ log, info: log, debug: log, group: log, error, warn: error, trace: error, timeLog, timeEnd: timeLog },
    dir: (value: unknown, options?: object) => log(inspect(value, options)),
    table: (rows: unknown, keys?: string[]) => log(typeof rows === "object" && rows ? boxed(rows, keys) : rows),
    assert: (holds?: boolean, ...values: unknown[]) => {
      if (!holds) error(values.length > 0 ? `Assertion failed: ${format(...values)}` : "Assertion failed");
    },
    time: (label = "default") => void started.set(label, performance.now()),
    count: (label = "default") => log(`${label}: ${counts.set(label, (counts.get(label) ?? 0) + 1).get(label)}`),
  };
}

/** The text of `console.table`: a row for each entry, and a column for each key of the entries. */
function boxed(entries: object, keys?: string[]): string {
  const records = Object.values(entries).map((row) => (typeof row === "object" && row ? row : { Values: row }));
  const heads = keys ?? [...new Set(records.flatMap(Object.keys))];
  const rows = [
    ["(index)", ...heads],
    ...Object.keys(entries).map((index, i) => [
      index,
      ...heads.map((key) => (key in records[i] ? inspect(records[i][key], { breakLength: Infinity }) : "")),
    ]),
  ];
  const widths = rows[0].map((_, i) => rows.reduce((max, row) => Math.max(max, row[i].length), 0));
  const [head, ...body] = rows.map((row) => `│ ${row.map((text, i) => text.padEnd(widths[i])).join(" │ ")} │`);
  const rule = ([left, middle, right]: string): string =>
    left + widths.map((width) => "─".repeat(width + 2)).join(middle) + right;
  return [rule("┌┬┐"), head, rule("├┼┤"), ...body, rule("└┴┘")].join("\n");
}
