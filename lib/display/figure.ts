/** Figures as plain data: a Plotly chart with a caption. */
import type { Data, Layout, LayoutAxis } from "plotly.js-dist";
import { broken } from "../checks/check.js";
import { pointsOf, warningLines } from "./answer.js";
import type { Live } from "./live.js";
import { confidenceBand, shadeBelowZero } from "./shading.js";
import { type Cell, unpack, type Values } from "./values.js";

export interface Axis {
  label: string;
  log?: boolean;
  /** The ends of the axis, in the data's own units. */
  range?: readonly [number, number];
}

export interface Series {
  name: string;
  values: Values;
  /** Takes the place of the axis's own values, for this series. */
  x?: Values;
  /** "line" by default. "dashed" is drawn in grey or black, and suits a baseline. "deficit" shades what is below 0. */
  style?: "line" | "deficit" | "points" | "line+points" | "dashed";
}

export interface FigureOptions {
  /** The caption. */
  title: string;
  x: Axis & { values?: Values };
  y: Axis;
  series?: readonly Series[];
  /** Plotly traces and layout settings of any kind, added as they are. */
  plotly?: { data?: Data[]; layout?: Partial<Layout> };
}

export interface Figure {
  kind: "figure";
  title: string;
  data: Data[];
  layout: Partial<Layout>;
  /** Set by `live`. */
  live?: Live & { reading: string };
}

/** @internal Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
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

export function figure({ title, x, y, series = [], plotly = {} }: FigureOptions): Figure {
  if (typeof title !== "string") throw broken("the figure's title", title, "a text");
  const warnings = new Set<string>();
  const bands: Data[] = [];
  let coloured = 0;
  let dashed = 0;
  const traces = series.map(({ name, values, x: own, style = "line" }, i): Data & { x: Cell[]; y: Cell[] } => {
    const across = unpack((own ?? x.values) as Values, own ? `series[${i}].x` : "x.values").cells;
    const { cells, answers } = unpack(values, `series[${i}].values`);
    if (cells.length !== across.length) {
      throw broken(`the length of series "${name}"`, cells.length, `${across.length}, the number of x values`);
    }
    for (const line of warningLines(answers)) warnings.add(line);
    const look =
      style === "dashed"
        ? { ...BASELINES[dashed++ % BASELINES.length], width: 1.5 }
        : { color: COLOURS[coloured++ % COLOURS.length], width: 2 };
    const spread = answers.flatMap(pointsOf).flatMap(({ standardError }) => standardError ?? []);
    if (spread.length === cells.length) bands.push(confidenceBand(across, cells, spread, look.color));
    const marker = { color: look.color, size: style === "points" ? 8 : 5 };
    return { type: "scatter", mode: MODES[style], name: literal(name), x: across, y: cells, line: look, marker };
  });
  const shades = traces.filter((_, i) => series[i].style === "deficit").map(shadeBelowZero);
  const data = [...traces, ...shades, ...bands, ...(plotly.data ?? [])];
  const layout: Partial<Layout> = {
    height: 420,
    margin: { l: 10, r: 16, t: 30, b: 10 },
    font: { family: "system-ui, sans-serif", size: 13, color: "#222" },
    showlegend: data.length - shades.length - bands.length > 1,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
    hovermode: "closest",
    ...plotly.layout,
    xaxis: {
      ...axis(
        x,
        traces.flatMap((trace) => trace.x),
      ),
      ...plotly.layout?.xaxis,
    },
    yaxis: {
      ...axis(
        y,
        traces.flatMap((trace) => trace.y),
      ),
      ...plotly.layout?.yaxis,
    },
  };
  return { kind: "figure", title: [title, ...warnings].join(" "), data, layout };
}

/** @internal Plotly reads a few HTML tags in its labels, and decodes only a few entities. */
export function literal(text: string): string {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** Left to itself, Plotly labels every digit of a short logarithmic axis, and writes 20 as 2×10. */
function logTicks(values: readonly Cell[]): Partial<LayoutAxis> {
  let low = Infinity;
  let high = 0;
  for (const value of values.map(Number))
    if (value > 0 && value < Infinity) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  const isPlain = low >= 1e-4 && high < 1e6;
  const fewDecades = isPlain ? 3000 : 100;
  return {
    ...(high > 8 * low && high < fewDecades * low && { dtick: "D2" }),
    ...(high >= fewDecades * low && high < 1e8 * low && { dtick: 1 }),
    ...(isPlain && { exponentformat: "none" }),
  };
}

/** Sums of money read better as 20k or 3B than as 0.2×10⁵. */
function isLarge(values: readonly Cell[]): boolean {
  const max = values.reduce<number>((top, value) => Math.max(top, Math.abs(Number(value)) || 0), 0);
  return max >= 5000 && max < 1e15;
}

function axis({ label, log, range }: Axis, values: Cell[]): Partial<LayoutAxis> {
  return {
    title: { text: literal(label), standoff: 12 },
    ...(range && { range: log ? [Math.log10(range[0]), Math.log10(range[1])] : [...range] }),
    exponentformat: "power",
    ...(!log && isLarge(range ?? values) && { exponentformat: "B" }),
    ...(log && { type: "log", minorloglabels: "complete", ...logTicks(range ?? values) }),
    hoverformat: ".6~g",
    automargin: true,
    zeroline: false,
    showline: true,
    linecolor: "#888",
    gridcolor: "#eaeaea",
    ticks: "outside",
    tickcolor: "#888",
  };
}
