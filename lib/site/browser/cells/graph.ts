/**
 * How a notebook's cells depend on each other, found by following a run from top to bottom without running anything.
 * Each value gets a version, which stands for the code that made it and for the versions that this code used. A cell's
 * output is current as long as its own version is the one that it was shown for.
 */
import type { Effect } from "./effects.js";
import { NODE_GLOBALS } from "./modules.js";
import type { Step } from "./steps.js";

export interface GraphCell {
  id: string;
  source: string;
  steps: Step[];
  /** A build does not run it, so no other cell sees what it does. */
  isSkipped?: boolean;
  /** It is expected to throw, and then its names keep the values that they had. */
  mayThrow?: boolean;
  /** Counts its runs, if their results vary. */
  draw?: number;
}

/** What a slot holds. A slot is a name, or the value that one cell gave a name, or `GLOBALS`. */
export interface Content {
  version: number;
  /** The cell that last wrote it. */
  writer: string;
  /** The cells whose objects it may hold. Once such a cell runs again, those are no longer the ones that it names. */
  holds: Set<string>;
}

export interface CellNode {
  id: string;
  version: number;
  /** What each slot that it uses must hold before it runs. A name with nothing must not be declared. */
  expects: Map<string, Content | undefined>;
  writes: Map<string, Content>;
  /** The cells that it depends on, at any remove. */
  ancestors: Set<string>;
  /** It draws random numbers, or reads the clock or the network. */
  varies: boolean;
  /** What a page lacks to run it, and whether that is because of a cell that it depends on. */
  lack?: { what: string; isInherited: boolean };
}

export type Graph = Map<string, CellNode>;

/** The slot for everything that a cell can reach without a declaration, such as `globalThis.x` or `Math.random`. */
export const GLOBALS = "(globals)";

/** One declaration of a name. It lives on in whatever holds it, even once the name is declared again. */
interface Value {
  slot: string;
  cell: string;
  sort: Step["sort"];
  holds: Set<Value>;
  laterUses: Set<string>;
  laterEffects: Set<Effect>;
  tests?: string[];
  lack?: string;
}

/** Gives equal texts the same version. The graphs of one page share it, so that their versions can be compared. */
export type Versions = Map<string, number>;

export function graphOf(cells: GraphCell[], versions: Versions): Graph {
  const graph: Graph = new Map();
  let walk = new Walk(graph, versions);
  for (const cell of cells) {
    const before = cell.isSkipped ? walk.copy() : walk;
    graph.set(cell.id, walk.visit(cell));
    walk = before;
  }
  return graph;
}

class Walk {
  private state = {
    values: new Map<string, Value>(),
    contents: new Map<string, Content>(),
    globals: {
      slot: GLOBALS,
      cell: "",
      sort: "other",
      holds: new Set(),
      laterUses: new Set(),
      laterEffects: new Set(),
    } as Value,
  };

  constructor(
    private readonly graph: Graph,
    private readonly versions: Versions,
  ) {}

  copy(): Walk {
    const copy = new Walk(this.graph, this.versions);
    copy.state = structuredClone(this.state);
    return copy;
  }

  visit(cell: GraphCell): CellNode {
    const { id, steps, source } = cell;
    const node: CellNode = {
      id,
      version: 0,
      expects: new Map(),
      writes: new Map(),
      ancestors: new Set(),
      varies: false,
    };
    if (cell.mayThrow)
      this.reach(
        steps.flatMap(({ declares }) => declares),
        node,
      );
    // Which of its steps such a cell reaches depends on all of them.
    const versions: number[] = [];
    for (const step of steps)
      versions.push(this.take(step, cell, node, cell.mayThrow ? [source, ...this.expected(node), ...versions] : []));
    node.version = this.versionOf([source, ...versions]);
    for (const content of node.expects.values()) {
      const writer = content && this.graph.get(content.writer);
      if (!writer || node.ancestors.has(writer.id)) continue;
      for (const each of [writer.id, ...writer.ancestors]) node.ancestors.add(each);
      if (writer.lack) node.lack ??= { what: writer.lack.what, isInherited: true };
    }
    return node;
  }

  private expected({ expects }: CellNode): unknown[] {
    return Array.from(expects.values(), (content) => content?.version);
  }

