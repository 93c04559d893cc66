/** Figures as plain data: a Plotly chart with a caption. */
import type { Data, Layout } from "plotly.js-dist";
import { broken } from "../checks/check.js";
import { curveAxisOf } from "../quantities/answer.js";
import { isAnswer, pointsOf, warningLines } from "./answer.js";
import { axisLayout } from "./axis.js";
import type { Figure, FigureOptions, Series } from "./figure-types.js";
import { confidenceBand, shadeBelowZero } from "./shading.js";
import { escapePlotly } from "./text.js";
import { type Cell, unpack, type Values } from "./values.js";

export type { Figure, FigureOptions, Series };

/** @internal Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/** Dashed series take these in turn, and leave the colours to the others. */
const BASELINES = [
  { color: "#333", dash: "dash" },
  { color: "#777", dash: "dot" },
  { color: "#555", dash: "dashdot" },
] as const;

const MODES = {
  line: "lines",
  deficit: "lines",
  dashed: "lines",
  points: "markers",
  "line+points": "lines+markers",
} as const;

/** @internal In pixels, the room above a plot for its legend. */
export const TOP_MARGIN = 30;

/**
 * Makes a figure from series of numbers or answers. A notebook draws it with Plotly, and needs no network for that.
 *
 * @example
 * const unit = exponential({ rate: 1 });
 * const psi = ruinProbability({ kind: "renewal", premium: 1.2, wait: unit, claim: unit }, { reserve: range(0, 20) });
 * const curve = figure({
 *   title: "Ultimate ruin with exponential claims.",
 *   x: { label: "Initial capital" },
 *   y: { label: "Probability of ruin", log: true },
 *   series: [{ name: "Exact", values: psi }],
 * });
 * show(curve);
 */
export function figure({ title, x, y, series = [], plotly = {} }: FigureOptions): Figure {
  if (typeof title !== "string") throw broken("the figure's title", title, "a text");
  const warnings = new Set<string>();
  const bands: Data[] = [];
  let coloured = 0;
  let dashed = 0;
  const traces = series.map(({ name, values, x: own, style = "line" }, i): Data & { x: Cell[]; y: Cell[] } => {
    const asked = isAnswer(values) ? curveAxisOf(values)?.points : undefined;
    const across = unpack((own ?? x.values ?? asked) as Values, own ? `series[${i}].x` : "x.values").cells;
    const { cells, answers } = unpack(values, `series[${i}].values`);
    if (cells.length !== across.length) {
      throw broken(`the length of series "${name}"`, cells.length, `${across.length}, the number of x values`);
    }
    for (const line of warningLines(answers)) warnings.add(line);
    const look =
      style === "dashed"
        ? { ...BASELINES[dashed++ % BASELINES.length], width: 1.5 }
        : { color: COLOURS[coloured++ % COLOURS.length], width: 2 };
    const standardErrors = answers.flatMap(pointsOf).flatMap(({ standardError }) => standardError ?? []);
    if (standardErrors.length === cells.length) bands.push(confidenceBand(across, cells, standardErrors, look.color));
    const marker = { color: look.color, size: style === "points" ? 8 : 5 };
    return { type: "scatter", mode: MODES[style], name: escapePlotly(name), x: across, y: cells, line: look, marker };
  });
  const shades = traces.filter((_, i) => series[i].style === "deficit").map(shadeBelowZero);
  const data = [...traces, ...shades, ...bands, ...(plotly.data ?? [])];
  const allX = traces.flatMap((trace) => trace.x);
  const allY = traces.flatMap((trace) => trace.y);
  const layout: Partial<Layout> = {
    height: 420,
    margin: { l: 10, r: 16, t: TOP_MARGIN, b: 10 },
    font: { family: "system-ui, sans-serif", size: 13, color: "#222" },
    showlegend: data.length - shades.length - bands.length > 1,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    hovermode: "closest",
    ...plotly.layout,
    xaxis: { ...axisLayout(x, allX), ...plotly.layout?.xaxis },
    yaxis: { ...axisLayout(y, allY), ...plotly.layout?.yaxis },
  };
  return { kind: "figure", title: [title, ...warnings].join(" "), data, layout };
}
