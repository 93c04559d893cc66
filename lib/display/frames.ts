/** The entry point `ruinlab/frames`. It stands apart because danfojs-node takes seconds to load. */
import danfo, { type DataFrame } from "danfojs-node";
import type { Table } from "./table.js";
import { rowsOf, withPrintedColumns } from "./table-formats.js";

/**
 * The table as a danfojs-node data frame, with every digit kept. Use it to sort, filter, group and merge.
 * Do arithmetic before converting: the frame's `add`, `mul` and `tensor` round to 32 bits, so 1e-60 becomes 0.
 *
 * @example
 * const frame = toDataFrame(table({ title: "Losses", columns: [{ name: "Amount", values: [3, 1, 2] }] }));
 * frame.shape[0]; // 3
 * show(frame.sortValues("Amount"));
 */
export function toDataFrame({ columns }: Table): DataFrame {
  const all = withPrintedColumns(columns);
  return new danfo.DataFrame(rowsOf(all.map(({ values }) => values)), { columns: all.map(({ name }) => name) });
}
