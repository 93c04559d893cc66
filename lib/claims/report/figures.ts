/** The figures of a report on claims. */

import { COLOURS, type Figure, figure, type Series } from "../../display/figure.js";
import type { Assessment } from "../assess/types.js";
import type { Claims } from "../claims.js";
import { isInteriorFit } from "../fit/ranking.js";
import type { Fit } from "../fit/types.js";
import { DISTRIBUTION_TITLES, inWords, percent } from "../words.js";
import { quantilePairs, tailEstimates, yearlyCounts } from "./plot-points.js";

/** The Hill plot keeps this many points even in a tiny sample, so that there is a line to draw. */
const MIN_HILL_POINTS = 2;

/** The fitted mean excess is infinite from a shape of 1 on. Near that, its line would flatten the observed points. */
const MAX_SHAPE_FOR_MEAN_EXCESS = 0.9;

/** More families than this would hide each other in the QQ plot. */
const FAMILIES_PLOTTED = 2;

/** On an axis of fewer years than this, Plotly would put ticks between the years. */
const FEW_YEARS = 8;

export function ruinFigure({
  curve: { reserves, ruin },
  capital,
  held,
  probability,
  horizon,
}: Assessment): Figure | string {
  if ("refused" in ruin) return `The curve was not computed: ${ruin.refused}.`;
  const series: Series[] = [
    { name: "Fitted model", values: ruin },
    { name: `Target, ${percent(probability)}`, values: reserves.map(() => probability), style: "dashed" },
    ...(capital.value > 0
      ? [{ name: "Capital needed", x: [capital.value], values: [probability], style: "points" } as const]
      : []),
    ...(held ? [{ name: "Reserve held", x: [held.reserve], values: [held.ruin.value], style: "points" } as const] : []),
  ];
  return figure({
    title: `The probability of ruin within ${inWords(horizon)} ${horizon === 1 ? "year" : "years"}, for each initial capital.`,
    x: { label: "Initial capital (reserve)", values: reserves },
    y: { label: "Probability of ruin", log: true },
    series,
  });
}

/**
 * A Hill plot: Hill's estimate of the tail's shape, which is 1 over the tail index, from the k largest claims for each
 * k up to half of them. With a `fit`, it also shows the shape of the generalized Pareto tail, if that is positive.
 *
 * @example
 * const claims = await readClaims("claims.csv");
 * show(hillPlot(claims, fitClaims(claims)));
 */
export function hillPlot(claims: Claims, fit?: Fit): Figure {
  const points = tailEstimates(claims).filter(
    ({ count }, i) => i < MIN_HILL_POINTS || count <= claims.amounts.length / 2,
  );
  const shape = fit?.tail?.law.shape ?? 0;
  return figure({
    title: "Hill plot. A level stretch points to a power tail with that shape, which is one over the tail index.",
    x: { label: "Number of largest claims used", log: true, values: points.map(({ count }) => count) },
    y: { label: "Estimated shape" },
    series: [
      { name: "Hill's estimate", values: points.map(({ hill }) => hill) },
      ...(shape > 0
        ? [{ name: "Generalized Pareto fit", values: points.map(() => shape), style: "dashed" } as const]
        : []),
    ],
  });
}

/**
 * A mean excess plot: the average of X − d over the claims X above d, for each threshold d. With a `fit`, it also shows
 * the straight line of the generalized Pareto tail, if that tail's shape is below 0.9.
 *
 * @example
 * const claims = await readClaims("claims.csv");
 * show(meanExcessPlot(claims, fitClaims(claims)));
 */
export function meanExcessPlot(claims: Claims, fit?: Fit): Figure {
  const points = tailEstimates(claims);
  const { shape = 1, scale = 0, min = 0 } = fit?.tail?.law ?? {};
  const ends = [min, points[0].level];
  const line: Series = {
    name: "Generalized Pareto fit",
    x: ends,
    values: ends.map((x) => (scale + shape * (x - min)) / (1 - shape)),
    style: "dashed",
  };
  return figure({
    title: "Mean excess plot. It is flat for an exponential tail, and a rising line for a generalized Pareto one.",
    x: { label: "Threshold", values: points.map(({ level }) => level) },
    y: { label: "Mean excess over the threshold" },
    series: [
      { name: "Observed", values: points.map(({ meanExcess }) => meanExcess), style: "points" },
      ...(shape < MAX_SHAPE_FOR_MEAN_EXCESS ? [line] : []),
    ],
  });
}

/**
 * A quantile–quantile plot on logarithmic axes: the claims against the quantiles of the two best parametric families,
 * and of the generalized Pareto tail.
 *
 * @example
 * const claims = await readClaims("claims.csv");
 * show(qqPlot(claims, fitClaims(claims)));
 */
export function qqPlot(claims: Claims, { laws, tail, claims: count }: Fit): Figure {
  const best = laws.filter(isInteriorFit).slice(0, FAMILIES_PLOTTED);
  const { observed, expected } = quantilePairs(
    claims,
    best.map(({ law }) => law),
  );
  const series = best.map(
    ({ name }, i): Series => ({ name: DISTRIBUTION_TITLES[name], x: expected[i], values: observed, style: "points" }),
  );
  if (tail && tail.excesses < count) {
    const upper = quantilePairs({ ...claims, amounts: claims.amounts.filter((amount) => amount > tail.law.min) }, [
      tail.law,
    ]);
    series.push({ name: "generalized Pareto tail", x: upper.expected[0], values: upper.observed, style: "points" });
  }
  const ends = [observed[observed.length - 1], observed[0]];
  return figure({
    title: "QQ plot. Points above the diagonal are claims larger than the distribution expects.",
    x: { label: "Expected amount", log: true },
    y: { label: "Observed amount", log: true },
    series: [...series, { name: "Perfect fit", x: ends, values: ends, style: "dashed" }],
  });
}

export function countsFigure(claims: Claims, { rate }: Fit): Figure {
  const { years, counts } = yearlyCounts(claims);
  const ends = [years[0] - 0.5, years[years.length - 1] + 0.5];
  return figure({
    title: "The number of claims in each calendar year.",
    x: { label: "Year" },
    y: { label: "Claims" },
    series: [{ name: "Fitted rate", x: ends, values: [rate, rate], style: "dashed" }],
    plotly: {
      data: [{ type: "bar", name: "Observed", x: years, y: counts, marker: { color: COLOURS[0] } }],
      layout: { xaxis: { tickformat: "d", ...(years.length < FEW_YEARS && { dtick: 1 }) } },
    },
  });
}
