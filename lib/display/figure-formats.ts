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

/** What a figure's element in Jupyter holds. */
export type ChartSpec = PlotlyChart & Pick<Figure, "live">;

/** The name of that element. */
export const CHART_TAG = "ruinlab-chart";

const WAITING = 'To draw this figure, open the notebook with "npx ruinlab lab", and run or trust it.';

export const PLOTLY_CONFIG = { responsive: true, displaylogo: false, showSendToCloud: false } as PlotlyChart["config"];

/** In pixels, the room above a plot for both its legend and its caption. */
const TOP_MARGIN_WITH_CAPTION = 80;

export function figureOutput({ title, data, layout, live }: Figure): Output {
  const chart: PlotlyChart = { data, layout, config: PLOTLY_CONFIG };
  // A front end that draws the Plotly type shows none of our HTML, so there the caption goes inside the chart.
  const heading = { text: escapePlotly(title), x: 0, y: 0.99, font: { size: 13 } };
  const titled = { title: heading, ...layout, margin: { ...layout.margin, t: TOP_MARGIN_WITH_CAPTION } };
  return {
    data: {
      [PLOTLY_TYPE]: { ...chart, layout: titled },
      "text/html": chartHtml({ ...chart, live }, title),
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

/** A place for lib/site/browser/jupyter.ts to draw in. In a notebook that is not trusted, only its words are left. */
function chartHtml(spec: ChartSpec, caption: string): string {
  return [
    '<figure class="ruinlab-figure tex2jax_ignore mathjax_ignore">',
    `<${CHART_TAG} data-spec="${escapeHtml(JSON.stringify(spec))}">${WAITING}</${CHART_TAG}>`,
    caption && `<figcaption>${escapeHtml(caption)}</figcaption>`,
    "</figure>",
    `<script>(${loadInJupyter})("${CHART_TAG}", "kernelspecs/${KERNEL_NAME}/figures.js")</script>`,
  ].join("");
}

/**
 * Runs in the browser from its source text, so it may use nothing from outside itself. It fetches the script that draws
 * figures, once, from the kernel's folder.
 */
function loadInJupyter(id: string, path: string): void {
  if (document.getElementById(id)) return;
  const settings = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const src = (settings.baseUrl ?? decodeURIComponent(document.body.dataset.baseUrl ?? "/")) + path;
  const script = Object.assign(document.createElement("script"), { id, src, onerror: () => script.remove() });
  document.head.append(script);
}
