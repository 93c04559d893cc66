/** A figure as the outputs that notebook front ends and the site can draw, all without a network. */
import type * as Plotly from "plotly.js-dist";
import { type Figure, TOP_MARGIN } from "./figure.js";
import { KERNEL_NAME, type Output, PLOTLY_TYPE } from "./output.js";
import { escapeHtml, escapePlotly } from "./text.js";

export interface PlotlyChart {
  data: Plotly.Data[];
  layout?: Partial<Plotly.Layout>;
  config?: Partial<Plotly.Config>;
}

export const PLOTLY_CONFIG = { responsive: true, displaylogo: false, showSendToCloud: false } as PlotlyChart["config"];

/** In pixels, the room above a plot for both its legend and its caption. */
const TOP_MARGIN_WITH_CAPTION = 80;

export function figureOutput({ title, data, layout, live }: Figure): Output {
  const chart: PlotlyChart = { data, layout, config: PLOTLY_CONFIG };
  const script = `(${loadInJupyter})(${JSON.stringify(KERNEL_NAME)}, ${drawCharts})`;
  const waiting = "To draw this figure, run or trust the notebook, with the ruinlab kernel installed.";
  const starts = live?.sliders.map(({ label, value }) => `${label} = ${value}`).join(", ");
  const sliders = live ? ` Drawn for ${starts}. The page that "ruinlab build" makes has sliders for these.` : "";
  // A front end that draws the Plotly type shows none of our HTML, so there the caption goes inside the chart.
  const heading = { text: escapePlotly(title), x: 0, y: 0.99, font: { size: 13 } };
  const titled = { title: heading, ...layout, margin: { ...layout.margin, t: TOP_MARGIN_WITH_CAPTION } };
  return {
    data: {
      [PLOTLY_TYPE]: { ...chart, layout: titled },
      "text/html": `${chartHtml(chart, `${title}${sliders}`, waiting)}\n<script>${script}</script>`,
      "text/plain": `[Figure] ${title}`,
    },
    metadata: { ruinlab: { caption: title, live } },
  };
}

/** The chart of a figure's Plotly output, without the caption that `figureOutput` put inside it. */
export function withoutCaption(chart: PlotlyChart, caption: string): PlotlyChart {
  const { title, ...layout } = chart.layout ?? {};
  return title?.text === escapePlotly(caption)
    ? { ...chart, layout: { ...layout, margin: { ...layout.margin, t: TOP_MARGIN } } }
    : chart;
}

/** A place for `drawCharts` to draw in, which shows the text `waiting` until then. */
function chartHtml(chart: PlotlyChart, caption: string, waiting: string): string {
  return [
    '<figure class="ruinlab-figure tex2jax_ignore mathjax_ignore">',
    `<div data-chart="${escapeHtml(JSON.stringify(chart))}">${waiting}</div>`,
    caption && `<figcaption>${escapeHtml(caption)}</figcaption>`,
    "</figure>",
  ].join("");
}

/** Runs in the browser, from its source text, so it may use nothing from outside itself. */
function drawCharts(plotly: typeof Plotly): void {
  for (const element of document.querySelectorAll<HTMLElement>("[data-chart]")) {
    const chart: PlotlyChart = JSON.parse(element.dataset.chart as string);
    element.removeAttribute("data-chart");
    element.textContent = "";
    void plotly.newPlot(element, chart.data, chart.layout, chart.config);
  }
}

interface JupyterPage {
  ruinlabPlotly?: Promise<typeof Plotly>;
  Plotly: typeof Plotly;
  requirejs?: (urls: string[], loaded: (plotly?: typeof Plotly) => void, failed: (error: Error) => void) => void;
}

/**
 * This too runs in the browser from its source text. It fetches plotly.js once, from the kernelspec folder that Jupyter
 * serves.
 */
function loadInJupyter(kernel: string, draw: typeof drawCharts): void {
  const page = window as unknown as JupyterPage;
  const settings = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const url = `${settings.baseUrl ?? decodeURIComponent(document.body.dataset.baseUrl ?? "/")}kernelspecs/${kernel}/plotly.js`;
  page.ruinlabPlotly ??= new Promise((resolve, reject) => {
    // The classic Notebook has RequireJS, which claims any script that announces itself as a module.
    if (page.requirejs) return page.requirejs([url], (plotly) => resolve(plotly ?? page.Plotly), reject);
    const onload = (): void => resolve(page.Plotly);
    document.head.append(Object.assign(document.createElement("script"), { src: url, onload, onerror: reject }));
  });
  page.ruinlabPlotly.then(draw, () => {
    page.ruinlabPlotly = undefined;
  });
}
