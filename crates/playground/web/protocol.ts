// What the page and the module say to each other. `src/lib.rs` has the module's side.

export const VIEWS = ["run", "derive", "types", "trace", "compare", "scope"] as const;
export type View = (typeof VIEWS)[number];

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
  variants: string[];
  typed: boolean;
}

export interface Shown {
  text: string | null;
  page: string | null;
  report: string | null;
  latex: string | null;
  problems: Problem[];
}

export type Request =
  | { ask: "languages" }
  | { ask: "read"; lang: string; source: string }
  | { ask: "show"; lang: string; source: string; view: View }
  | { ask: "suite"; lang: string };

export interface Replies {
  languages: Language[];
  read: { tokens: Token[]; problems: Problem[] };
  show: Shown;
  suite: { name: string; text: string; advice: string };
}

/** A message to a worker. */
export interface Job {
  module: WebAssembly.Module;
  request: Request;
}

/** A worker's message back. After an error it is of no further use. */
export type Done = { reply: unknown; memory: number } | { error: string };
