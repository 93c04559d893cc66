/** The tables of a report on claims. */

import { type Table, table } from "../../display/table.js";
import type { Law } from "../../distributions/index.js";
import { sum } from "../../numerics/sum.js";
import type { Answer } from "../../quantities/answer.js";
import type { Attempt } from "../assess/attempt.js";
import type { Assessment } from "../assess/types.js";
import type { Skipped } from "../claims.js";
import type { DependentFit } from "../fit/dependent.js";
import { SIGNIFICANCE_LEVEL } from "../fit/timing.js";
import { TIMING_RULES } from "../fit/timing-rules.js";
import type { Fit } from "../fit/types.js";
import { sharedReason } from "../skipped.js";
import { DISTRIBUTION_TITLES, days, inWords, percent } from "../words.js";

/** The page lists this many ranges of lines for each reason, to stay readable. `ruinlab fit --json` lists all. */
const MAX_STRETCHES = 500;

/** The ± beside a simulated figure is this many standard errors, which makes it about a 95% interval. */
const STANDARD_ERRORS_SHOWN = 2;

/** Two rank correlations that differ by no more than this differ only by rounding. */
const ROUNDING_TOLERANCE = 1e-9;

const answerIn = (attempt: Attempt): Answer | null => ("value" in attempt ? attempt : null);

/** Adds `notes` under the table, and the reason for each of its `attempts` that was refused. */
function withNotes(shown: Table, attempts: Attempt[], ...notes: string[]): Table {
  const refusals = new Set(
    attempts.flatMap((attempt) => ("refused" in attempt ? `A gap was not computed: ${attempt.refused}.` : [])),
  );
  return { ...shown, notes: [...notes, ...shown.notes, ...refusals] };
}

export function capitalByDistribution({ byLaw, fit }: Assessment): Table {
  const isUsed = fit.dependence.preferred === "independent";
  const remarks = byLaw.map(({ law }) => {
    const doubt =
      law === "empirical"
        ? "it allows no claim above the largest so far"
        : fit.laws.find(({ name }) => name === law)?.doubt;
    return [isUsed && law === fit.law && "used", doubt].filter(Boolean).join(", but ");
  });
  const columns = [
    { name: "Claim law", values: byLaw.map(({ law }) => DISTRIBUTION_TITLES[law]) },
    { name: "Capital", values: byLaw.map(({ capital }) => answerIn(capital)), digits: 4 },
    { name: "Remark", values: remarks },
  ];
  const title = "The capital under other severity distributions, with the same premium and independent claims";
  return withNotes(
    table({ title, name: "capital-by-law", columns }),
    byLaw.map(({ capital }) => capital),
  );
}

function ruleInWords({ kind, run, threshold }: DependentFit): string {
  const waits = run === 1 ? "a wait" : `${run} waits in a row`;
  return `after ${waits} ${TIMING_RULES[kind].side} ${days(threshold)}`;
}

export function dependenceEvidence({ dependence: { fits, preferred, tried } }: Fit): Table {
  const columns = [
    { name: "Model", values: fits.map(({ kind }) => (kind === preferred ? `${kind} (used)` : kind)) },
    { name: "Claims set apart", values: fits.map((fit) => `${fit.classes[1].claims} ${ruleInWords(fit)}`) },
    {
      name: "Their mean, over the others'",
      values: fits.map(({ classes }) => classes[1].mean / classes[0].mean),
      digits: 2,
    },
    { name: "p-value", values: fits.map(({ pValue }) => pValue), digits: 2 },
  ];
  const title = "The best model of each kind in which a claim depends on the waits before it";
  const note = `The p-values allow for all ${tried} rules that were tried, and count as evidence below ${SIGNIFICANCE_LEVEL}.`;
  return withNotes(table({ title, name: "dependence", columns }), [], note);
}

export function capitalByDependence({ byDependence: rows, fit }: Assessment): (Table | string)[] {
  if (fit.dependence.fits.length === 0)
    return ["There are too few claims, or too few different waits, to look for dependence."];
  if (rows.length === 0)
    return [dependenceEvidence(fit), "The horizon holds too many claims to simulate these models."];
  const effects = rows.map(({ capital, independent }) => {
    if (!("value" in capital && "value" in independent && independent.value > 0)) return null;
    const inPercent = (amount: number): string => ((100 * amount) / independent.value).toFixed(1);
    const change = inPercent(capital.value - independent.value);
    const margin = inPercent(STANDARD_ERRORS_SHOWN * (capital.standardError ?? 0));
    return `${change.startsWith("-") ? "" : "+"}${change}% ± ${margin}`;
  });
  const columns = [
    { name: "Model", values: rows.map((row) => row.fit.kind) },
    { name: "Capital", values: rows.map(({ capital }) => answerIn(capital)), digits: 3 },
    {
      name: "With the same claims independent",
      values: rows.map(({ independent }) => answerIn(independent)),
      digits: 3,
    },
    { name: "Effect of the timing", values: effects },
  ];
  const shown = table({ title: "The capital in those models", name: "capital-by-dependence", columns });
  const note =
    "Each model has severity distributions of its own, so compare along a row. The ± is two standard errors of the simulation.";
  return [
    dependenceEvidence(fit),
    withNotes(
      shown,
      rows.flatMap(({ capital, independent }) => [capital, independent]),
      note,
    ),
  ];
}

