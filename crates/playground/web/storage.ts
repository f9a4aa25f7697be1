// What the browser keeps: the state of this tab, and the programs that the user has typed.

import { START, type State } from "./link";
import { QUESTIONS, VIEWS } from "./protocol";

/** A program that the user has typed or changed. An example or a link never takes its place. */
export interface Draft extends State {
  key: string;
  /** When its text last changed, in milliseconds since 1970. */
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
const MOST_DRAFTS = 50;
/** An edit that removes fewer characters never starts a new draft. */
const LEAST_LOSS = 10;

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

/** The latest comes first. An empty one and a second of the same text are left out. */
export function loadDrafts(): Draft[] {
  const drafts = keys().flatMap((key) => loadDraft(key) ?? []);
  drafts.sort((one, other) => other.time - one.time);
  return drafts.filter(
    (it) => it.source.trim() !== "" && drafts.find(({ source }) => source === it.source) === it,
  );
}

/**
 * Saves `state` in place of the draft `key`, whose text was `before`, and gives its key now. That
 * draft stays if the user has typed over it. It is `undefined` if the browser refuses.
 *
 * A tab sees what another has written only after a while, so no key ever gets a second text: an edit
 * moves the draft to a new one, and two tabs that edit the same draft end with one each.
 */
export function saveDraft(key: string, before: string, state: State): string | undefined {
  const old = loadDraft(key);
  if (old?.source === state.source) {
    return write("localStorage", key, { ...state, time: old.time }) ? key : undefined;
  }
  const isEdit = old?.source === before && !isReplaced(before, state.source);
  if (!isEdit) makeRoom();
  const fresh = DRAFT + crypto.getRandomValues(new Uint32Array(2)).join("");
  if (!write("localStorage", fresh, { ...state, time: Date.now() })) return undefined;
  if (isEdit) localStorage.removeItem(key);
  return fresh;
}

function makeRoom(): void {
  const kept = loadDrafts().slice(0, MOST_DRAFTS - 1);
  for (const key of keys()) if (!kept.some((it) => it.key === key)) localStorage.removeItem(key);
}

/** Whether one edit has removed most of the text. */
function isReplaced(before: string, after: string): boolean {
  const shorter = Math.min(before.length, after.length);
  let [start, end] = [0, 0];
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  return before.length - start - end >= Math.max(LEAST_LOSS, before.length / 2);
}

function keys(): string[] {
  return (attempt(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(DRAFT));
}

function loadDraft(key: string): Draft | undefined {
  const { time, ...rest } = read("localStorage", key);
  const state = asState(rest);
  return state && typeof time === "number" ? { ...state, key, time } : undefined;
}

function asState(stored: Record<string, unknown>): State | undefined {
  const { lang, view, source, step } = stored;
  // A draft need not have these two.
  const question = QUESTIONS.find((it) => it === stored.question) ?? START.question;
  const seed = typeof stored.seed === "number" ? stored.seed : START.seed;
  const known = VIEWS.find((it) => it === view);
  return known && typeof lang === "string" && typeof source === "string" && typeof step === "number"
    ? { lang, view: known, source, step, question, seed }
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
