/** Figures and tables on a page: their numbers, their links and their downloads. */
import { PLOTLY_CONFIG, type PlotlyChart } from "../../display/figure-formats.js";
import type { Labels } from "../../display/output.js";
import { escapeHtml } from "../../display/text.js";
import { dataAddress, type Exhibit } from "./article.js";

type ExhibitKind = "Figure" | "Table";

/** A caption that starts with a number of its own, as a paper's figure does, keeps it. */
const OWN_NUMBER = /^((?:Figure|Table) \d+(?:\.\d+)*)[.:] /;

/**
 * In pixels, Plotly's own default. The page keeps this much room, so that the text does not jump when a chart is drawn.
 */
const DEFAULT_CHART_HEIGHT = 450;

export class Exhibits {
  readonly all: Exhibit[] = [];
  private readonly counts = { Figure: 0, Table: 0 };
  private readonly taken: Set<string | undefined>;
  private readonly prefix: string;

  /**
   * `stem` is the page's name. If it starts with a number, as `6-markov` does, exhibits with no number of their own are
   * called 6-1, 6-2 and so on. `anchor` makes an id unique.
   */
  constructor(
    private readonly stem: string,
    captions: string[],
    private readonly anchor: (wanted: string) => string,
  ) {
    this.taken = new Set(captions.map((caption) => OWN_NUMBER.exec(caption)?.[1]));
    this.prefix = /^\d+(\.\d+)*-/.exec(stem)?.[0] ?? "";
  }

  /** Keeps these labels, such as "Table 6-2", from being given out. */
  reserve(labels: string[]): void {
    for (const label of labels) this.taken.add(label);
  }

  figure(chart: PlotlyChart, { caption = "", live }: Labels): string {
    const { id, heading } = this.number("Figure", { caption });
    const drawn = escapeHtml(JSON.stringify({ ...chart, config: { ...chart.config, ...PLOTLY_CONFIG } }));
    const buttons = ["SVG", "CSV"].map(
      (format) => `<button type="button" data-save="${format.toLowerCase()}">${format}</button>`,
    );
    return `<figure class="ruinlab-figure" id="${id}" data-name="${escapeHtml(`${this.stem}-${id}`)}">
${live ? slidersHtml(live, id) : ""}<div class="chart" data-chart="${drawn}" style="min-height: ${Number(chart.layout?.height) || DEFAULT_CHART_HEIGHT}px"><noscript>This figure needs JavaScript.</noscript></div>
${live ? `<p class="reading" role="status">${escapeHtml(live.reading)}</p>` : ""}<p class="downloads scripted">Download ${buttons.join(" ")}</p>
${heading}</figure>`;
  }

  /** `html` is the sanitized table, and `formats` are its texts by MIME type. */
  table(
    html: string,
    { table: name, caption = "", matches, verdict }: Labels,
    formats: Record<string, unknown>,
  ): string {
    const { id, heading } = this.number("Table", { caption, matches, verdict });
    const links = [
      ["CSV", "text/csv", "csv"],
      ["LaTeX", "text/latex", "tex"],
    ].flatMap(([format, type, ending]) => {
      const file = escapeHtml(`${this.stem}-${name || id}.${ending}`);
      // A byte order mark tells Excel that the text is UTF-8.
      const mark = ending === "csv" && /\P{ASCII}/u.test(String(formats[type])) ? "\ufeff" : "";
      return type in formats
        ? `<a download="${file}" href="${dataAddress(type, mark + formats[type])}">${format}</a>`
        : [];
    });
    const inside = html
      .replace(/^<figure[^>]*>\s*(<figcaption>.*?<\/figcaption>)?|<\/figure>\s*$/gs, "")
      .replaceAll('<th scope="col"></th>', "<td></td>");
    return `<figure class="ruinlab-table" id="${id}">${heading}${inside}<p class="downloads">Download ${links.join(" ")}</p></figure>`;
  }

  private number(kind: ExhibitKind, exhibit: Omit<Exhibit, "id">): { id: string; heading: string } {
    const own = OWN_NUMBER.exec(exhibit.caption);
    let label = own?.[1];
    while (!label || (!own && this.taken.has(label))) label = `${kind} ${this.prefix}${++this.counts[kind]}`;
    const caption = exhibit.caption.slice(own?.[0].length);
    const id = this.anchor(label.toLowerCase().replace(" ", "-"));
    this.all.push({ ...exhibit, id, caption });
    return {
      id,
      heading: `<figcaption><a class="label" href="#${id}">${label}.</a> <span>${escapeHtml(caption)}</span></figcaption>`,
    };
  }
}

export function slidersHtml(live: NonNullable<Labels["live"]>, id: string): string {
  const controls = live.sliders.map(({ label, min, max, step, value }, i) => {
    const [low, high, stride, start] = [min, max, step, value].map(Number);
    const input = `<input type="range" id="${id}-slider-${i}" min="${low}" max="${high}" step="${stride}" value="${start}" autocomplete="off">`;
    return `<div><label for="${id}-slider-${i}">${escapeHtml(label)}</label> <span class="value">${start}</span>${input}</div>`;
  });
  return `<form class="sliders scripted" data-live="${escapeHtml(JSON.stringify(live))}">${controls.join("")}<button type="reset">Reset</button></form>\n`;
}
