// What the page and the module say to each other. `src/lib.rs` has the module's side.

export const VIEWS = ["run", "derive", "types", "trace", "compare", "scope", "practice"] as const;
export type View = (typeof VIEWS)[number];

export const QUESTIONS = ["result", "binder", "state", "subtree"] as const;
export type QuestionKind = (typeof QUESTIONS)[number];

export interface Range {
  from: number;
  to: number;
}

export interface Token extends Range {
  class: "keyword" | "number" | "comment";
}

export interface Problem extends Range {
  message: string;
}

export interface Language {
  name: string;
  title: string;
}

/** A variant, taken apart for the controls. */
export interface Offer {
  language: string;
  variant: string;
  switches: { label: string; word: string }[];
  hasDerivation: boolean;
  hasTypes: boolean;
  questions: QuestionKind[];
}

export interface Reading {
  tokens: Token[];
  problems: Problem[];
  /** The text after the edits that its errors are sure of. */
  fixed: string | null;
  offer: Offer;
}

export interface Shown {
  text: string | null;
  page: string | null;
  report: string | null;
  latex: string | null;
  problems: Problem[];
}

/** Where to go from a state. */
export type Move = "stay" | "over" | "out" | { line: number };

export interface RunState {
  /** These count from 1. */
  number: number;
  count: number;
  rule: string;
  range: Range;
  html: string;
  remark: string | null;
}

/** Which question about a program. */
export interface Exercise {
  kind: QuestionKind;
  seed: number;
  /** It counts from 1. */
  part: number;
}

export interface Field {
  label: string;
  choices: { text: string; range: Range | null }[];
  solution: string;
}

export interface Question {
  prompt: string;
  context: string;
  help: string;
  range: Range | null;
  fields: Field[];
  partCount: number;
}

export interface Mark {
  isRight: boolean;
  feedback: string;
}

export interface Program {
  lang: string;
  source: string;
}

export type Request =
  | { ask: "languages" }
  | ({ ask: "read" } & Program)
  | ({ ask: "show"; view: Exclude<View, "practice"> } & Program)
  | ({ ask: "step"; from: number; by: Move; unfolded: boolean } & Program)
  | ({ ask: "question"; exercise: Exercise } & Program)
  | ({ ask: "mark"; exercise: Exercise; answers: string[] } & Program)
  | { ask: "program"; lang: string; kind: QuestionKind; seed: number }
  | { ask: "suite"; lang: string };

export interface Replies {
  languages: Language[];
  read: Reading;
  show: Shown;
  step: Shown & { state: RunState | null };
  question: Shown & { question: Question | null };
  mark: Mark[];
  program: string | null;
  suite: { name: string; text: string; advice: string };
}

/** A message to a worker. */
export interface Job {
  module: WebAssembly.Module;
  request: Request;
}

/** A worker's message back. After an error it is of no further use. */
export type Done = { reply: unknown; memory: number } | { error: string };
