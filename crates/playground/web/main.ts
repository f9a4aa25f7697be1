// Ties the controls, the editor and the module to the open program.

import { controls, copy, download, enable, say } from "./controls";
import { Editor } from "./editor";
import { Engine } from "./engine";
import { START, type State } from "./link";
import { type Example, fillLanguages, fillPrograms, fillSwitches, languageOf } from "./menus";
import { showQuestion } from "./practice";
import { OpenProgram } from "./program";
import { type Exercise, type Language, type Offer, type QuestionKind, type View, VIEWS } from "./protocol";
import { type Point, showAnswer, showMessage, summary } from "./result";
import { markRule, showRules } from "./rules";
import { Stepper } from "./stepper";
import { loadDrafts } from "./storage";

// `bundle.ts` fills these in.
declare const EXAMPLES: Example[];
declare const FIRST_EXAMPLE: Example;
declare const WORKER: string;

/** The pause in typing after which a program is run. */
const TYPING_DELAY = 300;
/** In a window that is at least this wide, a trace or a question stands beside the program. */
const WIDE = matchMedia("(min-width: 1001px)");
const SEEDS = 1e9;

const program = new OpenProgram({
  lang: languageOf(FIRST_EXAMPLE),
  view: "run",
  source: FIRST_EXAMPLE.source,
  ...START,
});
const editor = new Editor(
  controls.editor,
  (source) => change({ source, step: 1 }, TYPING_DELAY),
  (line) => stepper?.runToLine(line),
);
const engine = new Engine(controls.module.text, WORKER);

let languages: Language[] = [];
/** What the controls offer for the variant, once the module has said that. */
let offer: Offer | undefined;
/** Cancels the work on the answer, and the listeners of the one that is shown. */
let current = new AbortController();
let stepper: Stepper | undefined;
let latex: string | null = null;
/** The text that "Fix the notation" would put into the editor. */
let fixed: string | null = null;
/** Whether the browser could store the text after its last change. */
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
  const { lang, source } = program.state;
  setBusy(true);
  try {
    const reading = await engine.ask({ ask: "read", lang, source }, signal);
    editor.colour(reading.tokens);
    editor.underline(reading.problems);
    fixed = reading.fixed;
    offer = reading.offer;
    updateControls();
    await new Promise((resolve) => setTimeout(resolve, delay));
    const view = shownView();
    if (view === "trace") await showTrace(signal);
    else if (view === "practice") await showPractice(reading.offer.questions, signal);
    else await showView(view, signal);
    setBusy(false);
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
}

async function showView(view: Exclude<View, "practice">, signal: AbortSignal): Promise<void> {
  const { lang, source } = program.state;
  const shown = await engine.ask({ ask: "show", lang, source, view }, signal);
  if (shown.problems.length > 0) editor.underline(shown.problems);
  showAnswer(controls.result, view, shown, pointer(signal));
  latex = shown.latex;
}

async function showTrace(signal: AbortSignal): Promise<void> {
  const { lang, source, step } = program.state;
  const first = await engine.ask(
    { ask: "step", lang, source, from: step, by: "stay", unfolded: false },
    signal,
  );
  if (first.problems.length > 0) editor.underline(first.problems);
  if (first.state === null) return showAnswer(controls.result, "trace", first, pointer(signal));
  stepper = new Stepper(controls.result, first.state, first.report, {
    engine,
    program: { lang, source },
    onState: (step, range) => {
      editor.pointAt(range);
      program.change({ step });
    },
    onFailure: fail,
    signal,
  });
}

async function showPractice(kinds: QuestionKind[], signal: AbortSignal): Promise<void> {
  const { lang, source, question, seed, step } = program.state;
  // The kind that was chosen may be one that only another language has.
  const exercise: Exercise = { kind: kinds.includes(question) ? question : "result", seed, part: step };
  const reply = await engine.ask({ ask: "question", lang, source, exercise }, signal);
  showQuestion(controls.result, reply, {
    engine,
    program: { lang, source },
    exercise,
    kinds,
    onExercise: ({ kind, seed, part }) => change({ question: kind, seed: seed % SEEDS, step: part }),
    onNewProgram: () => void openNewQuestion(exercise.kind, signal),
    onPoint: pointer(signal),
    onFailure: fail,
    signal,
  });
}

async function openNewQuestion(question: QuestionKind, signal: AbortSignal): Promise<void> {
  const { lang } = program.state;
  const seed = Math.floor(Math.random() * SEEDS);
  setBusy(true);
  try {
    const source = await engine.ask({ ask: "program", lang, kind: question, seed }, signal);
    if (source !== null) return open({ lang, view: "practice", source, step: 1, question, seed });
    setBusy(false);
    say("No suitable program was found. Try again, or type one of your own.");
  } catch (error) {
    if (!signal.aborted) fail(error);
  }
}

