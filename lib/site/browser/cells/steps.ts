/** A cell as the steps that it takes, each with the names that it declares, uses and changes. */
import type { AnyNode, ImportDeclaration } from "acorn";
import { isFunction, parseCell } from "../../../notebook/scope/analyze.js";
import { type Effect, EffectFinder, isFresh } from "./effects.js";
import { lackFor } from "./modules.js";

/** A top-level statement, or one name of an import or of a declaration. */
export interface Step {
  /** Two steps with the same text, which use the same values, give the same result. */
  text: string;
  declares: string[];
  /**
   * What it declares. A `constant` is an import or a primitive value, which holds no object of the notebook's. A
   * `function` is defined and not called. A `fresh` object is one that nothing else holds yet.
   */
  sort: "constant" | "function" | "fresh" | "other";
  uses: string[];
  /** Those of `uses` that its functions look up whenever they are called. */
  laterUses: string[];
  /** Those of `uses` that it asks the type of, so they may be missing. */
  tests: string[];
  effects: Effect[];
  /** The effects of calling its functions. */
  laterEffects: Effect[];
  /** What a page lacks for it. If it declares an import, only the steps that use the name need that. */
  lack?: string;
}

const NOTHING = { uses: [], laterUses: [], tests: [], effects: [], laterEffects: [] };

/** Throws a `SyntaxError` if the text is not JavaScript. Imports and functions come first, as they are hoisted. */
export function stepsOf(javascript: string): Step[] {
  const cell = parseCell(javascript);
  const { program, parents, variables } = cell;
  const finder = new EffectFinder(cell);
  const uses = new Set<AnyNode>(cell.uses);
  const pieces = program.body.flatMap((statement): AnyNode[] => {
    const node = ("declaration" in statement && statement.declaration) || statement;
    if (node.type === "VariableDeclaration") return node.declarations;
    return /^(Import|Export)/.test(node.type) ? [] : [node];
  });
  const inside = new Map(pieces.map((piece) => [piece, [piece]]));
  const pieceOf = new Map(pieces.map((piece) => [piece, piece]));
  for (const [node, parent] of parents) {
    const piece = pieceOf.get(parent);
    if (!piece) continue;
    pieceOf.set(node, piece);
    inside.get(piece)?.push(node);
  }

  const stepOf = (piece: AnyNode): Step => {
    const nodes = inside.get(piece) as AnyNode[];
    const declared = variables.filter(({ identifiers }) =>
      identifiers.some((id) => pieceOf.get(id as AnyNode) === piece),
    );
    const used = nodes.filter((node) => node.type === "Identifier").filter((node) => uses.has(node));
    const namesOf = (all: { name: string }[]): string[] => [...new Set(all.map(({ name }) => name))];
    const found = nodes.map((node) => finder.effectsOf(node));
    const loaded = nodes.flatMap((node) =>
      node.type === "ImportExpression" && node.source.type === "Literal" ? String(node.source.value) : [],
    );
    // A `var` may leave its name with the value that an earlier cell gave it.
    const kept = declared.filter(({ defs }) => defs[0].type === "Variable" && defs[0].parent.kind === "var");
    const holder = parents.get(piece);
    return {
      text: `${holder?.type === "VariableDeclaration" ? holder.kind : ""} ${javascript.slice(piece.start, piece.end)}`,
      declares: namesOf(declared),
      sort: sortOf(piece),
      uses: namesOf([...used, ...kept]),
      laterUses: namesOf(used.filter((node) => finder.ownerOf(node))),
      tests: namesOf(used.filter((node) => (parents.get(node) as { operator?: string }).operator === "typeof")),
      effects: found.flatMap(({ effects, isLater }) => (isLater ? [] : effects)),
      laterEffects: found.flatMap(({ effects, isLater }) => (isLater ? effects : [])),
      lack: loaded.map((module) => lackFor(module)).find(Boolean),
    };
  };
  const isHoisted = ({ type }: AnyNode): boolean => type === "FunctionDeclaration";
  return [
    ...program.body.flatMap((node) => (node.type === "ImportDeclaration" ? importSteps(node, javascript) : [])),
    ...[...pieces.filter(isHoisted), ...pieces.filter((piece) => !isHoisted(piece))].map(stepOf),
  ];
}

function importSteps({ specifiers, source, start }: ImportDeclaration, javascript: string): Step[] {
  const module = String(source.value);
  // Empty braces are what is left of an import of types. With none, the module is imported for what it does.
  if (!javascript.slice(start, source.start).includes("from"))
    return [{ ...NOTHING, text: `import ${module}`, declares: [], sort: "other", lack: lackFor(module) }];
  return specifiers.map((each) => {
    const imported = each.type === "ImportSpecifier" ? each.imported : undefined;
    const name = imported?.type === "Identifier" ? imported.name : String(imported?.value ?? each.type);
    const text = `import ${name} from ${module}`;
    return { ...NOTHING, text, declares: [each.local.name], sort: "constant", lack: lackFor(module, name) };
  });
}

function sortOf(piece: AnyNode): Step["sort"] {
  if (piece.type === "FunctionDeclaration") return "function";
  if (piece.type !== "VariableDeclarator" || piece.id.type !== "Identifier") return "other";
  const { init } = piece;
  if (!init || /^(Unary|Binary|Update)Expression$|^TemplateLiteral$/.test(init.type)) return "constant";
  if (init.type === "Literal" && !init.regex) return "constant";
  return isFunction(init) ? "function" : isFresh(init) ? "fresh" : "other";
}
