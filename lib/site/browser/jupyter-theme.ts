/** A chart in the colours of JupyterLab's theme. */
import type { PlotlyChart } from "../../display/figure-formats.js";

/** The largest value of red, green or blue. */
const FULL = 255;

/** A colour whose channels differ by no more than this is a grey or a pale tint. It is ink or paper, and not data. */
const MAX_GREY_SPREAD = 32;

/** On a dark theme, white becomes this level of grey, which is a little lighter than JupyterLab's background. */
const DARKEST = 32;

/** What Plotly uses on a dark theme where a chart names no colour. */
const DARK_AXIS = { gridcolor: "#333", linecolor: "#888", zerolinecolor: "#888" };
const DARK_DEFAULTS = { font: { color: "#ddd" }, xaxis: DARK_AXIS, yaxis: DARK_AXIS };

const CLEAR = "rgba(0, 0, 0, 0)";
const MODE_BAR = { bgcolor: CLEAR, color: "rgba(128, 128, 128, 0.6)", activecolor: "#888" };

const canvas = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;

export function isDark(): boolean {
  return document.body.dataset.jpThemeLight === "false";
}

/** A copy, since Plotly writes into what it is given. The notebook's own background shows through it. */
export function themed(chart: PlotlyChart, dark: boolean): PlotlyChart {
  const { data, layout, config }: PlotlyChart = JSON.parse(JSON.stringify(chart), (key, value) =>
    dark && key.endsWith("color") && typeof value === "string" ? forDarkTheme(value) : value,
  );
  const defaults = { paper_bgcolor: CLEAR, plot_bgcolor: CLEAR, modebar: MODE_BAR };
  return { data, layout: { ...defaults, template: { layout: dark ? DARK_DEFAULTS : {} }, ...layout }, config };
}

/** Greys swap light for dark. Other colours stay, so that a caption that speaks of the blue curve is still right. */
function forDarkTheme(colour: string): string {
  // A canvas gives any CSS colour back as #rrggbb, or as rgba() if it is translucent.
  canvas.fillStyle = "red";
  canvas.fillStyle = colour;
  const spelled = String(canvas.fillStyle);
  const [red, green, blue, alpha = 1] = spelled.startsWith("#")
    ? Array.from(spelled.matchAll(/\w\w/g), ([digits]) => Number.parseInt(digits, 16))
    : Array.from(spelled.matchAll(/[\d.]+/g), Number);
  const max = Math.max(red, green, blue);
  const min = Math.min(red, green, blue);
  if (!(max - min <= MAX_GREY_SPREAD)) return colour;
  const level = (max + min) / 2;
  const shift = FULL - (level * (FULL - DARKEST)) / FULL - level;
  return `rgba(${[red, green, blue].map((channel) => Math.round(channel + shift)).join(", ")}, ${alpha})`;
}