export function capitalByLine({ claims, fit, shares, capital }: Assessment): Table | string {
  if (!shares)
    return fit.lines.length > 1
      ? "No capital is needed, so there is none to split."
      : "The claims are one line of business, so the capital is not split.";
  if ("refused" in shares) return `The split was not computed: ${shares.refused}.`;
  const columns = [
    { name: "Line", values: fit.lines },
    { name: "Claims", values: claims.lines.map((line) => line.filter((amount) => amount > 0).length) },
    { name: "Share of the cost", values: claims.lines.map((line) => sum(line) / fit.total), digits: 3 },
    { name: "Share of the capital", values: shares, digits: 3 },
    { name: "Capital", values: shares.value.map((share) => share * capital.value), digits: 3 },
  ];
  return table({
    title: "The split that minimises the lines' expected deficits, summed over time",
    name: "capital-by-line",
    columns,
  });
}

function parametersOf(distribution: Law): string {
  if (distribution.kind === "truncated") return parametersOf(distribution.law);
  const named = Object.entries(distribution).filter(([key, value]) => key !== "kind" && value !== 0);
  return named.map(([key, value]) => `${key} ${inWords(value, 6)}`).join(", ");
}

export function familyRanking({ laws, tail }: Fit): Table {
  const columns = [
    { name: "Distribution", values: laws.map(({ name }) => DISTRIBUTION_TITLES[name]) },
    { name: "Parameters", values: laws.map(({ law }) => parametersOf(law)) },
    { name: "AIC above the best", values: laws.map(({ aic }) => aic - laws[0].aic), decimals: 1 },
    { name: "Distance", values: laws.map(({ distance }) => distance), digits: 2 },
    { name: "Remark", values: laws.map(({ doubt = "it fits" }) => doubt) },
  ];
  const notes = [
    "The distance is the Anderson–Darling statistic: about 1 or less for a good fit.",
    ...(tail
      ? [
          `The ${tail.excesses} excesses over ${inWords(tail.law.min, 6)} give a generalized Pareto shape of ${tail.law.shape.toFixed(5)} (standard error ${inWords(tail.standardError, 2)}) and a scale of ${inWords(tail.law.scale, 5)}.`,
        ]
      : []),
  ];
  return withNotes(
    table({ title: "Severity distributions by maximum likelihood, ranked by AIC", name: "claim-laws", columns }),
    [],
    ...notes,
  );
}

export function testResults({ tests: { rateTrend, amountTrend, dispersion, season, waits } }: Fit): Table {
  const rows = [
    { question: "Does the claim rate drift?", measure: "Laplace's z", ...rateTrend },
    { question: "Do the amounts drift?", measure: "rank correlation", ...amountTrend },
    {
      question: "Do the counts vary too much?",
      measure: `variance over mean, ${dispersion.periods} periods`,
      ...dispersion,
    },
    ...(season ? [{ question: "Is there a season?", measure: "Rayleigh's R", ...season }] : []),
    { question: "Does a claim depend on its wait?", measure: "rank correlation", ...waits },
  ];
  const columns = [
    { name: "Question", values: rows.map(({ question }) => question) },
    { name: "Statistic", values: rows.map(({ measure }) => measure) },
    { name: "Value", values: rows.map(({ statistic }) => statistic), decimals: 3 },
    { name: "p-value", values: rows.map(({ pValue }) => pValue), digits: 2 },
    {
      name: `At ${percent(SIGNIFICANCE_LEVEL)}`,
      values: rows.map(({ pValue }) => (pValue < SIGNIFICANCE_LEVEL ? "yes" : "no evidence")),
    },
  ];
  const ties = `Claims of one day have no order, so the last row averages over their orders. In the file's order it is ${waits.asListed.toFixed(3)}.`;
  const hasTies = Math.abs(waits.asListed - waits.statistic) > ROUNDING_TOLERANCE;
  return withNotes(
    table({ title: "Tests of the model's assumptions", name: "tests", columns }),
    [],
    ...(hasTies ? [ties] : []),
  );
}

/** For each reason, how many rows were left out and their lines, with runs written as "12-15". */
export function skippedByReason(
  { skipped }: Pick<Fit, "skipped">,
  max = MAX_STRETCHES,
): { reason: string; count: number; lines: string }[] {
  const groups = new Map<string, { example: Skipped; count: number; stretches: number[][] }>();
  for (const row of skipped) {
    const { line } = row;
    // Rows that `readClaims` did not list may have no code. They are grouped where their reasons are the same.
    const key = row.code ?? row.reason;
    const group = groups.get(key) ?? { example: row, count: 0, stretches: [] };
    groups.set(key, group);
    group.count++;
    const last = group.stretches.at(-1);
    if (last?.[1] === line - 1) last[1] = line;
    else group.stretches.push([line, line]);
  }
  return Array.from(groups.values(), ({ example, count, stretches }) => {
    const listed = stretches.slice(0, max).map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`));
    const reason = count > 1 ? sharedReason(example) : example.reason;
    return {
      reason,
      count,
      lines: [...listed, ...(stretches.length > max ? ["and more: ruinlab fit --json lists all"] : [])].join(", "),
    };
  });
}

export function skippedRows(fit: Fit): Table | string {
  const rows = skippedByReason(fit);
  if (rows.length === 0) return "Every row of the file was used.";
  const columns = [
    { name: "Reason", values: rows.map(({ reason }) => reason) },
    { name: "Rows", values: rows.map(({ count }) => count) },
    { name: "Lines", values: rows.map(({ lines }) => lines) },
  ];
  return table({ title: "Rows that were left out", name: "rows-left-out", columns });
}
