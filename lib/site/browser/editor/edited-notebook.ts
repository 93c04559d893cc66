/** The notebook behind a page, with the reader's edits, and how its cells depend on each other now. */
import { isParametersNote } from "../../../notebook/tags.js";
import { type CellNode, type Graph, graphOf, type Versions } from "../cells/graph.js";
import { PageCell, type StoredCell } from "./cell.js";

/** Edits, as the browser keeps them between visits. An added cell has the id of the cell that it comes `after`. */
export type Draft = { id: string; source: string; after?: string }[];

export class EditedNotebook {
  /** The code cells, in order. */
  readonly cells: PageCell[];
  private latest: Graph | undefined;
  private readonly versions: Versions = new Map();
  private added = 0;
  private readonly built: Graph;
  private readonly file: { cells: StoredCell[] };

  constructor(json: string) {
    this.file = JSON.parse(json);
    const code = this.file.cells.filter(({ cell_type }) => cell_type === "code");
    this.cells = code.map((stored) => new PageCell(stored, stored.source.join("")));
    this.built = this.graph;
    for (const cell of this.cells) this.showBuilt(cell);
  }

  /** Call it after any change to the cells. */
  update(): void {
    this.latest = undefined;
  }

  private get graph(): Graph {
    this.latest ??= graphOf(
      this.cells.map(({ code }) => code),
      this.versions,
    );
    return this.latest;
  }

  nodeOf({ id }: PageCell): CellNode {
    return this.graph.get(id) as CellNode;
  }

  cellWith(id: string | undefined): PageCell | undefined {
    return this.cells.find((cell) => cell.id === id);
  }

  /** Notes that the cell shows the outputs of the build. */
  showBuilt(cell: PageCell): void {
    const { version, ancestors } = this.built.get(cell.id) as CellNode;
    cell.shown = { version, source: cell.original, ancestors };
    cell.setback = undefined;
  }

  isStale(cell: PageCell): boolean {
    return cell.shown.version !== this.nodeOf(cell).version;
  }

  /** Whether the cell's comparisons with printed values still mean something. */
  mayCompare(node: CellNode): boolean {
    return !this.differs(node) && !this.file.cells.some(isParametersNote);
  }

  /** Whether an edit bears on the cell. A cell that the reader added differs only if one that it needs does. */
  differs({ id, version, ancestors }: CellNode): boolean {
    const built = this.built.get(id);
    return built
      ? built.version !== version
      : [...ancestors].some((each) => this.built.has(each) && this.differs(this.graph.get(each) as CellNode));
  }

  /** Puts an empty cell straight after another. */
  insertAfter(above: PageCell): PageCell {
    // No id is used twice, since the worker may still hold the values of a cell that was removed.
    let id = `added-${++this.added}`;
    while (this.file.cells.some((cell) => cell.id === id)) id = `added-${++this.added}`;
    const stored = { cell_type: "code", execution_count: null, id, metadata: {}, outputs: [], source: [] };
    const cell = new PageCell(stored);
    this.cells.splice(this.cells.indexOf(above) + 1, 0, cell);
    this.file.cells.splice(this.file.cells.indexOf(above.stored) + 1, 0, stored);
    this.update();
    cell.shown.version = this.nodeOf(cell).version;
    return cell;
  }

  remove(cell: PageCell): void {
    this.cells.splice(this.cells.indexOf(cell), 1);
    this.file.cells.splice(this.file.cells.indexOf(cell.stored), 1);
    this.update();
  }

  /** The names that `cell` can use, each with the text of its declaration. */
  declaredFor(cell: PageCell): Map<string, string> {
    const above = this.cells.slice(0, this.cells.indexOf(cell)).filter(({ code }) => !code.isSkipped);
    const steps = [...above, cell].flatMap(({ code }) => code.steps);
    return new Map(steps.flatMap(({ declares, text }) => declares.map((name) => [name, text.replace(/^ |\0$/g, "")])));
  }

  draft(): Draft {
    return this.cells.flatMap(({ id, code: { source }, original, isEdited }, i) =>
      isEdited ? { id, source, after: original === undefined ? this.cells[i - 1].id : undefined } : [],
    );
  }

  /** The notebook's file, with no outputs. */
  toJson(): string {
    const cells = this.file.cells.map((stored) => {
      const source = this.cellWith(stored.id)?.code.source;
      return source === undefined ? stored : { ...stored, source: source.match(/[^\n]*\n|[^\n]+/g) ?? [] };
    });
    return `${JSON.stringify({ ...this.file, cells }, null, 1)}\n`;
  }
}
