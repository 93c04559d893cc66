/**
 * Turns a cell into a function that runs against the shared scope. Each use of a top-level name `x` becomes
 * `x__cell.value`. Declarations stay as they are written, so that patterns and the names of functions work as usual, and
 * each one is followed by code that hands its values to the scope. Every line keeps its number.
 */
import type { AnyNode, Identifier, ImportDeclaration, Program, VariableDeclaration } from "acorn";
import { ancestorsOf, type CellNames, isFunction, type ParsedCell, parseCell } from "./analyze.js";
import { blank, type Edit, EditedText } from "./edits.js";
import { waitEdits } from "./waits.js";

export interface CompiledCell extends CellNames {
  /** A JavaScript expression. `Scope.run` evaluates and calls it. */
  code: string;
  /** The modules of its import declarations, which are loaded before it runs, each with its offset in the cell. */
  modules: { specifier: string; offset: number }[];
  /** The offset in the cell's JavaScript of an offset in `code`, or nothing for the code that is put before the cell. */
  sourceOffset(offset: number): number | undefined;
}

/** Ends the names that the rewriting adds. A cell that holds it already gets a longer one. */
const MARK = "__cell";

/** An engine's message about rewritten code, in the words that it would have had for the cell's own. */
export function plainMessage(message: string): string {
  return message
    .replace(/\(0 ?, ([\p{ID_Continue}$]+?)__cell_*\.value\)/gu, "$1")
    .replace(/__cell_*\.(value|orUndefined)/g, "")
    .replace(
      /^Cannot assign to read only property 'value' of object '#<Binding__cell>'$/,
      "Assignment to constant variable.",
    )
    .replace(
      /^Cannot set property value of #<Binding__cell> which has only a getter$/,
      "Assignment to constant variable.",
    );
}

/**
 * Uses of a name for which `isFixed` holds are left as they are, unless the cell declares it. `locals` are the fields
 * of the object that the code takes first.
 */
export function rewriteCell(javascript: string, isFixed: (name: string) => boolean, locals: string[]): CompiledCell {
  const cell = parseCell(javascript);
  const { program, declares, reads, assigns, imports, isAsync } = cell;
  let mark = MARK;
  while (javascript.includes(mark)) mark += "_";
  const shared = new Set([...declares, ...reads.filter((name) => !isFixed(name))]);
  const declarations = program.body.filter((node) => node.type === "ImportDeclaration");

  const opening = [
    `(function ({ ${locals.join(", ")} }) { return ${isAsync ? "async " : ""}function (${mark}) { "use strict";`,
    ...Array.from(shared, (name) => `const ${name}${mark} = ${mark}.binding("${name}");`),
    ...declarations.map((node, index) => importCode(node, index, mark)),
    ...hoistingCode(cell, mark),
  ].join(" ");
  const edited = new EditedText(javascript, [
    { start: 0, text: opening },
    ...(javascript.startsWith("#!") ? [{ start: 0, end: 2, text: "//" }] : []),
    // Insertions at one offset keep this order: the end of one statement comes before the start of the next.
    ...waitEdits(cell, mark),
    ...declarationEdits(cell, mark),
    ...statementEdits(javascript, program, mark),
    ...useEdits(cell, shared, mark),
    { start: javascript.length, text: "\n}; })" },
  ]);
  return {
    ...{ declares, reads, assigns, imports, isAsync },
    code: edited.text,
    modules: declarations.map(({ source, start }) => ({ specifier: String(source.value), offset: start })),
    sourceOffset: (offset) => (offset < opening.length ? undefined : edited.toOriginal(offset)),
  };
}

function importCode({ specifiers }: ImportDeclaration, index: number, mark: string): string {
  const bindings = specifiers.map((specifier) => {
    const binding = specifier.local.name + mark;
    if (specifier.type === "ImportNamespaceSpecifier") return `${mark}.constant(${binding}, module);`;
    const imported = specifier.type === "ImportSpecifier" ? specifier.imported : undefined;
    const key = JSON.stringify(imported?.type === "Identifier" ? imported.name : (imported?.value ?? "default"));
    return `${mark}.imported(${binding}, ${index}, ${key}, () => module[${key}]);`;
  });
  return `{ const module = ${mark}.modules[${index}]; ${bindings.join(" ")} }`;
}

/** Functions and `var` names exist from the start of their cell. A `var` keeps the value that it has. */
function hoistingCode({ variables, program }: ParsedCell, mark: string): string[] {
  const enums = new Set(program.body.flatMap((node, i) => enumName(node, program.body[i + 1]) ?? []));
  return variables.flatMap(({ name, defs: [definition] }) => {
    if (definition.type === "FunctionName") return `${mark}.variable(${name}${mark}, ${name});`;
    if (definition.type !== "Variable" || definition.parent.kind !== "var") return [];
    return enums.has(name) ? `${mark}.variable(${name}${mark});` : `${mark}.hoist(${name}${mark});`;
  });
}

/**
 * An enum or namespace arrives as `var E; (function (E) {...})(E || (E = {}));`. It starts empty, or else a cell that
 * is edited and run again would keep the members that were taken out.
 */
function enumName(statement: AnyNode, next: AnyNode | undefined): string | undefined {
  const node = withoutExport(statement);
  if (node.type !== "VariableDeclaration" || next?.type !== "ExpressionStatement") return undefined;
  const [{ id, init }] = node.declarations;
  const [argument] = next.expression.type === "CallExpression" ? next.expression.arguments : [];
  const target = argument?.type === "LogicalExpression" && argument.left.type === "Identifier" && argument.left.name;
  return !init && id.type === "Identifier" && id.name === target ? target : undefined;
}

