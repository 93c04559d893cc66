/** Completion and help in the editor: the library's names and options, and the notebook's own names. */
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  insertCompletionText,
  pickedCompletion,
} from "@codemirror/autocomplete";
import { localCompletionSource, scopeCompletionSource } from "@codemirror/lang-javascript";
import { syntaxTree } from "@codemirror/language";
import type { ChangeSpec, EditorState, Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip } from "@codemirror/view";
import { element } from "../element.js";
import { type Described, LIBRARY, type LibraryName } from "./library-names.js";

type SyntaxNode = ReturnType<typeof syntaxTree>["topNode"];

/** The names that this cell and those above it declare, each with the text of its declaration. */
export type Declared = () => Map<string, string>;

const WORD = /[\p{ID_Continue}$]*/u;
const WHOLE_WORD = /^[\p{ID_Continue}$]*$/u;
const NO_NAMES = /String|Comment|RegExp|Number|^(VariableDefinition|TypeDefinition|PropertyName|\.|\?\.)$/;
const KEYWORDS = "async await const else false for function if import let new null return true typeof undefined while";

/** A notebook's own name is shown with this many characters of its declaration. */
const MAX_DECLARATION_SHOWN = 300;

const builtIns = scopeCompletionSource({
  Math,
  JSON,
  Object,
  Array,
  Number,
  Infinity,
  console: { log() {}, table() {} },
});

export function completion(declared: Declared): Extension {
  const complete = (context: CompletionContext): CompletionResult | null => {
    const { state, pos, explicit } = context;
    const node = syntaxTree(state).resolveInner(pos, -1);
    const from = context.matchBefore(WORD)?.from ?? pos;
    const statement = [...around(node)].find(({ name }) => name === "ImportDeclaration");
    if ((from === pos && !explicit) || (!statement && NO_NAMES.test(node.name))) return null;
    const result = (options: Completion[]): CompletionResult => ({ from, options, validFor: WHOLE_WORD });
    if (statement) {
      if (/String/.test(node.name)) return null;
      const module = /["'](.*)["']/.exec(state.sliceDoc(statement.from, statement.to))?.[1] ?? "ruinlab";
      return result([...LIBRARY.values()].filter((each) => each.module === module).map((each) => optionFor(each)));
    }
    const own = declared();
    const fields = fieldsAt(state, node);
    const names = [...own].filter(([name]) => !LIBRARY.has(name) || !own.get(name)?.startsWith("import "));
    const ownOptions = names.map(([label, code]): Completion => {
      const text = code.length > MAX_DECLARATION_SHOWN ? `${code.slice(0, MAX_DECLARATION_SHOWN)}…` : code;
      return {
        label,
        type: "variable",
        boost: 1,
        info: () => element("div", { className: "help" }, element("code", {}, text)),
      };
    });
    if (fields.length > 0) {
      const keys = fields.map(
        (field): Completion => ({ label: field.name, type: "property", boost: 2, info: () => helpOn(field) }),
      );
      return result([...keys, ...ownOptions.filter(({ label }) => !keys.some((key) => key.label === label))]);
    }
    const taken = new Set(names.map(([name]) => name));
    const locals = (localCompletionSource(context)?.options ?? []).filter(({ label }) => !own.has(label));
    return result([
      ...ownOptions,
      ...locals,
      ...[...LIBRARY.values()]
        .filter(({ name }) => !taken.has(name))
        .map((each) => optionFor(each, !own.has(each.name))),
      ...KEYWORDS.split(" ").map((label) => ({ label, type: "keyword" })),
    ]);
  };
  const hover = hoverTooltip(({ state }, pos, side) => {
    const node = syntaxTree(state).resolveInner(pos, side);
    const name = state.sliceDoc(node.from, node.to);
    const isLibrary =
      /^(Variable|Type)(Name|Definition)$/.test(node.name) && (declared().get(name) ?? "import ").startsWith("import ");
    const found = isLibrary ? LIBRARY.get(name) : fieldsAt(state, node).find((field) => field.name === name);
    return found ? { pos: node.from, end: node.to, create: () => ({ dom: helpOn(found) }) } : null;
  });
  return [autocompletion({ override: [complete, builtIns], icons: false }), hover];
}

function* around(node: SyntaxNode | null): Generator<SyntaxNode> {
  for (let each = node; each; each = each.parent) yield each;
}

/** The keys that can be written at `node`, if it is a key of an object that is passed to a function of the library. */
function fieldsAt(state: EditorState, node: SyntaxNode): Described[] {
  const object =
    node.name === "PropertyDefinition" ? node.parent?.parent : /^[{,]$/.test(node.name) ? node.parent : node;
  const call = object?.parent?.parent;
  if (object?.name !== "ObjectExpression" || object.parent?.name !== "ArgList" || !call?.firstChild) return [];
  const place = object.parent.getChildren(",").filter(({ from }) => from < object.from).length;
  return LIBRARY.get(state.sliceDoc(call.firstChild.from, call.firstChild.to))?.fields?.[place] ?? [];
}

/** Choosing a name that `needsImport` adds the import too, so that the notebook stays one that Node can run. */
function optionFor(entry: LibraryName, needsImport = false): Completion {
  const apply = (view: EditorView, option: Completion, from: number, to: number): void => {
    const { state } = view;
    const typed = { ...insertCompletionText(state, entry.name, from, to), annotations: pickedCompletion.of(option) };
    const changes = importOf(entry, state.update(typed).state.doc.toString());
    const cursor = from + entry.name.length;
    const shift = changes.from <= from ? changes.insert.length : 0;
    view.dispatch(typed, { changes, selection: { anchor: cursor + shift }, sequential: true });
  };
  return {
    label: entry.name,
    type: entry.kind,
    detail: needsImport ? `from ${entry.module}` : undefined,
    boost: entry.kind === "type" ? -2 : needsImport ? -1 : 0,
    info: () => helpOn(entry),
    apply: needsImport ? apply : undefined,
  };
}

/** The change that imports `entry`, in an import that the cell has or in a new one. */
function importOf({ name, kind, module }: LibraryName, source: string): ChangeSpec & { from: number; insert: string } {
  const specifier = kind === "type" ? `type ${name}` : name;
  const present = new RegExp(`^import \\{(?=[^}]*\\} from ["']${module}["'])`, "m").exec(source);
  if (present) return { from: present.index + present[0].length, insert: ` ${specifier},` };
  return { from: 0, insert: `import { ${specifier} } from "${module}";\n` };
}

function helpOn({ name, type, comment, example }: Described): HTMLElement {
  const words = comment.split("`").map((text, i) => (i % 2 ? element("code", {}, text) : text));
  return element(
    "div",
    { className: "help", tabIndex: 0 },
    element("code", {}, `${name}${/^[(<]|^$/.test(type) ? "" : ": "}${type}`),
    element("p", {}, ...words),
    ...(example ? [element("code", {}, example)] : []),
  );
}
