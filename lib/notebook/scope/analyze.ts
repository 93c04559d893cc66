/** Finds the names that a cell declares at its top level, and every place where it uses a top-level name. */
import { type AnyNode, type Identifier, Parser, type Program } from "acorn";
import { analyze, type Reference, type Variable } from "eslint-scope";

/** What ties a cell to the others. */
export interface CellNames {
  /** The top-level names that it declares or imports, with each `var` in a block. */
  declares: string[];
  /** The names from outside the cell that it or its functions use. Globals such as `Math` are among them. */
  reads: string[];
  /** Those of `reads` to which it or its functions assign. */
  assigns: string[];
  /** The modules that it imports, with those of each `import("...")` whose name is written out. */
  imports: string[];
  /** Whether it has `await` at the top level. */
  isAsync: boolean;
}

export interface ParsedCell extends CellNames {
  program: Program;
  /** Every node, with the one that holds it. Outer nodes come first. */
  parents: Map<AnyNode, AnyNode>;
  variables: Variable[];
  /** The uses of top-level and outside names, without the declarations themselves. */
  uses: Identifier[];
}

/** `export { name }` may name something from an earlier cell. */
const CellParser = Parser.extend(
  (Base) =>
    class extends Base {
      checkLocalExport(): void {}
    },
);

/** Throws a `SyntaxError` with `pos`, and a `loc` of `line` (from 1) and `column`, if the cell is not JavaScript. */
export function analyzeCell(javascript: string): CellNames {
  const { declares, reads, assigns, imports, isAsync } = parseCell(javascript);
  return { declares, reads, assigns, imports, isAsync };
}

export function parseCell(javascript: string): ParsedCell {
  const program = CellParser.parse(javascript, { ecmaVersion: "latest", sourceType: "module", ranges: true });
  const parents = parentsIn(program);
  const options = { ecmaVersion: 2022, sourceType: "module", ignoreEval: true } as const;
  const [, top] = analyze(program as Parameters<typeof analyze>[0], options).scopes;

  const nodeOf = (reference: Reference): Identifier => reference.identifier as unknown as Identifier;
  const own = top.variables.flatMap(({ references }) => references.filter(({ init }) => !init));
  const namesOf = (references: Reference[]): string[] => [...new Set(references.map((each) => nodeOf(each).name))];
  const nodes = [...parents.keys()];
  const sources = nodes.map((node) => ("source" in node && node.source?.type === "Literal" ? node.source.value : null));
  const awaits = nodes.filter((node) => node.type === "AwaitExpression" || ("await" in node && node.await));
  return {
    program,
    parents,
    variables: top.variables,
    uses: [...new Set([...own, ...top.through].map(nodeOf))],
    declares: top.variables.map(({ name }) => name),
    reads: namesOf(top.through),
    assigns: namesOf(top.through.filter((reference) => reference.isWrite())),
    imports: [...new Set(sources.filter((source) => typeof source === "string"))],
    isAsync: awaits.some((node) => !ancestorsOf(node, parents).some(isFunction)),
  };
}

/** From the nearest outwards. */
export function ancestorsOf(node: AnyNode, parents: ParsedCell["parents"]): AnyNode[] {
  const ancestors: AnyNode[] = [];
  for (let above = parents.get(node); above; above = parents.get(above)) ancestors.push(above);
  return ancestors;
}

export function isFunction({ type }: AnyNode): boolean {
  return type.includes("Function");
}

function parentsIn(program: Program): ParsedCell["parents"] {
  const parents: ParsedCell["parents"] = new Map();
  const pending: AnyNode[] = [program];
  for (const node of pending) {
    for (const child of Object.values(node).flat()) {
      if (typeof child?.type !== "string" || parents.has(child)) continue;
      parents.set(child, node);
      pending.push(child);
    }
  }
  return parents;
}
