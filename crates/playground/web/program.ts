// The program that is open, kept in step with the address and with storage.

import { readLink, type State, writeLink } from "./link";
import { loadDrafts, loadTab, saveDraft, saveTab } from "./storage";

/** Safari refuses to change the address more than a few times a second. */
const ADDRESS_DELAY = 350;

export class OpenProgram {
  readonly #first: State;
  #state: State;
  #draft = "";
  #address = "";
  #timer = 0;

  /** Starts where this tab was, or else with the latest draft, or else with `first`. */
  constructor(first: State) {
    const tab = loadTab();
    this.#first = this.#state = first;
    this.#address = tab?.address ?? "";
    this.#adopt(tab ?? this.#home(), tab?.draft);
  }

  get state(): Readonly<State> {
    return this.#state;
  }

  /** The key of the draft that it is, or nothing. */
  get draft(): string {
    return this.#draft;
  }

  /** Opens the link in the address, unless that is our own. It fails on a damaged one. */
  followAddress(): void {
    if (location.hash === this.#address) return;
    const state = location.hash === "" ? this.#home() : readLink(location.hash);
    this.#address = location.hash;
    this.open(state);
  }

  open(state: State): void {
    this.#adopt(state);
    this.#publish();
  }

  /** Without a key, it is the draft that has the same text, if there is one. */
  #adopt({ lang, view, source, step, question, seed }: State, draft?: string): void {
    this.#state = { lang, view, source: source.replace(/\r\n?/g, "\n"), step, question, seed };
    this.#draft = draft ?? loadDrafts().find((it) => it.source === source)?.key ?? "";
  }

  /** What an address without a link shows. */
  #home(): State {
    return loadDrafts()[0] ?? this.#first;
  }

  /** It is false if the browser cannot keep the text. */
  change(changes: Partial<State>): boolean {
    const before = this.#state.source;
    this.#state = { ...this.#state, ...changes };
    const isOwn = this.#draft !== "" || this.#state.source !== before;
    const draft = isOwn ? saveDraft(this.#draft, before, this.#state) : "";
    this.#draft = draft ?? this.#draft;
    return this.#publish() && draft !== undefined;
  }

  #publish(): boolean {
    clearTimeout(this.#timer);
    const shown = location.hash;
    this.#timer = setTimeout(() => {
      // The user has followed a link in the meantime.
      if (location.hash !== shown) return;
      history.replaceState(null, "", this.link() ?? bareAddress());
      this.#address = location.hash;
      this.#save();
    }, ADDRESS_DELAY);
    return this.#save();
  }

  #save(): boolean {
    return saveTab({ ...this.#state, address: this.#address, draft: this.#draft });
  }

  /** The whole address that restores it, unless it is too long for one. */
  link(): string | undefined {
    const link = writeLink(this.#state);
    return link && bareAddress() + link;
  }
}

function bareAddress(): string {
  return location.href.replace(/#.*/s, "");
}
