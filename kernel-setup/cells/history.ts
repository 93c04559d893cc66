/**
 * What the type checker knows of the cells that have run: their text, one after another in a single file, followed by
 * the new cell. So a cell sees just the types, narrowed or still evolving, that it would see if all were one cell.
 * When a name is declared again, the earlier declaration and its uses get another name, and keep their types.
 */
import type TypeScript from "typescript";
import { blank, type Edit, EditedText } from "../../lib/notebook/scope/edits.js";
import { CellText, isDeferred, isVariable, meaningOf, rename, TYPE, VALUE } from "./names.js";
import { descendantsOf, ts } from "./syntax.js";

/** Ends the name of a declaration that a later one has replaced. */
export const REPLACED = /__replaced\d+/g;

/** A cell further back than this is dropped once nothing needs its declarations, so that checking stays quick. */
const RECENT_CELLS = 50;

/** A list of more numbers than this is data, and surely not meant as a tuple. */
const MAX_LISTED_NUMBERS = 1000;

/**
 * The ways to read a notebook's types. A cell is right if it is right in any one of them.
 * - `settled` is as in one cell, but a constant keeps its narrowed type even inside a function declaration. Mistakes are
 *   reported in this reading.
 * - `exact` is as in one cell.
 * - `declared` gives each variable its declared type at the start of each cell, and lets `let x;` hold anything. Cells
 *   run in any order, and a function may have changed a variable since the compiler last saw an assignment.
 * - `latest` lets earlier functions see the types of names that were declared again after them.
 * - `merged` joins the interfaces of one name, as within one cell. Otherwise the last one replaces the others.
 */
export const READINGS = ["settled", "exact", "declared", "latest", "merged"] as const;
export type Reading = (typeof READINGS)[number];

export class History {
  constructor(
    private readonly cells: readonly CellText[] = [],
    private readonly count = 0,
  ) {}

  /** The file in which `code` comes next. The history itself does not change. */
  draft(code: string): CellDraft {
    const cell = new CellText(code);
    const replaced = this.replacedBy(cell);
    const oldName = (name: string): string => `${name}__replaced${this.count}`;
    const earlier = this.cells.map((each) => {
      const mentions = each.mentions.filter(({ name, meaning }) => meaning & (replaced.get(name) ?? 0));
      return edited(
        each,
        mentions.map((mention) => rename(mention, oldName(mention.name))),
      );
    });
    // In `const model = { ...model, premium }`, the name on the right is still the earlier one.
    const stale = cell.mentions.filter(({ node, name, meaning }) => {
      const [first] = cell.declared.get(name)?.filter(isVariable) ?? [];
      if (!first || meaning !== VALUE || !((replaced.get(name) ?? 0) & VALUE) || isDeferred(node)) return false;
      const whole = ts.findAncestor(first, ts.isVariableDeclaration) ?? first;
      return node.end <= whole.end && (node.end <= whole.pos || node.pos >= whole.name.end);
    });
    const own = new EditedText(
      code,
      stale.map((mention) => rename(mention, oldName(mention.name))),
    );
    return new CellDraft(earlier, own.text === code ? cell : new CellText(own.text), own, new Set(replaced.keys()));
  }

  /** The history after `code` has run to its end, or has thrown in the statement at the offset `stoppedAt`. */
  after(code: string, stoppedAt?: number): History {
    const { earlier, cell } = this.draft(stoppedAt === undefined ? code : partThatRan(code, stoppedAt));
    const needed = new Set<string>();
    const kept = [withoutData(edited(cell, exportEdits(cell))), ...earlier.toReversed()].filter((each, age) => {
      const isNeeded =
        age < RECENT_CELLS ||
        [...each.declared.keys()].some((name) => !name.match(REPLACED) || needed.has(name)) ||
        each.file.statements.some(changesGlobalTypes);
      if (isNeeded) for (const { name } of each.mentions) needed.add(name);
      return isNeeded;
    });
    return new History(kept.reverse(), this.count + 1);
  }

