/** Checks a cell's types against the cells before it. */
import { relative } from "node:path";
import type TypeScript from "typescript";
import type { Edit } from "../../lib/notebook/scope/edits.js";
import { explain } from "./explain.js";
import { type CellDraft, READINGS, REPLACED, type Reading } from "./history.js";
import { isDeferred } from "./names.js";
import { isOwnSource, isTypeScript, type Project } from "./project.js";
import { descendantsOf, moduleSpecifierOf, parse, ts } from "./syntax.js";
import type { Erasures } from "./transpile.js";

/** A mistake in a cell, or in the module `file`. */
export interface Mistake {
  message: string;
  /** The text in which it lies. */
  source: string;
  start: number;
  end: number;
  file?: string;
}

export interface Verdict {
  mistakes: Mistake[];
  /** Names that the cell's functions and types use, and that a later cell has yet to declare. */
  pending: Mistake[];
  erasures: Erasures;
}

/** The compiler's codes for a name that it cannot find. */
const UNKNOWN_NAME = [2304, 2503, 2552, 2581, 2582, 2592, 2593, 18004];

/** Its codes from 7000 up to this one ask for a type where there is none, which a cell is free to leave out. */
const LAST_IMPLICIT_ANY = 7099;

/** Its codes for an unknown field. It gives them for `object["field"]` only when it is asked for missing types. */
const UNKNOWN_FIELD = [2339, 2551, 2576];

const USED_BEFORE_ASSIGNED = 2454;

/** `code` is the cell as it was typed, and `draft` the file in which it comes next. */
export function checkCell(project: Project, folder: string, draft: CellDraft, code: string): Verdict {
  const { parseDiagnostics } = parse(code);
  // One slip of syntax makes the parser stumble several times, and only its first complaint is sure to be right.
  const mistakes = parseDiagnostics.slice(0, 1).map(({ start, length, messageText }) => ({
    message: ts.flattenDiagnosticMessageText(messageText, " "),
    source: code,
    start,
    end: start + length,
  }));
  if (mistakes.length > 0) return { mistakes, pending: [], erasures: { types: new Set(), constants: [] } };

  const first = new Check(project, draft, READINGS[0]);
  const erasures = { types: first.importedTypes(), constants: first.constants() };
  const found = first.errors.map((error) => ({
    place: first.placeOf(error),
    all: first.describe(error, code, folder),
  }));
  const pending = first.pending.flatMap((error) => first.describe(error, code, folder));
  const tried = new Set([first.file.text]);
  let certain = found;
  for (const reading of found.length > 0 ? READINGS.slice(1) : []) {
    const { text } = draft.file(reading);
    // Only `declared` also changes the user's modules.
    if (tried.has(text) && reading !== "declared") continue;
    tried.add(text);
    const other = new Check(project, draft, reading);
    if (other.errors.length === 0) return { mistakes: [], pending, erasures };
    const places = new Set(other.errors.map((error) => other.placeOf(error)));
    certain = certain.filter(({ place }) => places.has(place));
  }
  const all = (certain.length > 0 ? certain : found).flatMap((each) => each.all);
  const distinct = new Map(all.map((each) => [`${each.file} ${each.start} ${each.message}`, each]));
  return { mistakes: [...distinct.values()], pending, erasures };
}

/** The compiler's findings in one reading. They last until the project loads another text. */
class Check {
  readonly errors: TypeScript.DiagnosticWithLocation[];
  readonly pending: TypeScript.DiagnosticWithLocation[];
  private readonly checker: TypeScript.TypeChecker;
  readonly file: TypeScript.SourceFile;
  private readonly typedOffset: (offset: number) => number;
  private readonly statements: TypeScript.Statement[];

  constructor(
    project: Project,
    private readonly draft: CellDraft,
    reading: Reading,
  ) {
    const { text, start, typedOffset } = draft.file(reading);
    const { program, file } = project.load(text, reading === "declared");
    this.checker = program.getTypeChecker();
    this.file = file;
    this.typedOffset = typedOffset;
    this.statements = file.statements.filter((statement) => statement.end > start);

    const isUnchecked = /^\s*\/\/\s*@ts-nocheck\b/.test(draft.cell.text);
    const own = isUnchecked ? [] : this.ownDiagnostics(program).filter((each) => (each.start ?? -1) >= start);
    const ofModules = (isUnchecked ? [] : this.modules()).flatMap((module) => {
      const syntactic = program.getSyntacticDiagnostics(module).slice(0, 1);
      return syntactic.length > 0 || !isTypeScript(module.fileName)
        ? syntactic
        : program.getSemanticDiagnostics(module);
    });
    const all = [...ofModules, ...own].filter((each) => this.isError(each));
    this.pending = all.filter(
      (each) => each.file === file && UNKNOWN_NAME.includes(each.code) && isDeferred(nodeOf(each)),
    );
    this.errors = all.filter((each) => !this.pending.includes(each));
  }

