// Puts the module's answer on the page.

import { showDerivation } from "../../explain/src/html/derivation.js";
import type { Range, Shown, View } from "./protocol";

const DRAWING = /((?:^[\d ]*[│┆╭─](?! Help:).*\n?)+)/m;
const SECOND_COLUMN = /(?<=\S)( {2,}.*\n?)/;
const SPOKEN = 300;

/** Marks a part of the program and a rule of the language. Either may be missing. */
export type Point = (range?: Range, rule?: string) => void;

export function showMessage(result: HTMLElement, message: string, kind: "report" | "remark"): void {
  result.replaceChildren(block(message, kind));
}

export function showAnswer(
  result: HTMLElement,
  view: View,
  { text, page, report }: Shown,
  point: Point,
): void {
  result.replaceChildren();
  result.scrollTop = 0;
  // The arrows of a scope say it best, and its list is for who cannot see them.
  if (view === "scope" && page !== null) showPage(result, page, point);
  if (text !== null) result.append(view === "compare" ? table(text) : block(text, "text"));
  if (report !== null) result.append(block(report, "report"));
  if (view !== "scope" && page !== null) showPage(result, page, point);
}

/** What a screen reader is told of an answer. */
export function summary(result: HTMLElement): string {
  const first = result.querySelector(
    ".prompt, .report > :first-child, pre:not(.report), .judgment, li.current",
  );
  return first?.textContent.slice(0, SPOKEN) ?? "";
}

/** On a narrow screen, each second column goes under the first. */
function table(text: string): HTMLElement {
  return pieces(text.split(SECOND_COLUMN), "table", ["", "cell"]);
}

/** Lines with marks under one another keep their columns. All others wrap on a narrow screen. */
export function block(text: string, className: string): HTMLElement {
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
function showPage(result: HTMLElement, page: string, point: Point): void {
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

  const visit = ({ dataset, previousElementSibling: rule }: HTMLElement): void =>
    point({ from: Number(dataset.start), to: Number(dataset.end) }, rule?.textContent);
  if (result.querySelector("#tree")) showDerivation(result, visit);
}
