/** Chooses the cells to run, so that each sees what it would in a run from the top, and few others run for it. */
import { type CellNode, type Content, GLOBALS, type Graph } from "./graph.js";

/** What the worker's scope holds, by slot. A slot that is missing holds nothing that can be relied on. */
export type Memory = Map<string, Content>;

/** No value has this version. */
const SPOILT = -1;

/** Notes that the cell has run. If it did not finish, nothing that it writes can be relied on. */
export function remember(memory: Memory, node: CellNode, hasFinished: boolean): void {
  const spoil = (slot: string, content: Content): unknown => memory.set(slot, { ...content, version: SPOILT });
  for (const [slot, content] of memory) if (content.holds.has(node.id)) spoil(slot, content);
  for (const name of namesToForget(node)) memory.delete(name);
  for (const [slot, content] of node.writes) {
    if (hasFinished) memory.set(slot, content);
    else spoil(slot, content);
  }
}

/** The names that no earlier cell declares. The scope may have them from a later cell, or from before an edit. */
export function namesToForget({ expects }: CellNode): string[] {
  return [...expects].flatMap(([slot, content]) => (content || slot === GLOBALS ? [] : slot));
}

/**
 * The `targets` and the cells that have to run for them, in the notebook's order. `isFresh` says that they need a new
 * worker, since a change to a global cannot be undone.
 */
export function plan(graph: Graph, targets: Iterable<string>, memory: Memory): { order: CellNode[]; isFresh: boolean } {
  const chosen = new Set(targets);
  for (;;) {
    // The trial below would find these too, but only one link of a chain in each round.
    for (const id of chosen) {
      for (const [slot, wanted] of (graph.get(id) as CellNode).expects)
        if (wanted && memory.get(slot)?.version !== wanted.version) chosen.add(wanted.writer);
    }
    const order = [...graph.values()].filter(({ id }) => chosen.has(id));
    const trial = new Map(memory);
    const count = chosen.size;
    for (const node of order) {
      for (const [slot, wanted] of node.expects) {
        const held = trial.get(slot);
        if (held?.version === wanted?.version) continue;
        if (slot === GLOBALS && memory.has(slot)) return { ...plan(graph, targets, new Map()), isFresh: true };
        if (wanted) chosen.add(wanted.writer);
      }
      remember(trial, node, true);
    }
    if (chosen.size === count) return { order, isFresh: false };
  }
}
