/** Draws a page's figures, and saves them. */
import type * as PlotlyModule from "plotly.js-dist";
import type { PlotlyChart } from "../../display/figure-formats.js";
import { toCsv } from "../../display/table-formats.js";
import { escapeHtml, panelLabel } from "../../display/text.js";
import { save } from "./save.js";
import { driveSliders } from "./sliders.js";

declare const Plotly: typeof PlotlyModule;

/** In pixels. A saved figure has one width, whatever the window's is. */
const SVG_WIDTH = 800;

/** Draws the figures within `root` that wait for it. Aborting `signal` frees what they hold. */
export function drawFigures(root: ParentNode, signal?: AbortSignal): Promise<unknown> {
  const drawn = Array.from(root.querySelectorAll<HTMLElement>("figure:has(> [data-chart])"), (figure) => {
    const place = figure.querySelector("[data-chart]") as HTMLElement;
    let chart: PlotlyChart = JSON.parse(place.dataset.chart as string);
    const draw = (next: Omit<PlotlyChart, "config">): Promise<unknown> => {
      chart = { ...chart, ...next };
      // Plotly writes what it works out, such as the range of an axis, into what it is given.
      const { data, layout, config } = structuredClone(chart);
      return Plotly.react(place, data, layout, config);
    };
    place.removeAttribute("data-chart");
    driveSliders(figure, draw, signal);
    signal?.addEventListener("abort", () => Plotly.purge(place));
    figure.querySelector(".downloads")?.addEventListener("click", async ({ target }) => {
      const format = (target as HTMLElement).dataset.save;
      if (format)
        save(
          `${figure.dataset.name}.${format}`,
          format === "svg" ? await svgOf(place, chart) : `\ufeff${csvOf(chart)}`,
          format === "svg" ? "image/svg+xml" : "text/csv",
        );
    });
    return draw(chart);
  });
  return Promise.all(drawn);
}

/** Gives each figure within `root` the width that there is now. */
export function fitFigures(root: ParentNode): void {
  for (const place of root.querySelectorAll<HTMLElement>(".chart.js-plotly-plot"))
    if (place.offsetWidth > 0) void Plotly.relayout(place, { autosize: true });
}

/** Figures are resized when a folded one is opened, since it had no width until then, and when the page is printed. */
export function keepFiguresFitted(): void {
  addEventListener("toggle", ({ target }) => fitFigures(target as Element), true);
  matchMedia("print").addEventListener("change", () => fitFigures(document));
}

/** One row for each point of each named series. */
function csvOf({ data, layout }: PlotlyChart): string {
  const words = (label: unknown): string =>
    new DOMParser().parseFromString(String(label), "text/html").body.textContent ?? "";
  const points = (data as PlotlyModule.ScatterData[]).flatMap(({ name, x, y, hoverinfo, xaxis = "x" }, k) => {
    if (hoverinfo === "skip" || !Array.isArray(y)) return [];
    const panel = layout && "xaxis2" in layout ? `${panelLabel(Number(xaxis.slice(1) || 1) - 1)} ` : "";
    return y.map((value, i) => [panel + words(name ?? `series ${k + 1}`), Array.isArray(x) ? x[i] : i, value]);
  });
  const names = ["Series", words(layout?.xaxis?.title?.text || "x"), words(layout?.yaxis?.title?.text || "y")];
  const columns = names.map((name, i) => ({ name, values: points.map((point) => point[i] as string | number | null) }));
  return toCsv({ kind: "table", name: "", title: "", notes: [], columns });
}

/** The data go inside the picture too, so that they stay together. */
async function svgOf(place: HTMLElement, chart: PlotlyChart): Promise<string> {
  const address = await Plotly.toImage(place, { format: "svg", width: SVG_WIDTH, height: place.offsetHeight });
  const svg = decodeURIComponent(address.slice(address.indexOf(",") + 1));
  return svg.replace(/<svg[^>]*>/, (tag) => `${tag}<metadata>${escapeHtml(csvOf(chart))}</metadata>`);
}
