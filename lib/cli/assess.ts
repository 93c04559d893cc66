/** `ruinlab assess`. */

import type { Fit } from "../claims/fit/types.js";
import { type ReportOptions, writeReport } from "../claims/report/write.js";
import { counted } from "../claims/words.js";
import { printSkippedRows } from "./fit.js";
import { statusAfter, stopOnSignals } from "./stop.js";

export async function assessFile(file: string, options: ReportOptions): Promise<void> {
  const signal = stopOnSignals();
  const onFit = (fit: Fit): void => {
    printSkippedRows(fit);
    for (const warning of fit.warnings) console.error(`Warning: ${warning}`);
    console.error(
      `Fitted ${counted(fit.claims, "claim")}. Computing the capital and its interval, which may take a few minutes`,
    );
  };
  try {
    const { summary, page, notebook, model } = await writeReport(file, { ...options, onFit, signal });
    console.log([...summary, "", page, notebook, model].join("\n"));
  } catch (error) {
    if (!signal.aborted) throw error;
    console.error("ruinlab: interrupted. Nothing was written");
    process.exitCode = statusAfter(signal);
  }
}