  /** For each name that the cell declares again, the meanings that it takes from earlier cells. */
  private replacedBy(cell: CellText): Map<string, number> {
    const replaced = new Map<string, number>();
    for (const [name, declarations] of cell.declared) {
      const meaning = declarations.reduce((sum, each) => sum | meaningOf(each), 0);
      for (const old of this.cells.flatMap((each) => each.declared.get(name) ?? []).map(meaningOf))
        if (old & meaning) replaced.set(name, (replaced.get(name) ?? 0) | old);
    }
    return replaced;
  }
}

export class CellDraft {
  constructor(
    readonly earlier: readonly CellText[],
    readonly cell: CellText,
    /** Leads from the text that the user typed to `cell`. */
    readonly typed: EditedText,
    readonly redeclared: ReadonlySet<string>,
  ) {}

  /** The whole file, the offset at which the new cell starts, and the way from there back to what the user typed. */
  file(reading: Reading = "exact"): { text: string; start: number; typedOffset(offset: number): number } {
    const variables = new Set<string>();
    const cells = [...this.earlier, this.cell];
    const parts = cells.map((each) => {
      // To the compiler, an assignment of `any` undoes all narrowing. It is never asked whether this one is allowed.
      const names = new Set(each.mentions.map(({ name }) => name).filter((name) => variables.has(name)));
      if (reading === "declared")
        for (const [name, all] of each.declared) if (all.some(isNarrowable)) variables.add(name);
      const opening = Array.from(names, (name) => `${name} = 0 as any;`).join("");
      return { opening, body: new EditedText(each.text, EDITS[reading](each, cells)) };
    });
    const text = `export {};${parts.map(({ opening, body }) => `\n;${opening}\n${body.text}`).join("")}`;
    const { body } = parts[parts.length - 1];
    const start = text.length - body.text.length;
    return { text, start, typedOffset: (offset) => this.typed.toOriginal(body.toOriginal(offset - start)) };
  }
}

const EDITS: Record<Reading, (cell: CellText, all: CellText[]) => Edit[]> = {
  settled: settlingEdits,
  exact: () => [],
  declared: ({ file }) => openingEdits(file),
  latest: latestNameEdits,
  merged: mergingEdits,
};

/** `const a: T = x` becomes `const b: T = x, a = b`, so that the narrowed type is the declared one. */
function settlingEdits({ declared }: CellText): Edit[] {
  return [...declared].flatMap(([name, all]) => {
    const node = all.find(ts.isVariableDeclaration);
    if (!node?.type || !node.initializer || !(node.parent.flags & ts.NodeFlags.Const)) return [];
    // The longer name has an ending that messages leave out, and that no other name has.
    const ending = "__replaced00";
    return [
      { start: node.name.end, text: ending },
      { start: node.end, text: `, ${name} = ${name}${ending}` },
    ];
  });
}

/** The text with the type `any` on each variable and field that has neither a type nor a value. */
export function withOpenTypes(file: TypeScript.SourceFile): string {
  return new EditedText(file.text, openingEdits(file)).text;
}

function openingEdits(file: TypeScript.SourceFile): Edit[] {
  return descendantsOf(file).flatMap((node): Edit[] => {
    const isStatement = ts.isVariableDeclaration(node) && ts.isVariableStatement(node.parent.parent);
    if (!(isStatement || ts.isPropertyDeclaration(node)) || node.type || node.initializer) return [];
    const mark = ts.isPropertyDeclaration(node) ? node.questionToken : undefined;
    return [{ start: (node.exclamationToken ?? mark ?? node.name).end, text: ": any" }];
  });
}

/** A list that starts empty has no declared type to go back to. */
function isNarrowable(declaration: TypeScript.Declaration): boolean {
  if (!ts.isVariableDeclaration(declaration) || declaration.type) return isVariable(declaration);
  const value = declaration.initializer;
  return !(value && ts.isArrayLiteralExpression(value) && value.elements.length === 0);
}

function latestNameEdits({ mentions }: CellText): Edit[] {
  return mentions
    .filter(({ node, name }) => name.match(REPLACED) && isDeferred(node) && !isNameOfDeclaration(node))
    .map((mention) => rename(mention, mention.name.replace(REPLACED, "")));
}