function pointer(signal: AbortSignal): Point {
  return (range, rule) => {
    if (signal.aborted) return;
    editor.pointAt(range);
    markRule(rule);
  };
}

function isOffered(view: View): boolean {
  if (view === "derive") return offer?.hasDerivation ?? true;
  return view !== "types" || (offer?.hasTypes ?? false);
}

/** The view that was chosen, or else the nearest one that the language has. */
function shownView(): View {
  const { view } = program.state;
  if (isOffered(view)) return view;
  return isOffered("derive") ? "derive" : "trace";
}

function restart(): AbortSignal {
  current.abort();
  current = new AbortController();
  stepper = undefined;
  latex = null;
  editor.pointAt();
  markRule();
  return current.signal;
}

function setBusy(isBusy: boolean): void {
  controls.result.setAttribute("aria-busy", String(isBusy));
  enable(controls.stop, isBusy);
  enable(controls.latex, latex !== null || stepper !== undefined);
  say(isKept ? "" : "This browser cannot keep the text: save a copy before you leave.");
  if (isBusy) updateControls();
  else controls.spoken.textContent = summary(controls.result);
}

function updateControls(): void {
  const view = shownView();
  for (const button of controls.views) {
    button.setAttribute("aria-pressed", String(button.value === view));
    button.hidden = VIEWS.some((it) => it === button.value && !isOffered(it));
  }
  const isBeside = view === "trace" || view === "practice";
  if (isBeside !== document.body.classList.contains("beside")) controls.rules.open = isBeside && WIDE.matches;
  document.body.classList.toggle("beside", isBeside);
  controls.fix.hidden = fixed === null;
  fillMenus();
  if (offer === undefined) return;
  fillSwitches(controls.switches, offer, (lang) => change({ lang, step: 1 }));
  showRules(offer.language);
}

function fillMenus(): void {
  // Until the module has read the variant, its first word is the best guess at its language.
  const [firstWord = ""] = program.state.lang.split(":");
  const isListed = languages.some(({ name }) => name === firstWord);
  fillLanguages(controls.lang, languages, isListed ? firstWord : (offer?.language ?? firstWord));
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

/** A state of a trace is no part of a question, so `step` does not carry over between those two. */
function choose(view: View): void {
  const changesMeaning = (view === "practice") !== (program.state.view === "practice");
  change(changesMeaning ? { view, step: 1 } : { view });
}

function openChosen(): void {
  const example = EXAMPLES.find((it) => it.name === controls.programs.value);
  const draft = loadDrafts().find((it) => it.key === controls.programs.value);
  const start = { ...program.state, step: 1, seed: 0 };
  if (example) open({ ...start, lang: languageOf(example), source: example.source });
  else if (draft) open({ ...start, lang: draft.lang, source: draft.source });
  // Another tab has changed that draft while this one slept.
  else fillMenus();
}

function copyLink(): void {
  const link = program.link();
  if (link === undefined) say("This program is too long for a link.");
  else void copy(link, "The link is copied.");
}

async function copyLatex(): Promise<void> {
  const { lang, source } = program.state;
  const view = shownView();
  try {
    // A stepper draws one state at a time, so the LaTeX of a trace is made only when it is wanted.
    const text = stepper ? (await engine.ask({ ask: "show", lang, source, view: "trace" })).latex : latex;
    const packages = view === "compare" ? "amsmath, amssymb and color" : "amsmath and amssymb";
    if (text === null) say("A derivation, a trace, scopes or two runs side by side have LaTeX to copy.");
    else await copy(text, `The LaTeX is copied. It needs ${packages}.`);
  } catch (error) {
    say(`error: ${messageOf(error)}`);
  }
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
  button.addEventListener("click", () => choose(VIEWS.find((it) => it === button.value) ?? "run"));
}
controls.lang.addEventListener("change", () => change({ lang: controls.lang.value, step: 1 }));
controls.programs.addEventListener("change", openChosen);
controls.stop.addEventListener("click", stop);
controls.link.addEventListener("click", copyLink);
controls.fix.addEventListener("click", () => fixed !== null && editor.replace(fixed));
controls.latex.addEventListener("click", () => void copyLatex());
controls.suite.addEventListener("click", () => void downloadSuite());
addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
  if (key === "Escape") stop();
  else if (key === "Enter" && (ctrlKey || metaKey)) void refresh();
});
addEventListener("hashchange", followAddress);
addEventListener("storage", fillMenus);

// The script is running, so the notice that it is not must go.
controls.result.replaceChildren();
followAddress();
// On a phone the keyboard would cover the answer.
if (location.hash === "" && matchMedia("(pointer: fine)").matches) editor.focus();
engine.ask({ ask: "languages" }).then((all) => {
  languages = all;
  fillMenus();
}, fail);
