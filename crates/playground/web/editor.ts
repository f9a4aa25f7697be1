// CodeMirror, which knows no language: the module tells it what to colour and what to underline.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, StateEffect, StateField } from "@codemirror/state";
import {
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
/** Marks a change that the user has not typed. */
const opening = Annotation.define<true>();

export class Editor {
  readonly #view: EditorView;

  constructor(parent: Element, text: string, onEdit: (text: string) => void, onRun: () => void) {
    const extensions = [
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      bracketMatching(),
      placeholder("Type a program, or open an example."),
      // Tab is left to the browser, so that a keyboard can leave the editor.
      keymap.of([
        { key: "Mod-Enter", run: () => (onRun(), true) },
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      colours.field,
      pointer.field,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((it) => it.annotation(opening))) onEdit(state.doc.toString());
      }),
    ];
    this.#view = new EditorView({ parent, state: EditorState.create({ doc: text, extensions }) });
  }

  open(text: string): void {
    const changes = { from: 0, to: this.#view.state.doc.length, insert: text };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, annotations: opening.of(true) });
    this.#view.scrollDOM.scrollTop = 0;
  }

  focus(): void {
    this.#view.focus();
  }

  colour(tokens: Token[]): void {
    const marks = tokens.map((it) => Decoration.mark({ class: it.class }).range(it.from, it.to));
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
      scroller.scrollTop = line.top - scroller.clientHeight / 2;
    }
  }
}
