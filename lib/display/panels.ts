/** Several figures as one, stacked, under one caption and one legend. */
import type { Data, Layout, ScatterData } from "plotly.js-dist";
import { broken } from "../checks/check.js";
import { COLOURS, type Figure, literal } from "./figure.js";

/** In pixels: a panel's plot, and the room below it for its axis and for the next one's heading. */
const PLOT = 190;
const GAP = 95;

/** Each figure's title heads its panel. Series of the same name share a colour. */
export function panels(title: string, figures: readonly Figure[]): Figure {
  if (typeof title !== "string") throw broken("the figure's title", title, "a text");
  if (!(Array.isArray(figures) && figures.length > 0 && figures.every((each) => each?.kind === "figure"))) {
    throw broken("the panels", figures, "a list of figures");
  }
  const span = figures.length * (PLOT + GAP) - GAP;
  const names: unknown[] = [];
  const data: Data[] = [];
  const layout: Partial<Layout> = { ...figures[0].layout, height: span + 130, showlegend: true, annotations: [] };
  layout.legend = { ...layout.legend, y: 1 + 30 / span };
  figures.forEach((panel: Figure, i) => {
    const [x, y] = ["x", "y"].map((axis) => axis + (i > 0 ? i + 1 : ""));
    const top = 1 - (i * (PLOT + GAP)) / span;
    Object.assign(layout, {
      [x.replace("x", "xaxis")]: { ...panel.layout.xaxis, anchor: y },
      [y.replace("y", "yaxis")]: { ...panel.layout.yaxis, anchor: x, domain: [Math.max(top - PLOT / span, 0), top] },
    });
    const text = `<b>(${String.fromCharCode(97 + i)})</b> ${literal(panel.title)}`;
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
