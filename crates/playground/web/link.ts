// The part of an address after `#`. Anybody may have written it.

import { QUESTIONS, type QuestionKind, VIEWS, type View } from "./protocol";

/** All that a link restores. */
export interface State {
  lang: string;
  view: View;
  source: string;
  /** The state of a trace or the part of a question, from 1 on. */
  step: number;
  /** The kind of question in the Practice view, and which one of that kind. */
  question: QuestionKind;
  seed: number;
}

/** Where each view starts. */
export const START = { step: 1, question: "result", seed: 0 } as const;

/** The most characters of a link. */
export const LONGEST = 250_000;
const LONGEST_WORD = 100;

/** It is `undefined` if the program is too long for a link. */
export function writeLink({ lang, view, source, step, question, seed }: State): string | undefined {
  if (source.length > LONGEST) return undefined;
  const exercise = view === "practice" ? `&question=${question}&seed=${seed}` : "";
  const hasSteps = view === "trace" || view === "practice";
  const place = exercise + (hasSteps && step > 1 ? `&step=${step}` : "");
  const link = `#lang=${encode(lang).replaceAll("%3A", ":")}&view=${view}${place}&source=${encode(source)}`;
  return link.length > LONGEST ? undefined : link;
}

/** It fails with a message for the user. Fields that it does not know are passed over. */
export function readLink(link: string): State {
  if (link.length > LONGEST) {
    throw new Error(`limit exceeded: this link is too long: it has over ${LONGEST} characters`);
  }
  // A course's page may have escaped it once too often.
  const parts = link
    .slice(1)
    .replace(/&$/, "")
    .split(/&(?:amp;)?/);
  const fields = new Map(parts.map(readField));
  const field = (name: string, usual?: string): string => {
    const value = fields.get(name) ?? usual;
    if (value === undefined) throw damaged(`it has no \`${name}\``);
    if (name !== "source" && value.length > LONGEST_WORD) throw damaged(`its \`${name}\` is too long`);
    return value;
  };
  const [lang, source, step] = [field("lang"), field("source", ""), field("step", "1")];
  const view = VIEWS.find((it) => it === field("view", "run").toLowerCase());
  if (view === undefined) throw damaged(`its \`view\` is none of ${VIEWS.join(", ")}`);
  if (!/^\d{1,9}$/.test(step)) throw damaged("its `step` is no number");
  const question = QUESTIONS.find((it) => it === field("question", START.question).toLowerCase());
  if (question === undefined) throw damaged(`its \`question\` is none of ${QUESTIONS.join(", ")}`);
  const seed = field("seed", "0");
  if (!/^\d{1,9}$/.test(seed)) throw damaged("its `seed` is no number");
  return { lang, view, source, step: Math.max(1, Number(step)), question, seed: Number(seed) };
}

/** Unlike in a form's data, `+` is itself. */
function readField(field: string): [name: string, value: string] {
  const [, name, value] = /^(\w+)=(.*)$/s.exec(field) ?? [];
  if (name === undefined || value === undefined) {
    throw damaged("a part of it is not `name=value`; in a program, write `&` as `%26`");
  }
  try {
    return [name, decodeURIComponent(value)];
  } catch {
    throw damaged("a `%` in it starts no character, so it may have been cut short");
  }
}

/** Mail and chat programs take a final bracket or full stop for part of the sentence. */
function encode(text: string): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*]|[._~-]$/g, escape);
}

function damaged(reason: string): Error {
  return new Error(`this link is damaged: ${reason}`);
}
