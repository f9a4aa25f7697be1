// The grammar and the rules of each language, as HTML made from its page in `specs/`.

import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

import { Marked, type Token } from "marked";

const FOLDER = resolve(import.meta.dirname, "../../specs");
const SECTIONS = ["Grammar", "Desugaring", "Rules", "Typing rules", "The machine"];

// A link to another page would lead nowhere.
const markdown = new Marked({
  renderer: {
    link({ tokens }): string {
      return this.parser.parseInline(tokens);
    },
  },
});

/** By the name of the language. A page is a language's if it has a grammar. */
export function rules(): Record<string, string> {
  const names = readdirSync(FOLDER).flatMap((file) => /^(.*)\.md$/.exec(file)?.[1] ?? []);
  const languages = names.filter((name) => read(name).includes("\n## Grammar\n"));
  return Object.fromEntries(languages.map((name) => [name, withBases(name)]));
}

function read(name: string): string {
  return readFileSync(resolve(FOLDER, `${name}.md`), "utf8").replaceAll("\r", "");
}

/** The sections of a page, and then those of the language that it extends. */
function withBases(name: string): string {
  const page = read(name);
  // The page of an extension starts with a link to its base.
  const [, title = "", base] = /^# (.*)\n\n(?:\[.*?\]\((\w+)\.md\))?/.exec(page) ?? [];
  const own = sections(markdown.lexer(page), title);
  return base === undefined ? own : own + withBases(base);
}

function sections(tokens: Token[], title: string): string {
  let html = "";
  let isWanted = false;
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading") {
      const heading = String(token.text);
      isWanted = SECTIONS.includes(heading);
      if (isWanted) html += `<h2>${title}: ${heading}</h2>`;
    } else if (isWanted && isForPlayground(token, tokens.slice(index + 1))) {
      html += markdown.parser([token]);
    }
  }
  return html;
}

/** Examples are left out, with the sentences that lead to them, and all that is about the command. */
function isForPlayground(token: Token, later: Token[]): boolean {
  const isExample = (block?: Token): boolean => block?.type === "code" && block.lang !== "text";
  const leadsToExample =
    token.raw.trimEnd().endsWith(":") && isExample(later.find((it) => it.type !== "space"));
  return !isExample(token) && !leadsToExample && !/`(plkit |[^`]*--\w)/.test(token.raw);
}
