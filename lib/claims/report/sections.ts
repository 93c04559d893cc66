/** An assessment as things to `show`, section by section. */

import type { Showable } from "../../display/show.js";
import type { Assessment } from "../assess/index.js";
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

export type Section =
  "answer" | "curve" | "laws" | "dependence" | "lines" | "amounts" | "timing" | "caveats" | "assumptions" | "skipped";

/** What every report has to add to the warnings about its own claims. */
const ALWAYS = [
  "The future is taken to be like the past: the same rate, the same amounts and the same premium, with no growth, expenses, interest or reinsurance.",
  "Each claim is paid in full on its date. Claims that are not yet reported or settled are not in the figures.",
  "Ruin means that the surplus falls below zero at any moment, which is stricter than a test at the end of the year.",
  "The bootstrap interval covers the luck of the sample, for one kind of law. It does not cover the choice of that law.",
];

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
      bullets(ALWAYS),
    ],
    assumptions: [bullets([read, ...assumptions.filter((each) => each !== LINES_SIMPLIFIED)])],
    skipped: [skippedRows(fit)],
  };
}
