/** An assessment as things to `show`, section by section. */

import type { Showable } from "../../display/show.js";
import type { Assessment } from "../assess/types.js";
import { LINES_SIMPLIFIED } from "../fit/caveats.js";
import { countsFigure, hillPlot, meanExcessPlot, qqPlot, ruinFigure } from "./figures.js";
import { bullets, headline } from "./summary.js";
import {
  capitalByDependence,
  capitalByDistribution,
  capitalByLine,
  familyRanking,
  skippedRows,
  testResults,
} from "./tables.js";

/** The name of a section of the report. */
export type Section =
  "answer" | "curve" | "laws" | "dependence" | "lines" | "amounts" | "timing" | "caveats" | "assumptions" | "skipped";

/** The caveats that hold for every report, whatever its claims. */
const GENERAL_CAVEATS = [
  "The future is taken to be like the past: the same rate, the same amounts and the same premium, with no growth, expenses, interest or reinsurance.",
  "Each claim is paid in full on its date. Claims that are not yet reported or settled are not in the figures.",
  "Ruin means that the surplus falls below zero at any moment, which is stricter than a test at the end of the year.",
  "The bootstrap interval covers sampling error, for one family of distributions. It does not cover the choice of that family.",
];

/**
 * The parts of the capital report, each as a list of things to `show`.
 *
 * - `answer`: the capital needed, and how uncertain it is
 * - `curve`: the probability of ruin for each initial capital
 * - `laws`: the capital under other severity distributions
 * - `dependence`: the evidence that claims depend on the inter-claim times, and its effect on the capital
 * - `lines`: the allocation of the capital to the lines of business
 * - `amounts` and `timing`: diagnostics of the severity and of the arrivals
 * - `caveats`, `assumptions` and `skipped`: the warnings, the defaults, and the rows left out
 *
 * @example
 * const report = reportSections(assessClaims(await readClaims("claims.csv"), { resamples: 19 }));
 * show(...report.answer, ...report.laws);
 */
export function reportSections(assessment: Assessment): Record<Section, Showable[]> {
  const { claims, fit, warnings, assumptions } = assessment;
  const read = `The dates are in the column "${claims.columns.date}", and the amounts in ${claims.columns.amounts.map((name) => `"${name}"`).join(", ")}.`;
  return {
    answer: [headline(assessment)],
    curve: [ruinFigure(assessment)],
    laws: [capitalByDistribution(assessment)],
    dependence: capitalByDependence(assessment),
    lines: [capitalByLine(assessment), ...(fit.lines.length > 1 ? [LINES_SIMPLIFIED] : [])],
    amounts: [familyRanking(fit), qqPlot(claims, fit), hillPlot(claims, fit), meanExcessPlot(claims, fit)],
    timing: [testResults(fit), countsFigure(claims, fit)],
    caveats: [
      ...(warnings.length > 0 ? ["For these claims:", bullets(warnings), "For any report of this kind:"] : []),
      bullets(GENERAL_CAVEATS),
    ],
    // The note on the lines is shown in their own section.
    assumptions: [bullets([read, ...assumptions.filter((each) => each !== LINES_SIMPLIFIED)])],
    skipped: [skippedRows(fit)],
  };
}
