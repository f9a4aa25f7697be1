// The menus of variants and of programs.

import type { State } from "./link";
import type { Language } from "./protocol";
import type { Draft } from "./storage";

/** A file of `specs/examples`. */
export interface Example {
  name: string;
  source: string;
}

const TITLE_LENGTH = 40;

/** A link may name a variant in a way that the list does not, so `chosen` is always in the menu. */
export function fillVariants(menu: HTMLSelectElement, languages: Language[], chosen: string): void {
  const groups = languages.map(({ title, variants }) =>
    group(
      title,
      variants.map((it) => new Option(it, it)),
    ),
  );
  const isListed = languages.some(({ variants }) => variants.includes(chosen));
  menu.replaceChildren(...(isListed ? [] : [new Option(chosen, chosen)]), ...groups);
  menu.value = chosen;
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
  const element = Object.assign(document.createElement("optgroup"), { label });
  element.append(...options);
  return element;
}
