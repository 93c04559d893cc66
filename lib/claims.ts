/** The entry point `ruinlab/claims`. It stands apart because it reads and writes files, which the library does not. */
import type { Report, ReportOptions } from "./build/report.js";

export { type Assessment, type AssessOptions, assessClaims } from "./claims/assess.js";
export type { Claims } from "./claims/claims.js";
export { type Fit, type FitOptions, fitClaims } from "./claims/fit.js";
export { readClaims } from "./claims/read/index.js";
export type { ReadOptions } from "./claims/read/options.js";
export { hillPlot, meanExcessPlot, qqPlot } from "./display/claims/figures.js";
export { reportSections } from "./display/claims/sections.js";
export type { Report, ReportOptions };

/** What `ruinlab assess` does. The kernel and the page builder load only when it is called. */
export async function writeReport(file: string, options?: ReportOptions): Promise<Report> {
  return (await import("./build/report.js")).writeReport(file, options);
}