  /** Follows one step, and returns its version. */
  private take(step: Step, cell: GraphCell, node: CellNode, context: unknown[]): number {
    const { values, contents, globals } = this.state;
    const isDefinition = step.sort === "function";
    const { found, slots } = this.reach(isDefinition ? [] : step.uses, node);
    const effects = isDefinition
      ? []
      : [...step.effects, ...step.laterEffects, ...[...found].flatMap((value) => [...value.laterEffects])];
    const varies = effects.some(({ kind }) => kind === "varies");
    node.varies ||= varies;
    const isImport = step.sort === "constant" && step.text.startsWith("import ");
    const tested = new Set([step, ...found].flatMap(({ tests = [] }) => tests));
    const needsNode = slots.some((name) => NODE_GLOBALS.includes(name) && !values.has(name) && !tested.has(name));
    const inReach = step.lack ?? [...found].find((value) => value.lack)?.lack ?? (needsNode ? "Node" : undefined);
    const lack = isImport || isDefinition ? undefined : inReach;
    if (lack) node.lack ??= { what: lack, isInherited: false };

    const used = slots.map((slot) => contents.get(slot)?.version);
    const version = this.versionOf([step.text, !isImport && cell.id, varies && cell.draw, ...used, ...context]);
    const objects = [...found].filter((value) => value.sort !== "constant" && value !== globals);
    const write = (slot: string, holds: Value[]): void => {
      const content = { version, writer: cell.id, holds: new Set(holds.map((value) => value.cell)) };
      contents.set(slot, content);
      node.writes.set(slot, content);
    };
    for (const value of new Set(effects.flatMap((effect) => this.changedBy(effect, objects)))) {
      for (const each of objects) value.holds.add(each);
      for (const name of step.laterUses) value.laterUses.add(name);
      for (const effect of step.laterEffects) value.laterEffects.add(effect);
      write(value.slot, [...objects, value]);
    }
    for (const name of step.declares) {
      const slot = `${name} in ${cell.id}`;
      const isPlain = step.sort === "constant";
      values.set(name, {
        slot,
        cell: cell.id,
        sort: step.sort,
        holds: new Set(isPlain ? [] : objects),
        laterUses: new Set(isPlain ? [] : step.laterUses),
        laterEffects: new Set(isPlain ? [] : step.laterEffects),
        tests: step.tests,
        lack: step.lack,
      });
      for (const each of [name, slot]) write(each, isPlain ? [] : objects);
    }
    return version;
  }

  /** `objects` are all that the step can reach. */
  private changedBy(effect: Effect, objects: Value[]): Value[] {
    const isData = ({ sort }: Value): boolean => sort !== "function";
    if (!("name" in effect)) return effect.kind === "changes-any" ? objects.filter(isData) : [];
    const value = this.state.values.get(effect.name);
    // What is not declared, and what is imported, belongs to the whole worker.
    if (!value || (value.sort === "constant" && effect.kind !== "assigns")) return [this.state.globals];
    if (effect.kind === "assigns") value.sort = "other";
    if (effect.kind === "assigns" || (effect.kind === "changes" && value.sort !== "other")) return [value];
    const within = new Set([value]);
    for (const each of within) for (const held of each.holds) within.add(held);
    return [...within].filter((each) => each === value || isData(each));
  }

  /** The values that code with these names can reach, and their slots. The cell expects those that it did not write. */
  private reach(names: string[], node: CellNode): { found: Set<Value>; slots: string[] } {
    const { values, contents, globals } = this.state;
    const found = new Set([globals]);
    const slots = new Set<string>();
    const lookUp = (name: string): void => {
      slots.add(name);
      const value = values.get(name);
      if (value) found.add(value);
    };
    for (const name of names) lookUp(name);
    for (const value of found) {
      slots.add(value.slot);
      for (const held of value.holds) found.add(held);
      for (const name of value.laterUses) lookUp(name);
    }
    for (const slot of slots) if (!node.writes.has(slot)) node.expects.set(slot, contents.get(slot));
    return { found, slots: [...slots] };
  }

  private versionOf(parts: unknown[]): number {
    const key = JSON.stringify(parts);
    if (!this.versions.has(key)) this.versions.set(key, this.versions.size);
    return this.versions.get(key) as number;
  }
}
