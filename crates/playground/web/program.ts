// The program that is open, kept in step with the address and with storage.

import { readLink, type State, writeLink } from "./link";
import { loadDrafts, loadTab, saveDraft, saveTab } from "./storage";

/** Safari refuses to change the address more than a few times a second. */
const ADDRESS_DELAY = 350;

export class OpenProgram {
  #state: State;
  #draft = "";
  #address = "";
  #timer = 0;

  /** Starts where this tab was, or else with the latest draft, or else with `first`. */
  constructor(first: State) {
    const [tab, latest] = [loadTab(), loadDrafts()[0]];
    const { lang, view, source, step } = tab ?? latest ?? first;
    this.#state = { lang, view, source, step };
    this.#draft = tab?.draft ?? latest?.key ?? "";
    this.#address = tab?.address ?? "";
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
    clearTimeout(this.#timer);
    if (location.hash === "" || location.hash === this.#address) return;
    const state = readLink(location.hash);
    this.#address = location.hash;
    this.open(state);
  }

  /** Opens another program, which is the draft with this key if one is given. */
  open(state: State, draft = ""): void {
    this.#state = { ...state, source: state.source.replace(/\r\n?/g, "\n") };
    this.#draft = draft;
    this.#publish();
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
    this.#timer = setTimeout(() => {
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
