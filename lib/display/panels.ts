/** Several figures as one, stacked, under one caption and one legend. */
import type { Data, Layout, ScatterData } from "plotly.js-dist";
import { broken } from "../checks/check.js";
import { COLOURS, type Figure } from "./figure.js";
import { escapePlotly, panelLabel } from "./text.js";

/** In pixels, the height of a panel's plot. Three panels then fit on a laptop's screen. */
const PLOT_HEIGHT = 190;

/** In pixels, the room between two plots, for the axis of one and the heading of the next. */
const GAP = 95;

/** In pixels, the room above and below all the plots, for the legend, the first heading and the last axis. */
const MARGINS = 130;

/** In pixels, how far the legend sits above the first plot, which clears that plot's heading. */
const LEGEND_LIFT = 30;

/**
 * Stacks figures under one caption and one legend. Each figure's title heads its panel, and series of the same name
 * share a colour.
 *
 * @example
 * const x = { label: "Initial capital", values: [0, 1, 2] };
 * const series = [{ name: "Ruin", values: [0.8, 0.6, 0.45] }];
 * const linear = figure({ title: "Linear", x, y: { label: "Probability" }, series });
 * const logarithmic = figure({ title: "Logarithmic", x, y: { label: "Probability", log: true }, series });
 * show(panels("One curve on two scales.", [linear, logarithmic]));
 */
export function panels(title: string, figures: readonly Figure[]): Figure {
  if (typeof title !== "string") throw broken("the figure's title", title, "a text");
  if (!(Array.isArray(figures) && figures.length > 0 && figures.every((each) => each?.kind === "figure"))) {
    throw broken("the panels", figures, "a list of figures");
  }
  const span = figures.length * (PLOT_HEIGHT + GAP) - GAP;
  const names: unknown[] = [];
  const data: Data[] = [];
  const layout: Partial<Layout> = { ...figures[0].layout, height: span + MARGINS, showlegend: true, annotations: [] };
  layout.legend = { ...layout.legend, y: 1 + LEGEND_LIFT / span };
  figures.forEach((panel: Figure, i) => {
    const [x, y] = ["x", "y"].map((axis) => axis + (i > 0 ? i + 1 : ""));
    const top = 1 - (i * (PLOT_HEIGHT + GAP)) / span;
    Object.assign(layout, {
      [x.replace("x", "xaxis")]: { ...panel.layout.xaxis, anchor: y },
      [y.replace("y", "yaxis")]: {
        ...panel.layout.yaxis,
        anchor: x,
        domain: [Math.max(top - PLOT_HEIGHT / span, 0), top],
      },
    });
    const text = `<b>${panelLabel(i)}</b> ${escapePlotly(panel.title)}`;
    layout.annotations?.push({
      text,
      xref: "paper",
      yref: "paper",
      x: 0,
      y: top,
      xanchor: "left",
      yanchor: "bottom",
      showarrow: false,
    });
    for (const trace of panel.data as ScatterData[]) {
      const showlegend = trace.showlegend !== false && !names.includes(trace.name);
      if (showlegend) names.push(trace.name);
      const color = COLOURS[names.indexOf(trace.name) % COLOURS.length];
      const look = COLOURS.includes(String(trace.line?.color)) && {
        line: { ...trace.line, color },
        marker: { ...trace.marker, color },
      };
      data.push({ ...trace, ...look, xaxis: x, yaxis: y, legendgroup: trace.name, showlegend } as Data);
    }
  });
  return { kind: "figure", title, data, layout };
}