  /** The same in every reading: the number of the cell's statement, or the module's name. */
  placeOf({ file, start }: TypeScript.DiagnosticWithLocation): string | number {
    return file === this.file ? this.statements.findIndex(({ end }) => end > start) : file.fileName;
  }

  describe(diagnostic: TypeScript.DiagnosticWithLocation, code: string, folder: string): Mistake[] {
    const { file } = diagnostic;
    return explain(diagnostic, this.checker).map(({ message, start, end }) => ({
      message: message.replace(REPLACED, ""),
      ...(file === this.file
        ? { source: code, start: this.typedOffset(start), end: this.typedOffset(end) }
        : { source: file.text, start, end, file: relative(folder, file.fileName) }),
    }));
  }

  importedTypes(): Set<string> {
    const names = this.statements
      .filter(ts.isImportDeclaration)
      .flatMap(descendantsOf)
      .flatMap((node) => ((ts.isImportSpecifier(node) || ts.isImportClause(node)) && node.name) || []);
    const isType = (name: TypeScript.Identifier): boolean => {
      const alias = this.checker.getSymbolAtLocation(name);
      if (!alias || !(alias.flags & ts.SymbolFlags.Alias)) return false;
      const symbol = this.checker.getAliasedSymbol(alias);
      return !(symbol.flags & ts.SymbolFlags.Value) || isErasedEnum(symbol);
    };
    return new Set(names.filter(isType).map(({ text }) => text));
  }

  /** Puts its value in place of each member of an enum that does not exist at run time. */
  constants(): Edit[] {
    return this.statements.flatMap(descendantsOf).flatMap((node) => {
      if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return [];
      const value = this.checker.getConstantValue(node);
      if (value === undefined || !isErasedEnum(this.checker.getTypeAtLocation(node.expression).symbol)) return [];
      const [start, end] = [node.getStart(), node.end].map(this.typedOffset);
      return { start, end, text: `(${JSON.stringify(value)})` };
    });
  }

  /**
   * The earlier cells have been checked. The compiler is shown only the new statements, and works out as much of the
   * rest as they need.
   */
  private ownDiagnostics(program: TypeScript.Program): readonly TypeScript.Diagnostic[] {
    const { statements } = this.file;
    Object.assign(this.file, { statements: ts.factory.createNodeArray(this.statements) });
    try {
      return program.getSemanticDiagnostics(this.file);
    } finally {
      Object.assign(this.file, { statements });
    }
  }

  /** The user's own modules that the cell imports, directly or through others. */
  private modules(): TypeScript.SourceFile[] {
    const roots = new Set<TypeScript.Node>(this.statements);
    for (const root of roots) {
      for (const specifier of descendantsOf(root).flatMap((node) => moduleSpecifierOf(node) ?? [])) {
        const module = this.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
        if (module && isOwnSource(module.fileName)) roots.add(module);
      }
    }
    return [...roots].filter(ts.isSourceFile);
  }

  private isError(diagnostic: TypeScript.Diagnostic): diagnostic is TypeScript.DiagnosticWithLocation {
    const { code, category, file } = diagnostic;
    if (!file || category !== ts.DiagnosticCategory.Error || (code >= 7000 && code <= LAST_IMPLICIT_ANY)) return false;
    const node = nodeOf(diagnostic as TypeScript.DiagnosticWithLocation);
    // A `var` that is declared again keeps its value.
    if (code === USED_BEFORE_ASSIGNED) return !this.draft.redeclared.has(node.getText());
    return !(UNKNOWN_FIELD.includes(code) && isLooseIndex(diagnostic as TypeScript.DiagnosticWithLocation));
  }
}

/** A `const enum` that is only declared, as in a package's types, has no object behind it. */
function isErasedEnum(symbol: TypeScript.Symbol | undefined): boolean {
  const node = symbol?.valueDeclaration;
  if (!node || !(symbol.flags & ts.SymbolFlags.ConstEnum)) return false;
  return (
    node.getSourceFile().isDeclarationFile || Boolean(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient)
  );
}

function nodeOf({ file, start }: TypeScript.DiagnosticWithLocation): TypeScript.Node {
  return ts.getTokenAtPosition(file, start);
}

function isLooseIndex(diagnostic: TypeScript.DiagnosticWithLocation): boolean {
  const { start, length } = diagnostic;
  const spans = (node: TypeScript.Node): boolean => node.getStart() === start && node.end === start + length;
  const access = ts.findAncestor(
    nodeOf(diagnostic),
    (node) => ts.isElementAccessExpression(node) && (spans(node) || spans(node.argumentExpression)),
  );
  return access !== undefined;
}
