/** The figures of a report on claims. */

import { COLOURS, type Figure, figure, type Series } from "../../display/figure.js";
import type { Assessment } from "../assess/index.js";
import type { Claims } from "../claims.js";
import { isInteriorFit } from "../fit/ranking.js";
import type { Fit } from "../fit/types.js";
import { DISTRIBUTION_TITLES, inWords, percent } from "../words.js";
import { quantilePairs, tailEstimates, yearlyCounts } from "./plot-points.js";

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
    title: `The chance of ruin within ${inWords(horizon)} ${horizon === 1 ? "year" : "years"}, for each starting reserve.`,
    x: { label: "Reserve", values: reserves },
    y: { label: "Probability of ruin", log: true },
    series,
  });
}

/** Hill's estimates for the k largest claims, with the fitted shape if a `fit` is given. */
export function hillPlot(claims: Claims, fit?: Fit): Figure {
  const points = tailEstimates(claims).filter(({ count }, i) => i < 2 || count <= claims.amounts.length / 2);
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

/** The mean excess over each level, with the fitted tail's if a `fit` is given. */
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
    x: { label: "Level", values: points.map(({ level }) => level) },
    y: { label: "Mean excess over the level" },
    series: [
      { name: "Observed", values: points.map(({ meanExcess }) => meanExcess), style: "points" },
      ...(shape < 0.9 ? [line] : []),
    ],
  });
}

/** The claims against the quantiles of the two best families and of the fitted tail. */
export function qqPlot(claims: Claims, { laws, tail, claims: count }: Fit): Figure {
  const best = laws.filter(isInteriorFit).slice(0, 2);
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
    title: "QQ plot. Points above the diagonal are claims larger than the law expects.",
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
      layout: { xaxis: { tickformat: "d", ...(years.length < 8 && { dtick: 1 }) } },
    },
  });
}
