// The text that the browser keeps.

import assert from "node:assert/strict";
import { test } from "node:test";

import { FILE } from "./chromium";
import { answer, follow, link, open, own, paste, press, text, type } from "./page";

test("the text survives a reload, even of a link, and a new visit", async (t) => {
  const page = await open(t, link("bfae", "run", "1"));
  await type(page, "Box(7).get");
  await page.reload();
  assert.deepEqual([await answer(page), await text(page)], ["7", "Box(7).get"]);
  const later = await page.context().newPage();
  await later.goto(FILE);
  assert.deepEqual([await answer(later), await text(later)], ["7", "Box(7).get"]);
});

test("no link, example or other tab takes the place of what the user has typed", async (t) => {
  const page = await open(t);
  await type(page, "1 + 1");
  const other = await page.context().newPage();
  await other.goto(FILE);
  await paste(other, "2 + 2");
  await page.locator("option", { hasText: "2 + 2 (fvae)" }).waitFor({ state: "attached" });
  await paste(page, "3 + 3");
  await follow(page, link("fiber", "run", "0"));
  await type(page, "4 + 4");
  await page.getByLabel("Examples").selectOption("swap.bfae");
  assert.deepEqual(await own(page), ["4 + 4 (fiber)", "3 + 3 (fvae)", "2 + 2 (fvae)"]);
  await page.getByLabel("Examples").selectOption("3 + 3 (fvae)");
  assert.equal(await answer(page), "6");
});

test("two tabs that edit one draft before either hears of the other keep both texts", async (t) => {
  const page = await open(t);
  await type(page, "1 + 1");
  const other = await page.context().newPage();
  await other.goto(FILE);
  await page.evaluate(`{
    const [seen, getItem] = [{ ...localStorage }, Storage.prototype.getItem];
    Storage.prototype.getItem = function (key) { return seen[key] ?? getItem.call(this, key); };
  }`);
  await paste(other, "2 + 2");
  assert.equal(await answer(other), "4");
  await paste(page, "3 + 3");
  await other.locator("option", { hasText: "3 + 3 (fvae)" }).waitFor({ state: "attached" });
  assert.deepEqual(await own(other), ["3 + 3 (fvae)", "2 + 2 (fvae)"]);
});

test("a draft in the first format opens, and a damaged one is passed over", async (t) => {
  const page = await open(t);
  await page.evaluate(() => {
    localStorage["plkit.draft.1"] = '{"lang":"fiber","view":"run","source":"(1, 2)","step":1,"time":1}';
    localStorage["plkit.draft.2"] = '{"lang":7,"time":2}';
    localStorage["plkit.draft.3"] = "{";
  });
  const later = await page.context().newPage();
  await later.goto(FILE);
  assert.equal(await answer(later), "(1, 2)");
});

test("without storage the page says so, and the address keeps the text", async (t) => {
  const page = await open(t);
  await page.addInitScript(
    "Storage.prototype.getItem = Storage.prototype.setItem = () => { throw new Error(); }",
  );
  await page.reload();
  await type(page, "6*7");
  await page.getByText("cannot keep the text").waitFor();
  await page.waitForURL(/source=6%2A7$/);
  await page.reload();
  assert.equal(await answer(page), "42");
});

test("typing over a program keeps it, and neither undoing nor looking changes another", async (t) => {
  const page = await open(t);
  await type(page, "val a = 1; a");
  await type(page, "(x => x)(2222)");
  const both = ["(x => x)(2222) (fvae)", "val a = 1; a (fvae)"];
  assert.deepEqual(await own(page), both);
  await press(page, "Trace");
  await page.getByLabel("Examples").selectOption("val a = 1; a (fvae)");
  await page.getByRole("textbox").press("ControlOrMeta+z");
  await press(page, "Next");
  await press(page, "Run");
  assert.deepEqual([await answer(page), await own(page)], ["1", both]);
});
