/** One cell's CodeMirror editor. */
import { acceptCompletion, closeBrackets, closeBracketsKeymap, closeCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
  WidgetType,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Failure } from "../cells/javascript.js";
import { element } from "../element.js";
import { completion, type Declared } from "./completion.js";

/** The classes that colour a page's code, so that a cell looks the same once it can be edited. */
const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], class: "hljs-keyword" },
  { tag: [tags.string, tags.regexp], class: "hljs-string" },
  { tag: tags.number, class: "hljs-number" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.typeName], class: "hljs-title" },
  { tag: tags.comment, class: "hljs-comment" },
]);

/** In pixels, the page's header and the editor's bar, from under which the cursor is scrolled. */
const SCROLL_MARGINS = { top: 64, bottom: 96 };

/** The words under a failed line stop after this many characters. The cell's output has them all. */
const MAX_MESSAGE_SHOWN = 300;

class Message extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  toDOM(): HTMLElement {
    const text = this.text.length > MAX_MESSAGE_SHOWN ? `${this.text.slice(0, MAX_MESSAGE_SHOWN)}…` : this.text;
    return element("div", { className: "failure" }, text);
  }
}

const setFailure = StateEffect.define<Failure | undefined>();

/** The line at which the cell failed, with the message under it. Both follow that line until the cell runs again. */
const failedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { changes, effects, newDoc }) {
    const effect = effects.find((each) => each.is(setFailure));
    if (!effect) return marks.map(changes);
    if (!effect.value?.line) return Decoration.none;
    const { from, to } = newDoc.line(Math.min(effect.value.line, newDoc.lines));
    return Decoration.set([
      Decoration.line({ class: "failed-line" }).range(from),
      Decoration.widget({ widget: new Message(effect.value.message), block: true, side: 1 }).range(to),
    ]);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export interface CodeEvents {
  onChange(source: string): void;
  onRun(): void;
  declared: Declared;
}

export class CodeEditor {
  private readonly view: EditorView;

  constructor(parent: Element, doc: string, { onChange, onRun, declared }: CodeEvents) {
    const run = (view: EditorView): boolean => {
      closeCompletion(view);
      onRun();
      return true;
    };
    const extensions = [
      // Tab is taken only to accept a completion, so that the keyboard can always leave the editor.
      keymap.of([
        { key: "Shift-Enter", run },
        { key: "Mod-Enter", run },
        { key: "Tab", run: acceptCompletion },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      typescriptLanguage,
      syntaxHighlighting(COLOURS),
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      completion(declared),
      failedLine,
      placeholder("Write code, then press Shift-Enter"),
      tooltips({
        tooltipSpace: () => ({
          left: 0,
          right: document.documentElement.clientWidth,
          top: SCROLL_MARGINS.top,
          bottom: innerHeight - SCROLL_MARGINS.bottom,
        }),
      }),
      EditorView.lineWrapping,
      EditorView.scrollMargins.of(() => SCROLL_MARGINS),
      EditorView.contentAttributes.of({ "aria-label": "Code. Shift-Enter runs it", tabindex: "0" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ];
    this.view = new EditorView({ parent, doc, extensions });
  }

  /** The reader can undo this. */
  replace(insert: string): void {
    const { doc } = this.view.state;
    if (insert !== doc.toString())
      this.view.dispatch({ changes: { from: 0, to: doc.length, insert }, annotations: isolateHistory.of("full") });
  }

  /** Without a `failure` it takes the mark away. */
  markFailure(failure?: Failure): void {
    this.view.dispatch({ effects: setFailure.of(failure) });
  }

  focus(): void {
    this.view.focus();
    this.view.dispatch({ scrollIntoView: true });
  }

  destroy(): void {
    this.view.destroy();
  }
}
