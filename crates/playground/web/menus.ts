// The menus of languages and of programs.

import { element } from "./controls";
import type { State } from "./link";
import type { Language, Offer } from "./protocol";
import type { Draft } from "./storage";

/** A file of `specs/examples`. */
export interface Example {
  name: string;
  source: string;
}

const TITLE_LENGTH = 40;

/** A link may name a language that the list lacks, so `chosen` is always in the menu. */
export function fillLanguages(menu: HTMLSelectElement, languages: Language[], chosen: string): void {
  const options = languages.map(({ name, title }) => new Option(title, name));
  const isListed = languages.some(({ name }) => name === chosen);
  menu.replaceChildren(...(isListed ? [] : [new Option(chosen, chosen)]), ...options);
  menu.value = chosen;
}

/** A checkbox for each switch of a variant, and its other words, which only a link can give. */
export function fillSwitches(parent: HTMLElement, offer: Offer, onChange: (variant: string) => void): void {
  // Filling them again would take the focus away from the one that has just been pressed.
  if (parent.dataset.variant === offer.variant) return;
  const hadFocus = parent.contains(document.activeElement);
  parent.dataset.variant = offer.variant;
  const words = offer.variant.split(":").slice(1);
  const switches = offer.switches.map(({ label, word }) => {
    const box = element("input", { type: "checkbox", value: word, checked: words.includes(word) });
    box.addEventListener("change", () => {
      const others = words.filter((it) => it !== word);
      onChange([offer.language, ...(box.checked ? [word] : []), ...others].join(":"));
    });
    return element(
      "label",
      {},
      box,
      label.replace(/^./, (first) => first.toUpperCase()),
    );
  });
  const others = words.filter((word) => offer.switches.every((it) => it.word !== word));
  parent.replaceChildren(
    ...switches,
    ...(others.length > 0 ? [element("small", {}, `with ${others.join(", ")}`)] : []),
  );
  if (hadFocus) parent.querySelector("input")?.focus();
}

/** The value of an item is the name of an example or the key of a draft. */
export function fillPrograms(
  menu: HTMLSelectElement,
  examples: Example[],
  drafts: Draft[],
  open: State,
  key: string,
): void {
  const title = ({ lang, source }: Draft): string =>
    `${source.trim().slice(0, TITLE_LENGTH).replace(/\s+/g, " ")} (${lang})`;
  const own = drafts.map((it) => new Option(title(it), it.key));
  menu.replaceChildren(
    Object.assign(new Option("Open…", ""), { disabled: true }),
    group(
      "Examples",
      examples.map(({ name }) => new Option(name, name)),
    ),
    ...(own.length > 0 ? [group("Your programs", own)] : []),
  );
  menu.value = key || (examples.find((it) => it.source === open.source)?.name ?? "");
  menu.selectedIndex = Math.max(0, menu.selectedIndex);
}

/** An example's extension is the name of its language. */
export function languageOf({ name }: Example): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

function group(label: string, options: HTMLOptionElement[]): HTMLElement {
  return element("optgroup", { label }, ...options);
}
