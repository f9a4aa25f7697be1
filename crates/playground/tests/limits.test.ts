// No program freezes the page, or costs the user their text.

import assert from "node:assert/strict";
import { test } from "node:test";

import { answer, follow, link, open, press, text, type } from "./page";

const ENDLESS = "def f(n) = f(n + 1); f(0)";
const deep = (calls: number): string => `def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(${calls})`;

test("Stop ends a run, and the next one works", async (t) => {
  const page = await open(t, link("fiber", "run", ENDLESS));
  await page.locator(".keyword").waitFor();
  await press(page, "Stop");
  assert.match(await answer(page), /^Stopped/);
  assert.equal(await text(page), ENDLESS);
  await press(page, "Run");
  await page.keyboard.press("Escape");
  assert.match(await answer(page), /^Stopped/);
  await press(page, "Run");
  await type(page, "6 * 7");
  assert.equal(await answer(page), "42");
});

test("FIBER and X-FIBER recurse 1,000,000 deep, and the rules 1,000", async (t) => {
  const page = await open(t, link("fiber", "run", deep(1_000_000)));
  assert.equal(await answer(page), "1000000");
  assert.equal(await follow(page, link("xfiber", "run", deep(1_000_000))), "1000000");
  assert.equal(await follow(page, link("fiber:dynamic", "run", deep(1_000))), "1000");
});

test("a variant that is too deep does not cost the others their row", async (t) => {
  const source = `def r(n) = if (n == 0) Nil else n :: r(n - 1); val l = r(20000); ${deep(50_000)}`;
  const table = await answer(await open(t, link("fiber", "compare", source)));
  assert.match(table, /^fiber, xfiber, xfiber:dynamic, lazyrec +50000$/m);
  assert.match(table, /^fiber:dynamic +limit exceeded/m);
  assert.doesNotMatch(table, /part here|diverge/);
});

test("an endless, deep or hungry program ends in a limit", async (t) => {
  const page = await open(t);
  const runaways: [lang: string, view: string, source: string, limit: RegExp][] = [
    ["fiber", "run", ENDLESS, /the time of 10 s is up/],
    ["fvae", "run", "(x => x(x))(x => x(x))", /never ends/],
    ["fvae", "derive", "(x => x(x))(x => x(x))", /never ends/],
    ["xfiber", "trace", deep(-1), /steps|memory/],
    ["fiber", "run", deep(-1), /call depth|memory/],
    ["fiber:rules", "run", deep(-1), /384 KiB of stack/],
    ["fiber", "run", "def f(l) = f((l, l, l) :: l); f(Nil)", /256 MiB of memory/],
    ["lazyrec", "run", "{f = n -> plus 1 (f n)} f 1", /call depth|memory/],
    ["fiber", "run", "def f(n) = f(n * n); f(2)", /an integer of more than/],
    ["fiber", "run", "def f(n, t) = if (n == 0) t else f(n - 1, (t, t)); f(60, 0)", /printed value/],
    ["fiber", "run", `${"(".repeat(20_000)}1${")".repeat(20_000)}`, /the browser's stack/],
  ];
  for (const [lang, view, source, limit] of runaways) {
    const [title = ""] = (await follow(page, link(lang, view, source))).split("\n");
    assert.match(title, /^error: limit exceeded/);
    assert.match(title, limit);
    await press(page, "Scope");
    await type(page, "1");
    assert.match(await answer(page), /no names/);
  }
});
