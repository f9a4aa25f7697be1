// Puts the module's answer on the page.

import { showDerivation } from "../../explain/src/html/derivation.js";
import { showTrace } from "../../explain/src/html/trace.js";
import type { Range, Shown, View } from "./protocol";

const DRAWING = /((?:^[\d ]*[│┆╭─](?! Help:).*\n?)+)/m;
const SECOND_COLUMN = /(?<=\S)( {2,}.*\n?)/;
const SPOKEN = 300;

/** How a derivation or a trace is tied to the rest of the page. */
export interface Ties {
  /** The state of a trace to show first, from 1 on. */
  step: number;
  onStep: (step: number) => void;
  onPoint: (range: Range) => void;
  /** Ends the ties, when the answer is out of date. */
  signal: AbortSignal;
}

export function showMessage(result: HTMLElement, message: string, kind: "report" | "remark"): void {
  result.replaceChildren(block(message, kind));
}

export function showAnswer(result: HTMLElement, view: View, { text, page, report }: Shown, ties: Ties): void {
  result.replaceChildren();
  result.scrollTop = 0;
  if (text !== null) result.append(view === "compare" ? table(text) : block(text, "text"));
  if (report !== null) result.append(block(report, "report"));
  if (page !== null) showPage(result, page, ties);
}

/** What a screen reader is told of an answer. */
export function summary(result: HTMLElement): string {
  const first = result.querySelector(".report > :first-child, pre:not(.report), .judgment, .current");
  return first?.textContent.slice(0, SPOKEN) ?? "";
}

/** On a narrow screen, each second column goes under the first. */
function table(text: string): HTMLElement {
  return pieces(text.split(SECOND_COLUMN), "table", ["", "cell"]);
}

/** Lines with marks under one another keep their columns. All others wrap on a narrow screen. */
function block(text: string, className: string): HTMLElement {
  return pieces(text.split(DRAWING), className, ["prose", "drawing"]);
}

/** A block of `texts`, which take turns at the two `classes`. */
function pieces(texts: string[], className: string, classes: [string, string]): HTMLElement {
  const pre = Object.assign(document.createElement("pre"), { className });
  for (const [index, textContent] of texts.entries()) {
    pre.append(Object.assign(document.createElement("span"), { textContent, className: classes[index % 2] }));
  }
  return pre;
}

/** The command's own page, in which the editor takes the place of the heading and the program. */
function showPage(result: HTMLElement, page: string, { step, onStep, onPoint, signal }: Ties): void {
  const { body } = new DOMParser().parseFromString(page, "text/html");
  for (const part of body.querySelectorAll("h1, #source, script")) part.remove();
  // A link to a subtree must not change the address, which holds the program.
  for (const link of body.querySelectorAll("a")) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      result.querySelector<HTMLElement>(`${link.getAttribute("href") ?? ""} .judgment`)?.focus();
    });
  }
  result.append(...body.childNodes);

  const point = ({ dataset }: HTMLElement): void => {
    if (!signal.aborted) onPoint({ from: Number(dataset.start), to: Number(dataset.end) });
  };
  const visit = (state: HTMLElement, index: number): void => {
    if (signal.aborted) return;
    // The first state is about the whole program, which would light up at each key.
    if (index > 0) point(state);
    else onPoint({ from: 0, to: 0 });
    onStep(index + 1);
  };
  if (result.querySelector("#tree")) showDerivation(result, point);
  else if (result.querySelector("#states")) showTrace(result, visit, step - 1, signal);
}
