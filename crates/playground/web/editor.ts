// CodeMirror, which knows no language: the module tells it what to colour and what to underline.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  type BlockInfo,
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";

import type { Problem, Range, Token } from "./protocol";

/** Decorations that are set all at once. */
class Layer {
  readonly set = StateEffect.define<DecorationSet>();
  readonly field: StateField<DecorationSet>;

  constructor(outlastsEdits: boolean) {
    this.field = StateField.define({
      create: () => Decoration.none,
      update: (old, { changes, effects }) => {
        const moved = outlastsEdits || changes.empty ? old.map(changes) : Decoration.none;
        return effects.reduce((last, effect) => (effect.is(this.set) ? effect.value : last), moved);
      },
      provide: (field) => EditorView.decorations.from(field),
    });
  }
}

const colours = new Layer(true);
const pointer = new Layer(false);
/** With more colours than this in one line, each key takes a noticeable time. */
const LINE_TOKENS = 300;

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;

  constructor(parent: Element, onEdit: (text: string) => void, onLineNumber: (line: number) => void) {
    const click = (view: EditorView, line: BlockInfo): boolean => {
      onLineNumber(view.state.doc.lineAt(line.from).number);
      return true;
    };
    this.#extensions = [
      lineNumbers({ domEventHandlers: { click } }),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      placeholder("Type a program, or open an example."),
      // Tab is left to the browser, so that a keyboard can leave the editor.
      keymap.of([
        // This one is the page's.
        { key: "Mod-Enter", run: () => true },
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      colours.field,
      pointer.field,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onEdit(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent });
  }

  /** Starts afresh, so that undoing never brings another program's text into this one. */
  open(doc: string): void {
    this.#view.setState(EditorState.create({ doc, extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTop = 0;
  }

  /** Replaces the whole text, as one edit that can be undone. */
  replace(text: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  focus(): void {
    this.#view.focus();
  }

  colour(tokens: Token[]): void {
    const line = ({ from }: Range): number => this.#view.state.doc.lineAt(from).number;
    const shown = tokens.filter((token, index) => {
      const earlier = tokens[index - LINE_TOKENS];
      return earlier === undefined || line(earlier) < line(token);
    });
    const marks = shown.map((it) => Decoration.mark({ class: it.class }).range(it.from, it.to));
    this.#view.dispatch({ effects: colours.set.of(Decoration.set(marks)) });
  }

  underline(problems: Problem[]): void {
    const diagnostics = problems.map((it) => ({ ...it, severity: "error" as const }));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** Marks the expression that a judgment or a state is about, or nothing. */
  pointAt({ from, to }: Range = { from: 0, to: 0 }): void {
    const marks = from < to ? [Decoration.mark({ class: "pointed" }).range(from, to)] : [];
    this.#view.dispatch({ effects: pointer.set.of(Decoration.set(marks)) });
    if (from < to && !this.#view.hasFocus) {
      const [scroller, line] = [this.#view.scrollDOM, this.#view.lineBlockAt(from)];
      // A long line wraps, and the expression may be far down in it.
      const share = (from - line.from) / Math.max(1, line.length);
      scroller.scrollTop = line.top + share * line.height - scroller.clientHeight / 2;
    }
  }
}
