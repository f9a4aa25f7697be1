// The links and the drafts that the released page wrote still open, whole.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";

import type { Page } from "playwright-core";

import { FILE, ROOT } from "./chromium";
import { answer, open, text, variant } from "./page";

interface Program {
  lang: string;
  view: string;
  source: string;
  step: number;
}

/** A program, with the link and the entry of `localStorage` that the release wrote for it. */
interface Saved {
  program: Program;
  link: string;
  draft: { key: string; value: string };
}

const LINES = readFileSync(resolve(ROOT, "tests/release/786ab04/playground.jsonl"), "utf8");
const SAVED = LINES.trim()
  .split("\n")
  .map((line) => JSON.parse(line) as Saved);

async function shownProgram(page: Page): Promise<Program> {
  const result = await answer(page);
  const view = await page.getByRole("button", { pressed: true }).getAttribute("value");
  return {
    lang: await variant(page),
    view: view ?? "",
    source: await text(page),
    step: Number(/State (\d+) of/.exec(result)?.[1] ?? 1),
  };
}

test("each link of 786ab04 restores its program", async (t) => {
  for (const { program, link } of SAVED) {
    assert.deepEqual(await shownProgram(await open(t, link)), program);
  }
});

test("each draft of 786ab04 restores its program", async (t) => {
  for (const { program, draft } of SAVED) {
    const earlier = await open(t);
    await earlier.evaluate(({ key, value }) => localStorage.setItem(key, value), draft);
    const page = await earlier.context().newPage();
    await page.goto(FILE);
    assert.deepEqual(await shownProgram(page), program);
  }
});
