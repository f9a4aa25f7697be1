// The grammar and the rules of the language, from its page in `specs/`.

import { controls } from "./controls";

/** The HTML for each language, by its name. `bundle.ts` fills this in. */
declare const RULES: Record<string, string | undefined>;

let shownLanguage = "";

export function showRules(language: string): void {
  if (language === shownLanguage) return;
  shownLanguage = language;
  const html = RULES[language];
  controls.rules.hidden = html === undefined;
  controls.rulesText.innerHTML = html ?? "";
}

/** Marks the row of the table that has `rule`, and no other. It gives those that it has marked. */
export function markRule(rule = ""): HTMLTableRowElement[] {
  const rows = [...controls.rulesText.querySelectorAll<HTMLTableRowElement>("tbody tr")];
  const namesOf = (row: HTMLTableRowElement): string[] => row.cells[0]?.textContent.split(", ") ?? [];
  // A language's own rules come before those that it inherits.
  const exact = rows.find((row) => namesOf(row).includes(rule));
  // At the start of an `If`, it is not yet known whether it is `IfTrue` or `IfFalse`.
  const isCaseOfRule = (name: string): boolean =>
    name.startsWith(rule) && /^[TF]/.test(name.slice(rule.length));
  const marked = exact ? [exact] : rows.filter((row) => rule !== "" && namesOf(row).some(isCaseOfRule));
  for (const row of rows) row.classList.toggle("marked", marked.includes(row));

  const [first] = marked;
  if (first) controls.rulesText.scrollTop += offsetToCentre(first, controls.rulesText);
  return marked;
}

function offsetToCentre(row: HTMLElement, scroller: HTMLElement): number {
  const inner = row.getBoundingClientRect();
  const outer = scroller.getBoundingClientRect();
  const isInView = inner.top >= outer.top && inner.bottom <= outer.bottom;
  return isInView ? 0 : inner.top - outer.top - (outer.height - inner.height) / 2;
}
