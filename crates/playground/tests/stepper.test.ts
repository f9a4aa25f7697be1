// The Trace view.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";

import { ROOT } from "./chromium";
import { link, open, position, press } from "./page";

const CALLS = "val f = x =>\n  x * 2 + 1;\nf(3) + f(4)";

test("a trace steps by buttons and keys, but not while the user is in the editor", async (t) => {
  const page = await open(t, link("xfiber", "trace", "1 + 2"));
  await press(page, "Next");
  await page.keyboard.press("ArrowRight");
  assert.equal(await position(page), "State 3 of 5");
  assert.equal(await page.locator(".pointed").textContent(), "2");
  await page.getByRole("textbox").press("ArrowLeft");
  assert.equal(await position(page), "State 3 of 5");
  await press(page, "Last");
  await position(page);
  assert.equal(await page.locator("li.current code").textContent(), "□ || 3 :: ■");
  assert.match((await page.locator("#rules .marked").textContent()) ?? "", /^\s*\(\+\)/);
});

test("it runs to a line, steps over and out, and unfolds the rest", async (t) => {
  const page = await open(t, link("fiber", "trace", CALLS));
  const current = async (): Promise<string> =>
    (await position(page)) && ((await page.locator("li.current code").textContent()) ?? "");
  await position(page);
  await page.locator(".cm-lineNumbers").getByText("2", { exact: true }).click();
  assert.match(await current(), /⊢ x \* 2 \+ 1$/);
  assert.equal(await page.locator("svg").getByText("f ↦").count(), 0);
  await page.locator("#unfold-picture").click();
  await page.locator("svg").getByText("f ↦").waitFor();
  await press(page, "Next");
  await position(page);
  await press(page, "Step over");
  assert.match(await current(), /⊢ x \* 2 ⇒ 6$/);
  await press(page, "Step out");
  assert.match(await current(), /⊢ f\(3\) ⇒ 7$/);
  await page.getByRole("spinbutton", { name: "Line" }).fill("9");
  await press(page, "Run to line");
  await page.getByText("nothing that starts in that line").waitFor();
});

test("the slider reaches any state of a run of over 100,000", async (t) => {
  const source = "def count(n) = if (n == 9000) n else count(n + 1); count(0)";
  const page = await open(t, link("xfiber", "trace", source));
  await page.getByRole("slider").fill("99999");
  assert.match(await position(page), /^State 99999 of 1\d{5}$/);
  await press(page, "Last");
  await position(page);
  assert.equal(await page.locator("li.current code").textContent(), "□ || 9000 :: ■");
});

test("the environment in use and the controls are in view, on a laptop and on a phone", async (t) => {
  const source = readFileSync(resolve(ROOT, "specs/examples/quicksort.fiber"), "utf8");
  for (const viewport of [
    { width: 1280, height: 800 },
    { width: 390, height: 844 },
  ]) {
    const page = await open(t, `${link("fiber", "trace", source)}&step=400`, { viewport });
    await position(page);
    const environment = await page.locator(".card.current").boundingBox();
    assert.ok(environment && environment.y < viewport.height - 80 && environment.x < viewport.width - 100);
    const editor = await page.locator("#editor").boundingBox();
    assert.equal(editor !== null && editor.x + editor.width <= environment.x, viewport.width > 1000);

    await page.locator("#result").evaluate((result) => result.scrollTo(0, result.scrollHeight));
    const next = await page.getByRole("button", { name: "Next" }).boundingBox();
    const result = await page.locator("#result").boundingBox();
    assert.ok(next && result && next.y >= result.y && next.y + next.height <= viewport.height);
  }
});
