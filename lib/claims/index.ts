/** The entry point `ruinlab/claims`. It stands apart because it reads and writes files, which the library does not. */
import type { Report, ReportOptions } from "./report/write.js";

export { type Assessment, type AssessOptions, assessClaims } from "./assess/index.js";
export type { Claims } from "./claims.js";
export { fitClaims } from "./fit/index.js";
export type { Fit, FitOptions } from "./fit/types.js";
export { readClaims } from "./read/index.js";
export type { ReadOptions } from "./read/options.js";
export { hillPlot, meanExcessPlot, qqPlot } from "./report/figures.js";
export { reportSections } from "./report/sections.js";
export type { Report, ReportOptions };

/** What `ruinlab assess` does. The kernel and the page builder load only when it is called. */
export async function writeReport(file: string, options?: ReportOptions): Promise<Report> {
  return (await import("./report/write.js")).writeReport(file, options);
}
