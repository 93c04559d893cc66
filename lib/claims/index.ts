/** The entry point `ruinlab/claims`. It stands apart because it reads and writes files, which the library does not. */
import type { Report, ReportOptions } from "./report/write.js";

export { assessClaims } from "./assess/index.js";
export type { Assessment, AssessOptions } from "./assess/types.js";
export type { Claims } from "./claims.js";
export { fitClaims } from "./fit/index.js";
export type { Fit, FitOptions } from "./fit/types.js";
export { readClaims } from "./read/index.js";
export type { ReadOptions } from "./read/options.js";
export { hillPlot, meanExcessPlot, qqPlot } from "./report/figures.js";
export { reportSections } from "./report/sections.js";
export type { Report, ReportOptions };

/**
 * Does what `ruinlab assess` does: reads a claims file, assesses it, and writes report.html, report.ipynb and
 * model.json to one folder. It refuses to replace a file there that you have edited.
 *
 * @example
 * const { page, summary } = await writeReport("claims.csv", { out: "report", loading: 0.15, resamples: 19 });
 * console.log(summary.join("\n"), page);
 */
export async function writeReport(file: string, options?: ReportOptions): Promise<Report> {
  // The kernel and the page builder are slow to load, so they are loaded only when they are needed.
  return (await import("./report/write.js")).writeReport(file, options);
}