function withoutExport(node: AnyNode): AnyNode {
  return ("declaration" in node && node.declaration) || node;
}

/** Hands each declared value to the scope as soon as it exists, so a cell that throws keeps what it had declared. */
function declarationEdits({ variables, parents }: ParsedCell, mark: string): Edit[] {
  const edits: Edit[] = [];
  const declarators = new Map<AnyNode, string[]>();
  for (const { name, defs } of variables) {
    for (const definition of defs) {
      const node = definition.node as unknown as AnyNode;
      if (definition.type === "Variable") declarators.set(node, [...(declarators.get(node) ?? []), name]);
      if (definition.type === "ClassName")
        edits.push({ start: node.end, text: `${mark}.variable(${name}${mark}, ${name});` });
    }
  }
  // Of two loops that end together, the inner one is closed first.
  for (const [node, names] of [...declarators].sort(([a], [b]) => b.start - a.start)) {
    const declaration = parents.get(node) as VariableDeclaration;
    const { kind } = declaration;
    const share = (name: string): string =>
      kind === "var"
        ? `${name}${mark}.value = ${name}`
        : `${mark}.${kind === "let" ? "variable" : "constant"}(${name}${mark}, ${name})`;
    const loop = parents.get(declaration);
    const next = kind !== "var" && declaration.declarations.find(({ start }) => start > node.start);
    const code = [...names.map(share), ...(next ? [`${mark}.offset = ${next.start}`] : [])].join(", ");
    if ((loop?.type === "ForInStatement" || loop?.type === "ForOfStatement") && loop.left === declaration)
      edits.push({ start: loop.body.start, text: `{ ${code}; ` }, { start: loop.body.end, text: " }" });
    else if (kind !== "var" || ("init" in node && node.init))
      edits.push({ start: node.end, text: `, {} = (${code}, 0)` });
  }
  return edits;
}

/** Takes out `import` and `export`, notes which statement is running, and returns the last expression. */
function statementEdits(javascript: string, program: Program, mark: string): Edit[] {
  const last = program.body.findLast((node) => !isModuleSyntax(node) && node.type !== "EmptyStatement");
  return program.body.flatMap((node): Edit[] => {
    const progress = { start: node.start, text: `;${mark}.offset = ${node.start};` };
    if (isModuleSyntax(node)) return [{ start: node.start, text: ";" }, blank(javascript, node.start, node.end)];
    if (node === last && node.type === "ExpressionStatement") {
      const end = javascript[node.end - 1] === ";" ? node.end - 1 : node.end;
      return [progress, { start: node.start, text: `${mark}.result = (0, ` }, { start: end, text: ")" }];
    }
    const inner = withoutExport(node);
    if (inner === node) return [progress];
    if (inner.type === "VariableDeclaration" || (inner.type.endsWith("Declaration") && "id" in inner && inner.id))
      return [progress, blank(javascript, node.start, inner.start)];
    // What is left is `export default` with a value that has no name.
    const keywords = javascript.indexOf("default", node.start) + "default".length;
    return [progress, blank(javascript, node.start, keywords), { start: keywords, text: " 0, " }];
  });
}

/** A statement that does nothing but import or export. */
function isModuleSyntax(node: AnyNode): boolean {
  return /^(Import|Export)/.test(node.type) && withoutExport(node) === node;
}

function useEdits(cell: ParsedCell, shared: Set<string>, mark: string): Edit[] {
  const { uses, parents, variables } = cell;
  const declared = new Set<unknown>(variables.flatMap(({ identifiers }) => identifiers));
  const edits = uses.flatMap((node): Edit[] => {
    const { name, start, end } = node;
    if (!shared.has(name) || declared.has(node)) return [];
    const ancestors = ancestorsOf(node, parents);
    const [parent, grandparent] = ancestors;
    if (parent.type === "ExportSpecifier" || isInOwnPattern(node, ancestors, cell)) return [];
    const value = `${name}${mark}.value`;
    const holder = parent.type === "AssignmentPattern" && parent.left === node ? grandparent : parent;
    if (holder.type === "Property" && holder.shorthand) return [{ start, end, text: `${name}: ${value}` }];
    if (parent.type === "UnaryExpression" && parent.operator === "typeof")
      return [{ start, end, text: `${name}${mark}.orUndefined` }];
    const isCalled =
      (parent.type === "CallExpression" && parent.callee === node) || parent.type === "TaggedTemplateExpression";
    if (!isCalled) return [{ start, end, text: value }];
    // The binding must not become `this`. A statement that starts with a bracket would continue the line above.
    const isFirst = ancestors.some((above) => above.type === "ExpressionStatement" && above.start === start);
    return [{ start, end, text: `${isFirst ? "0, " : ""}(0, ${value})` }];
  });
  for (const node of parents.keys()) {
    const { start } = node;
    if (node.type === "ImportExpression") edits.push({ start, end: start + "import".length, text: `${mark}.import` });
    if (node.type === "MetaProperty" && node.meta.name === "import")
      edits.push({ start, end: node.meta.end, text: mark });
  }
  return edits;
}

/** In `const { a, b = a } = x`, the second `a` is read before the scope has been given the first. */
function isInOwnPattern({ name, start }: Identifier, ancestors: AnyNode[], { variables }: ParsedCell): boolean {
  const holder = ancestors.find((node) => isFunction(node) || node.type === "VariableDeclarator");
  if (holder?.type !== "VariableDeclarator" || start >= holder.id.end) return false;
  const definitions = variables.find((variable) => variable.name === name)?.defs ?? [];
  return definitions.some(({ node, name: id }) => (node as unknown) === holder && (id.range?.[0] ?? 0) < start);
}
