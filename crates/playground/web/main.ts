// Ties the controls, the editor and the module to the open program.

import { controls, copy, download, enable, say } from "./controls";
import { Editor } from "./editor";
import { Engine } from "./engine";
import type { State } from "./link";
import { type Example, fillPrograms, fillVariants, languageOf } from "./menus";
import { OpenProgram } from "./program";
import { type Language, VIEWS } from "./protocol";
import { showAnswer, showMessage, summary } from "./result";
import { loadDrafts } from "./storage";

// `bundle.ts` fills these in.
declare const EXAMPLES: Example[];
declare const FIRST_EXAMPLE: Example;
declare const WORKER: string;

/** The pause in typing after which a program is run. */
const TYPING_DELAY = 300;

const program = new OpenProgram({
  lang: languageOf(FIRST_EXAMPLE),
  view: "run",
  source: FIRST_EXAMPLE.source,
  step: 1,
});
const editor = new Editor(controls.editor, (source) => change({ source, step: 1 }, TYPING_DELAY));
const engine = new Engine(controls.module.text, WORKER);

let languages: Language[] = [];
/** Ends the work on the answer, and the ties of the one that is shown. */
let current = new AbortController();
let latex: string | null = null;
let isKept = true;

function change(changes: Partial<State>, delay = 0): void {
  isKept = program.change(changes);
  void refresh(delay);
}

function open(state: State): void {
  program.open(state);
  editor.open(program.state.source);
  void refresh();
}

/** Colours the text at once, and shows its answer after `delay`. */
async function refresh(delay = 0): Promise<void> {
  const signal = restart();
  const { lang, view, source, step } = program.state;
  setBusy(true);
  try {
    const { tokens, problems } = await engine.ask({ ask: "read", lang, source }, signal);
    editor.colour(tokens);
    editor.underline(problems);
    await new Promise((resolve) => setTimeout(resolve, delay));
    const shown = await engine.ask({ ask: "show", lang, source, view }, signal);
    if (shown.problems.length > 0) editor.underline(shown.problems);
    const onStep = (step: number): void => void program.change({ step });
    showAnswer(controls.result, view, shown, { step, onStep, onPoint: (it) => editor.pointAt(it), signal });
    latex = shown.latex;
    setBusy(false);
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
}

function restart(): AbortSignal {
  current.abort();
  current = new AbortController();
  latex = null;
  editor.pointAt();
  return current.signal;
}

function setBusy(isBusy: boolean): void {
  controls.result.setAttribute("aria-busy", String(isBusy));
  enable(controls.stop, isBusy);
  enable(controls.latex, latex !== null);
  say(isKept ? "" : "This browser cannot keep the text: save a copy before you leave.");
  for (const button of controls.views)
    button.setAttribute("aria-pressed", String(button.value === program.state.view));
  if (isBusy) fillMenus();
  else controls.spoken.textContent = summary(controls.result);
}

function fillMenus(): void {
  const { lang, view } = program.state;
  const isTyped = languages.some(({ typed, variants }) => typed && variants.includes(lang));
  controls.types.hidden = !isTyped && view !== "types";
  fillVariants(controls.lang, languages, lang);
  fillPrograms(controls.programs, EXAMPLES, loadDrafts(), program.state, program.draft);
}

function fail(error: unknown): void {
  restart();
  showMessage(controls.result, `error: ${messageOf(error)}`, "report");
  setBusy(false);
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function stop(): void {
  if (controls.result.getAttribute("aria-busy") !== "true") return;
  restart();
  showMessage(controls.result, "Stopped. Choose a view to run the program again.", "remark");
  setBusy(false);
}

function followAddress(): void {
  try {
    program.followAddress();
    void refresh();
  } catch (error) {
    fillMenus();
    fail(`${messageOf(error)}\nThe program in the editor is not the link's.`);
  }
  editor.open(program.state.source);
}

function openChosen(): void {
  const example = EXAMPLES.find((it) => it.name === controls.programs.value);
  const draft = loadDrafts().find((it) => it.key === controls.programs.value);
  const { view } = program.state;
  if (example) open({ lang: languageOf(example), view, source: example.source, step: 1 });
  else if (draft) open({ lang: draft.lang, view, source: draft.source, step: 1 });
  // Another tab has changed that draft while this one slept.
  else fillMenus();
}

function copyLink(): void {
  const link = program.link();
  if (link === undefined) say("This program is too long for a link.");
  else void copy(link, "The link is copied.");
}

function copyLatex(): void {
  if (latex === null) say("A derivation, a trace or two runs side by side have LaTeX to copy.");
  else if (program.state.view === "compare")
    void copy(latex, "The LaTeX is copied. It needs amsmath, amssymb and color.");
  else void copy(latex, "The LaTeX is copied. It needs amsmath and amssymb.");
}

async function downloadSuite(): Promise<void> {
  say("Making the tests…");
  try {
    const { name, text, advice } = await engine.ask({ ask: "suite", lang: program.state.lang });
    download(name, text);
    say(advice);
  } catch (error) {
    say(`error: ${messageOf(error)}`);
  }
}

for (const button of controls.views) {
  button.addEventListener("click", () => change({ view: VIEWS.find((it) => it === button.value) ?? "run" }));
}
controls.lang.addEventListener("change", () => change({ lang: controls.lang.value, step: 1 }));
controls.programs.addEventListener("change", openChosen);
controls.stop.addEventListener("click", stop);
controls.link.addEventListener("click", copyLink);
controls.latex.addEventListener("click", copyLatex);
controls.suite.addEventListener("click", () => void downloadSuite());
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Escape") stop();
  else if (key === "Enter" && (ctrlKey || metaKey)) void refresh();
});
addEventListener("hashchange", followAddress);
addEventListener("storage", fillMenus);

followAddress();
// On a phone the keyboard would cover the answer.
if (location.hash === "" && matchMedia("(pointer: fine)").matches) editor.focus();
engine.ask({ ask: "languages" }).then((all) => {
  languages = all;
  fillMenus();
}, fail);
