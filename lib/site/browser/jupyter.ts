/**
 * Draws figures in JupyterLab and the Notebook, with no extension. Jupyter serves this script from the kernel's folder,
 * beside plotly.js and the sliders' worker. A custom element does the work, since JupyterLab takes outputs out of the
 * page and puts them back as the reader scrolls.
 */
import type * as PlotlyModule from "plotly.js-dist";
import { CHART_TAG, type ChartSpec, type PlotlyChart } from "../../display/figure-formats.js";
import { slidersHtml } from "../pages/exhibits.js";
import { isDark, themed } from "./jupyter-theme.js";
import { driveSliders } from "./sliders.js";

type Plotly = typeof PlotlyModule;

interface JupyterPage {
  /** Figures stored by release 0.1 load plotly.js through this promise too. */
  ruinlabPlotly?: Promise<Plotly>;
  Plotly: Plotly;
  requirejs?: (urls: string[], loaded: (plotly?: Plotly) => void, failed: (error: Error) => void) => void;
}

const STYLE = `
${CHART_TAG} { display: block; }
.ruinlab-figure:has(> ${CHART_TAG}) { display: block; margin: 0 0 1em; }
${CHART_TAG} .sliders { display: flex; flex-wrap: wrap; gap: 0.5em 1.5em; align-items: center; margin: 0 0 0.3em;
  padding: 0.6em 1em; border-radius: 4px; background: rgb(128 128 128 / 0.12); }
${CHART_TAG} .sliders div { flex: 1 1 11em; }
${CHART_TAG} .sliders input { display: block; width: 100%; margin: 0.3em 0 0; accent-color: var(--jp-brand-color1, auto); }
${CHART_TAG} .sliders button { padding: 0.3em 0.8em; border: 1px solid rgb(128 128 128 / 0.5); border-radius: 3px;
  background: none; color: inherit; font: inherit; cursor: pointer; }
${CHART_TAG} .value { float: right; font-weight: 600; font-variant-numeric: tabular-nums; }
${CHART_TAG} .chart { contain: inline-size; }
${CHART_TAG} p.reading { margin: 0.3em 0; font-variant-numeric: tabular-nums; }
${CHART_TAG}[aria-busy="true"] .chart { opacity: 0.45; transition: opacity 0.3s 0.3s; }
${CHART_TAG}.refused .chart { opacity: 0.15; }
${CHART_TAG}.refused .reading { color: var(--jp-error-color1, #c00); }`;

/** In pixels, Plotly's own default. */
const DEFAULT_HEIGHT = 450;

const page = window as unknown as JupyterPage;
const folder = (document.currentScript as HTMLScriptElement).src;
let worker: Promise<unknown> | undefined;
let formCount = 0;

function loadScript(name: string): Promise<unknown> {
  return new Promise((onload, onerror) =>
    document.head.append(
      Object.assign(document.createElement("script"), { src: new URL(name, folder), onload, onerror }),
    ),
  );
}

function loadPlotly(): Promise<Plotly> {
  page.ruinlabPlotly ??= new Promise((resolve, reject) => {
    // The classic Notebook has RequireJS, which claims any script that announces itself as a module.
    if (page.requirejs)
      page.requirejs([new URL("plotly.js", folder).href], (own) => resolve(own ?? page.Plotly), reject);
    else loadScript("plotly.js").then(() => resolve(page.Plotly), reject);
  });
  return page.ruinlabPlotly;
}

class Chart extends HTMLElement {
  /** Draws the chart again, in the present theme. */
  redraw: (() => void) | undefined;
  private shown: AbortController | undefined;

  connectedCallback(): void {
    if (this.shown) return;
    this.shown = new AbortController();
    this.start(this.shown.signal).catch(() => {
      page.ruinlabPlotly = undefined;
      worker = undefined;
      this.textContent = 'This figure could not be drawn. Run "npx ruinlab kernel install", and reload the page.';
    });
  }

  /** A cell that is only being moved is back in the page before the timer fires. */
  disconnectedCallback(): void {
    setTimeout(() => {
      if (this.isConnected) return;
      this.shown?.abort();
      this.shown = undefined;
    });
  }

  private async start(signal: AbortSignal): Promise<void> {
    const { live, ...first }: ChartSpec = JSON.parse(this.dataset.spec as string);
    const moved = Array.from(this.querySelectorAll<HTMLInputElement>("input[data-moved]"), ({ name, value }) => ({
      name,
      value,
    }));
    const place = Object.assign(document.createElement("div"), { className: "chart" });
    // The room is kept from the start, so that the notebook does not jump.
    place.style.height = `${Number(first.layout?.height) || DEFAULT_HEIGHT}px`;
    this.replaceChildren(place);
    if (live) worker ??= loadScript("live.js");
    const [plotly] = await Promise.all([loadPlotly(), live && worker]);
    if (signal.aborted) return;

    let chart: PlotlyChart = first;
    const draw = async (next?: PlotlyChart): Promise<unknown> => {
      chart = { ...chart, ...next };
      if (signal.aborted || place.offsetWidth === 0) return;
      const { data, layout, config } = themed(chart, isDark());
      // A zoom outlasts a change of theme or of width, but not a move of a slider.
      const uirevision = JSON.stringify(Array.from(this.querySelectorAll("input"), ({ value }) => value));
      const sized = { width: place.offsetWidth, uirevision, ...layout };
      return plotly.react(place, data, sized, { ...config, responsive: false });
    };
    // This also draws the chart for the first time, as soon as it has a width.
    const sizes = new ResizeObserver(() => requestAnimationFrame(() => draw()));
    sizes.observe(place);
    // JupyterLab hides the page while it changes theme. Observing afresh waits until the chart has a width again.
    this.redraw = () => {
      sizes.unobserve(place);
      sizes.observe(place);
    };
    signal.addEventListener("abort", () => {
      this.redraw = undefined;
      sizes.disconnect();
      plotly.purge(place);
    });
    if (live) this.addSliders(live, draw, moved, signal);
  }

  private addSliders(
    live: NonNullable<ChartSpec["live"]>,
    draw: (chart: PlotlyChart) => Promise<unknown>,
    moved: { name: string; value: string }[],
    signal: AbortSignal,
  ): void {
    this.insertAdjacentHTML("afterbegin", slidersHtml(live, `${CHART_TAG}-${++formCount}`));
    this.append(
      Object.assign(document.createElement("p"), { className: "reading", role: "status", textContent: live.reading }),
    );
    const form = this.querySelector("form") as HTMLFormElement;
    const inputs = [...form.querySelectorAll("input")];
    // The notebook would otherwise take the arrow keys, and the focus with them.
    form.dataset.lmSuppressShortcuts = "true";
    form.addEventListener("keydown", (event) => event.stopPropagation());
    form.addEventListener("input", ({ target }) => (target as Element).toggleAttribute("data-moved", true));
    form.addEventListener("reset", () => {
      for (const input of inputs) input.removeAttribute("data-moved");
    });
    driveSliders(this, draw, signal);
    // A figure that comes back into the page has its sliders where they were left.
    for (const [i, input] of inputs.entries()) {
      input.name = String(i);
      const left = moved.find(({ name }) => name === input.name);
      if (left) Object.assign(input, left).dispatchEvent(new Event("input", { bubbles: true }));
    }
  }
}

if (!customElements.get(CHART_TAG)) {
  document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
  customElements.define(CHART_TAG, Chart);
  new MutationObserver(() => {
    for (const chart of document.querySelectorAll<Chart>(CHART_TAG)) chart.redraw?.();
  }).observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
}
