// The Practice view.

import assert from "node:assert/strict";
import { test } from "node:test";

import type { Page } from "playwright-core";

import { answer, link, open, own, press, text, type } from "./page";

const SCOPING = "val n = 1; val f = x => x + n; val n = 100; f(0)";

async function feedback(page: Page): Promise<string[]> {
  await answer(page);
  return page.locator(".feedback").allTextContents();
}

test("an answer is checked at once, and a misconception is named", async (t) => {
  const page = await open(t, link("fvae", "practice", SCOPING));
  await page.getByLabel("Under static scoping").fill("100");
  await page.keyboard.press("Enter");
  assert.deepEqual(await feedback(page), ["That is what dynamic scoping would give.", ""]);
  await page.getByLabel("Under static scoping").fill("1");
  await page.getByLabel("Under dynamic scoping").fill("100");
  await page.keyboard.press("Enter");
  assert.deepEqual(await feedback(page), ["Right.", "Right."]);

  await press(page, "Binding");
  await page.getByRole("radio", { name: /column 36/ }).check();
  assert.match((await feedback(page)).join(), /dynamic scoping would find/);
});

test("a subtree is filled in judgment by judgment, and a link restores the question", async (t) => {
  const page = await open(t, `${link("fvae", "practice", "1 + 2 * 3")}&question=subtree`);
  for (const [label, typed] of Object.entries({
    Rule: "mul",
    Environment: "[]",
    Expression: "2*3",
    Value: "6",
  })) {
    await page.getByLabel(label, { exact: true }).fill(typed);
  }
  await page.keyboard.press("Enter");
  await press(page, "Next judgment");
  const asked = await answer(page);
  assert.match(asked, /judgment 2 of 3[^]*\[Mul\] ∅ ⊢ 2 \* 3 ⇒ 6/);
  await page.waitForURL(/question=subtree&seed=0&step=2/);
  assert.equal(await answer(await open(t, new URL(page.url()).hash)), asked);
});

test("another question has a new program, and the user's own one is kept", async (t) => {
  const page = await open(t, `${link("kfae", "practice", "")}&question=state`);
  await type(page, "6 * 7");
  await answer(page);
  await press(page, "Another question");
  assert.match(await answer(page), /What is the next state/);
  assert.notEqual(await text(page), "6 * 7");
  assert.deepEqual(await own(page), ["6 * 7 (kfae)"]);
  await press(page, "Show the answer");
  assert.deepEqual(await feedback(page), ["Right.", "Right."]);
});
