/** A cell's outputs in the page. They are turned into HTML by the code that the build uses, so they are as safe. */
import type { CellOutput } from "../../../notebook/document.js";
import { assetsFor } from "../../pages/article.js";
import { Exhibits } from "../../pages/exhibits.js";
import { Markup } from "../../pages/markup.js";
import { outputHtml } from "../../pages/outputs.js";
import type { PageTools } from "../editing.js";
import { element } from "../element.js";
import { makeFocusable } from "../reading.js";

/** The labels, such as "Table 2", of the figures and tables within these elements. */
function labelsIn(roots: Element[]): string[] {
  return roots.flatMap((root) =>
    Array.from(root.querySelectorAll("figcaption > .label"), (label) => String(label.textContent).slice(0, -1)),
  );
}

export class OutputBox {
  private static readonly all = new Set<OutputBox>();
  /** What the build drew. It is kept whole, for Reset. */
  private readonly built: Element[];
  private drawn: { html: string; node: Element; life: AbortController }[] = [];
  /** Counts the calls, so that one which waited for an asset does not draw over a later one. */
  private turn = 0;

  /** `stem` is the page's name. */
  constructor(
    readonly box: HTMLElement,
    private readonly stem: string,
    private readonly tools: PageTools,
  ) {
    this.built = [...box.children];
    OutputBox.all.add(this);
  }

  /** An output that is the same as before stays as it is, with its sliders and its zoom. */
  async draw(outputs: CellOutput[]): Promise<void> {
    const turn = ++this.turn;
    // The numbers of all other cells are taken, so this one gets its own back, and links to them keep working.
    const others = [...OutputBox.all].flatMap((other) => (other === this ? [] : [other.box, ...other.built]));
    const captions = outputs.flatMap((output) => ("data" in output && output.metadata.ruinlab?.caption) || []);
    const markup = new Markup();
    for (const each of document.querySelectorAll("main :is(figure, h1, h2, h3, h4)[id]"))
      if (!this.box.contains(each)) markup.anchor(each.id);
    const exhibits = new Exhibits(this.stem, captions, (wanted) => markup.anchor(wanted));
    exhibits.reserve(labelsIn(others));
    const pieces = outputs.map((output) => outputHtml(output, markup, exhibits));
    await Promise.all(assetsFor(pieces.join()).map(this.tools.loadAsset));
    if (turn !== this.turn) return;

    const before = this.drawn;
    this.drawn = pieces.map((html, i) =>
      before[i]?.html === html
        ? before[i]
        : { html, node: element("div", { className: "output", innerHTML: html }), life: new AbortController() },
    );
    for (const each of before) if (!this.drawn.includes(each)) each.life.abort();
    const nodes = this.drawn.map(({ node }) => node);
    for (const child of [...this.box.children]) if (!nodes.includes(child)) child.remove();
    for (const [i, node] of nodes.entries())
      if (this.box.children[i] !== node) this.box.insertBefore(node, this.box.children[i] ?? null);
    makeFocusable(this.box);
    await Promise.all(this.drawn.map(({ node, life }) => this.tools.drawFigures(node, life.signal)));
  }

  /** Brings back what the build drew. */
  reset(): void {
    this.turn++;
    for (const { life } of this.drawn.splice(0)) life.abort();
    if (this.built.length > 0 && this.box.contains(this.built[0])) return;
    this.box.replaceChildren(...this.built);
    this.tools.fitFigures(this.box);
  }

  destroy(): void {
    this.reset();
    OutputBox.all.delete(this);
  }
}