function mergingEdits({ mentions }: CellText, all: CellText[]): Edit[] {
  const isInterface = (name: string): boolean =>
    all.some(({ declared }) => declared.get(name)?.some(ts.isInterfaceDeclaration));
  return mentions
    .filter(({ name, meaning }) => meaning === TYPE && name.match(REPLACED))
    .filter(({ name }) => isInterface(name) && isInterface(name.replace(REPLACED, "")))
    .map((mention) => rename(mention, mention.name.replace(REPLACED, "")));
}

function isNameOfDeclaration(node: TypeScript.Identifier): boolean {
  return (node.parent as { name?: TypeScript.Node }).name === node;
}

function edited(cell: CellText, edits: Edit[]): CellText {
  return edits.length === 0 ? cell : new CellText(new EditedText(cell.text, edits).text);
}

function changesGlobalTypes(statement: TypeScript.Statement): boolean {
  if (ts.isImportDeclaration(statement)) return !statement.importClause;
  return (
    ts.isModuleDeclaration(statement) &&
    (ts.isStringLiteral(statement.name) || Boolean(statement.flags & ts.NodeFlags.GlobalAugmentation))
  );
}

/** A long list of numbers has the type of a short one, and pasted data would otherwise be parsed again for each cell. */
function withoutData(cell: CellText): CellText {
  const isNumber = (node: TypeScript.Node): boolean =>
    ts.isNumericLiteral(ts.isPrefixUnaryExpression(node) ? node.operand : node);
  const edits = descendantsOf(cell.file)
    .filter(ts.isArrayLiteralExpression)
    .filter(({ elements }) => elements.length > MAX_LISTED_NUMBERS && elements.every(isNumber))
    .filter((list) => !ts.findAncestor(list, ts.isAssertionExpression))
    .map(({ elements }) => ({ start: elements[1].end, end: elements.end, text: "" }));
  return edited(cell, edits);
}

/** Exports mean nothing in a cell, and would clash with those of a later one. */
function exportEdits({ file, text }: CellText): Edit[] {
  return file.statements.flatMap((statement) => {
    const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
    const isNameless = (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && !statement.name;
    const unwanted =
      isNameless || ts.isExportDeclaration(statement) || ts.isExportAssignment(statement)
        ? [statement]
        : modifiers.filter(({ kind }) => kind === ts.SyntaxKind.ExportKeyword || kind === ts.SyntaxKind.DefaultKeyword);
    return unwanted.map((node) => blank(text, node.getStart(), node.end));
  });
}

/**
 * What a cell that threw leaves behind. Its functions, types and imports exist from its start. The statement that threw
 * goes into a `try` block, since any part of it may have run. Of the later ones only `var` names exist.
 */
function partThatRan(code: string, stoppedAt: number): string {
  const { file, declared } = new CellText(code);
  const parts = file.statements.map((statement) => {
    const text = statement.getFullText();
    if (statement.end <= stoppedAt || isHoisted(statement)) return text;
    if (statement.getStart() > stoppedAt || ts.isEnumDeclaration(statement)) return "";
    if (!ts.isVariableStatement(statement) || !isLexical(statement.declarationList)) return `try {${text}\n} catch {}`;
    const done = statement.declarationList.declarations.findLast(({ end }) => end <= stoppedAt);
    return done ? code.slice(statement.pos, done.end) : "";
  });
  const isLaterVar = (node: TypeScript.Declaration): boolean =>
    isVariable(node) && !isLexical(node) && node.getStart() > stoppedAt;
  const laterVars = [...declared].filter(([, all]) => all.every(isLaterVar)).map(([name]) => `var ${name}: any`);
  return [...parts, ...laterVars].join("\n;");
}

function isLexical(node: TypeScript.Node): boolean {
  return Boolean(ts.getCombinedNodeFlags(node) & ts.NodeFlags.BlockScoped);
}

function isHoisted(statement: TypeScript.Statement): boolean {
  const kinds = [
    ts.isFunctionDeclaration,
    ts.isImportDeclaration,
    ts.isInterfaceDeclaration,
    ts.isTypeAliasDeclaration,
  ];
  const modifiers = (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || [];
  return kinds.some((is) => is(statement)) || modifiers.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword);
}
