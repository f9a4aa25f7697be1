// What the browser keeps: the state of this tab, and the programs that the user has typed.

import type { State } from "./link";
import { VIEWS } from "./protocol";

/** A program that the user has typed or changed. An example or a link never takes its place. */
export interface Draft extends State {
  key: string;
  /** When it was last saved, in milliseconds since 1970. */
  time: number;
}

/** What a reload comes back to. */
export interface Tab extends State {
  /** The link in the address bar, which lags behind the text. Any other is a new one. */
  address: string;
  /** The key of the draft that is open, or nothing. */
  draft: string;
}

const TAB = "plkit.tab";
const DRAFT = "plkit.draft.";
const MOST_DRAFTS = 30;

export function loadTab(): Tab | undefined {
  const { address, draft, ...rest } = read("sessionStorage", TAB);
  const state = asState(rest);
  return state && typeof address === "string" && typeof draft === "string"
    ? { ...state, address, draft }
    : undefined;
}

/** It is false if the browser refuses. */
export function saveTab(tab: Tab): boolean {
  return write("sessionStorage", TAB, tab);
}

/** The latest comes first. */
export function loadDrafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const drafts = keys.filter((key) => key.startsWith(DRAFT)).flatMap((key) => loadDraft(key) ?? []);
  return drafts.sort((one, other) => other.time - one.time);
}

/**
 * Saves `state` as the draft `key`, whose text was `before`, and gives its key. It is a new draft if
 * there is none such, or if another tab has changed that one. It is `undefined` if the browser refuses.
 */
export function saveDraft(key: string, before: string, state: State): string | undefined {
  const isNew = loadDraft(key)?.source !== before;
  const own = isNew ? DRAFT + crypto.getRandomValues(new Uint32Array(2)).join("") : key;
  if (!write("localStorage", own, { ...state, time: Date.now() })) return undefined;
  if (isNew) for (const old of loadDrafts().slice(MOST_DRAFTS)) localStorage.removeItem(old.key);
  return own;
}

function loadDraft(key: string): Draft | undefined {
  const { time, ...rest } = read("localStorage", key);
  const state = asState(rest);
  return state && typeof time === "number" ? { ...state, key, time } : undefined;
}

function asState({ lang, view, source, step }: Record<string, unknown>): State | undefined {
  const known = VIEWS.find((it) => it === view);
  return known && typeof lang === "string" && typeof source === "string" && typeof step === "number"
    ? { lang, view: known, source, step }
    : undefined;
}

type Area = "localStorage" | "sessionStorage";

function read(area: Area, key: string): Record<string, unknown> {
  return { ...attempt(() => JSON.parse(window[area].getItem(key) ?? "{}") as object) };
}

function write(area: Area, key: string, value: object): boolean {
  return attempt(() => (window[area].setItem(key, JSON.stringify(value)), true)) ?? false;
}

/** Storage may be full or damaged, and where it is turned off even naming it throws. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
