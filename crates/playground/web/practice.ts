// The Practice view. The module makes the questions and marks the answers.

import { button, element } from "./controls";
import type { Engine } from "./engine";
import type { Exercise, Field, Program, Question, QuestionKind, Range, Replies } from "./protocol";
import { block } from "./result";

const TITLES: Record<QuestionKind, string> = {
  result: "Result",
  binder: "Binding",
  state: "Next state",
  subtree: "Missing subtree",
};

/** What a question needs from the rest of the page. */
export interface Context {
  engine: Engine;
  program: Program;
  exercise: Exercise;
  kinds: QuestionKind[];
  /** Asks another question about the same program. */
  onExercise: (exercise: Exercise) => void;
  onNewProgram: () => void;
  onPoint: (range?: Range) => void;
  onFailure: (error: unknown) => void;
  /** Cancels its requests and its listeners, when the question is out of date. */
  signal: AbortSignal;
}

/** One field of a question, on the page. */
interface Row {
  element: HTMLElement;
  feedback: HTMLElement;
  answer: () => string;
  fillIn: () => void;
}

export function showQuestion(result: HTMLElement, reply: Replies["question"], context: Context): void {
  const { question, text, report } = reply;
  const { exercise, onExercise, onNewProgram } = context;
  const others = element("nav", {}, button("Another question", "Make up a new program", onNewProgram));
  if (question !== null && exercise.kind !== "result") {
    const sameProgram = (): void => onExercise({ ...exercise, seed: exercise.seed + 1, part: 1 });
    others.append(button("Another about this program", "Ask about another part of it", sameProgram));
  }
  const reason =
    report === null ? element("p", { className: "prompt" }, text ?? "") : block(report, "report");
  result.replaceChildren(
    kindButtons(context),
    question === null ? reason : form(question, result, context),
    others,
  );
  result.scrollTop = 0;
  context.onPoint(question?.range ?? undefined);
}

function kindButtons({ kinds, exercise, onExercise }: Context): HTMLElement {
  const buttons = kinds.map((kind) => {
    const made = button(TITLES[kind], "", () => onExercise({ kind, seed: 0, part: 1 }));
    return Object.assign(made, { ariaCurrent: String(kind === exercise.kind) });
  });
  return element("nav", { id: "kinds", ariaLabel: "Kind of question" }, ...buttons);
}

function form(question: Question, result: HTMLElement, context: Context): HTMLElement {
  const { engine, program, exercise, signal } = context;
  const pointAt = (range?: Range | null): void => context.onPoint(range ?? question.range ?? undefined);
  const rows = question.fields.map((field, index) =>
    field.choices.length > 0 ? choiceRow(field, pointAt) : typedRow(field, index),
  );
  const verdict = element("p", { id: "verdict", role: "status" });
  const goOn = (): void => context.onExercise({ ...exercise, part: exercise.part + 1 });
  const next = Object.assign(button("Next judgment", "", goOn), { hidden: true });
  let latestCheck = 0;

  /** Marks the fields that have an answer, or else `all` of them. */
  async function check(all: boolean): Promise<void> {
    const answers = rows.map((row) => row.answer());
    const number = ++latestCheck;
    result.ariaBusy = "true";
    try {
      const marks = await engine.ask({ ask: "mark", ...program, exercise, answers }, signal);
      if (number !== latestCheck) return;
      for (const [index, { isRight, feedback }] of marks.entries()) {
        const isShown = all || answers[index]?.trim() !== "";
        const className = isShown ? (isRight ? "feedback right" : "feedback wrong") : "feedback";
        Object.assign(rows[index]?.feedback ?? {}, { className, textContent: isShown ? feedback : "" });
      }
      const isAllRight = marks.every((mark) => mark.isRight);
      next.hidden = !isAllRight || exercise.part >= question.partCount;
      verdict.textContent = !isAllRight
        ? ""
        : next.hidden
          ? "All of it is right."
          : "This judgment is right.";
      result.ariaBusy = "false";
    } catch (error) {
      if (!signal.aborted) context.onFailure(error);
    }
  }

  function showSolution(): void {
    for (const row of rows) row.fillIn();
    void check(true);
  }

  const fields = element("div", { id: "fields" }, ...rows.map((row) => row.element));
  fields.addEventListener("change", () => void check(false));
  const buttons = element(
    "nav",
    {},
    button("Check", "Or press Enter in a field", () => void check(true)),
    button("Show the answer", "", showSolution),
    next,
    verdict,
  );
  return element(
    "div",
    { id: "question" },
    element("p", { className: "prompt" }, ...withCode(question.prompt)),
    ...(question.context === "" ? [] : [element("pre", { className: "given" }, question.context)]),
    fields,
    buttons,
    element("p", { className: "key" }, question.help),
  );
}

function typedRow({ label, solution }: Field, index: number): Row {
  const id = `answer-${index}`;
  const input = element("input", { id, spellcheck: false, autocapitalize: "off", autocomplete: "off" });
  const feedback = element("p", { className: "feedback", role: "status" });
  return {
    element: element(
      "div",
      { className: "typed" },
      element("label", { htmlFor: id }, label),
      input,
      feedback,
    ),
    feedback,
    answer: () => input.value,
    fillIn: () => (input.value = solution),
  };
}

function choiceRow({ label, choices, solution }: Field, pointAt: (range?: Range | null) => void): Row {
  const inputs = choices.map(({ text }) => element("input", { type: "radio", name: "choice", value: text }));
  const labels = choices.map(({ text, range }, index) => {
    const made = element("label", {}, inputs[index] ?? "", ...withCode(text));
    for (const event of ["mouseenter", "focusin"]) made.addEventListener(event, () => pointAt(range));
    for (const event of ["mouseleave", "focusout"]) made.addEventListener(event, () => pointAt());
    return made;
  });
  const feedback = element("p", { className: "feedback", role: "status" });
  return {
    element: element("fieldset", {}, element("legend", {}, label), ...labels, feedback),
    feedback,
    answer: () => inputs.find((input) => input.checked)?.value ?? "",
    fillIn: () => inputs.forEach((input) => (input.checked = input.value === solution)),
  };
}

/** `text`, with what stands between backticks as code. */
function withCode(text: string): (Node | string)[] {
  return text.split("`").map((piece, index) => (index % 2 === 0 ? piece : element("code", {}, piece)));
}
