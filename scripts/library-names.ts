/** Lists what a page's cells can import, with the comments and the options, for the editor's completion. */
import ts from "typescript";
import { PAGE_MODULES } from "../lib/site/browser/cells/modules.js";
import type { Described, LibraryName } from "../lib/site/browser/editor/library-names.js";

/** A type is quoted up to this many characters, which fit in a tooltip. */
const MAX_TYPE_LENGTH = 240;

/** `dist` holds the compiled declarations. */
export function libraryNames(dist: string): LibraryName[] {
  const files = PAGE_MODULES.map((module) => `${dist}${module.replace("ruinlab", "lib")}/index.d.ts`);
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [], lib: ["lib.es2023.d.ts"] };
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const short = (text: string): string => (text.length > MAX_TYPE_LENGTH ? `${text.slice(0, MAX_TYPE_LENGTH)}…` : text);
  const commentOf = (symbol: ts.Symbol | ts.Signature): string =>
    ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/(?<!\n)\n(?![\n -])/g, " ");

  const fieldsOf = (parameter: ts.Symbol): Described[] => {
    const type = checker.getTypeOfSymbol(parameter).getNonNullableType();
    const isRecord = (each: ts.Type): boolean =>
      Boolean(each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) && !checker.isArrayLikeType(each);
    return (type.isUnion() || !isRecord(type) ? [] : type.getProperties()).map((field) => ({
      name: field.name,
      type: short(checker.typeToString(checker.getTypeOfSymbol(field).getNonNullableType())),
      comment: commentOf(field),
    }));
  };

  return files.flatMap((file, i) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
    return checker.getExportsOfModule(module).map((exported): LibraryName => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isValue = Boolean(symbol.flags & ts.SymbolFlags.Value);
      const signatures = isValue ? checker.getTypeOfSymbol(symbol).getCallSignatures() : [];
      const [signature] = signatures;
      const example = symbol.getJsDocTags(checker).find(({ name }) => name === "example");
      const fields = signature?.parameters.map((_, k) => {
        const all = signatures.flatMap(({ parameters }) => (parameters[k] ? fieldsOf(parameters[k]) : []));
        return all.filter(({ name }, at) => all.findIndex((field) => field.name === name) === at);
      });
      return {
        name: exported.name,
        module: PAGE_MODULES[i],
        kind: signature ? "function" : isValue ? "constant" : "type",
        type: signature ? short(checker.signatureToString(signature)) : "",
        comment: commentOf(symbol),
        example: example && ts.displayPartsToString(example.text),
        fields,
      };
    });
  });
}
