// Typing, by keyboard alone, on a phone, and in the dark.

import assert from "node:assert/strict";
import { test } from "node:test";

import { answer, follow, link, open, press, type } from "./page";

test("colours and underlines follow the typing and the language", async (t) => {
  const page = await open(t);
  const all = (selector: string): Promise<string[]> => page.locator(selector).allTextContents();
  await press(page, "Compare");
  await type(page, "val k = 1; vcc k; k(2) // jump");
  await answer(page);
  assert.deepEqual(await all(".keyword, .number, .comment"), ["val", "1", "2", "// jump"]);
  assert.deepEqual(await all(".cm-lintRange-error"), ["k"]);
  await page.locator(".cm-lintRange-error").hover();
  await page.locator(".cm-tooltip").getByText("syntax error").waitFor();

  await page.getByLabel("Language").selectOption("xfiber");
  await answer(page);
  assert.deepEqual(await all(".keyword"), ["val", "vcc"]);
  assert.deepEqual(await all(".cm-lintRange-error"), []);
});

test("a keyboard reaches every control", async (t) => {
  const page = await open(t);
  const focused = (): Promise<string | undefined> =>
    page.evaluate(() => document.activeElement?.getAttribute("value") ?? document.activeElement?.id);
  const visit = async (key: string, times: number): Promise<unknown[]> => {
    const seen = [];
    for (let index = 0; index < times; index++) seen.push(await page.keyboard.press(key).then(focused));
    return seen;
  };
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("1 + 2");
  await answer(page);
  assert.deepEqual(await visit("Shift+Tab", 5), ["suite", "link", "programs", "dynamic", "lang"]);
  await visit("Tab", 5);
  assert.deepEqual(await visit("Tab", 9), [
    "run",
    "derive",
    "trace",
    "compare",
    "scope",
    "practice",
    "stop",
    "latex",
    "result",
  ]);
  await visit("Shift+Tab", 7);
  await page.keyboard.press("Enter");
  assert.match(await answer(page), /∅ ⊢ 1 \+ 2 ⇒ 3/);
});

test("a screen reader is told the answer", async (t) => {
  const page = await open(t);
  const spoken = async (view: string, source: string): Promise<string | null> => {
    await follow(page, link("fvae", view, source));
    return page.getByRole("status").nth(1).textContent();
  };
  assert.equal(await spoken("run", "1 + 2"), "3");
  assert.equal(await spoken("run", "x"), "error: free identifier: `x` is not defined\n");
  assert.equal(await spoken("derive", "1 + 2"), "∅ ⊢ 1 + 2 ⇒ 3");
});

test("each view fits a phone", async (t) => {
  const page = await open(t, "", { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true });
  await follow(page, link("bfae", "run", "val inc = x => x.set(x.get + 1); val b = Box(7); inc(b); b.get"));
  for (const name of ["Derive", "Trace", "Compare", "Scope", "Practice", "Run"]) {
    await page.getByRole("button", { name, exact: true }).tap();
    await answer(page);
    const outside = await page
      .locator("header :is(button, select), #bar button, #editor, #result")
      .filter({ visible: true })
      .evaluateAll((all) =>
        all
          .map((it) => it.getBoundingClientRect())
          .filter((it) => it.right > 360 || it.bottom > 740 || it.height < 32),
      );
    assert.deepEqual(outside, [], name);
    assert.ok(await page.locator("#suite").evaluate((it) => it.scrollWidth <= it.clientWidth));
  }
});

test("the text is legible in light and in dark", async (t) => {
  // The relative luminance of WCAG.
  const luminance = (colour: string): number => {
    const [red = 0, green = 0, blue = 0] = (colour.match(/\d+/g) ?? []).map(
      (it) => ((Number(it) / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  for (const colorScheme of ["light", "dark"] as const) {
    const page = await open(t, link("fvae", "run", "val x = 1; x // one"), { colorScheme });
    await answer(page);
    const ground = luminance(
      await page.locator("#editor").evaluate((it) => getComputedStyle(it).backgroundColor),
    );
    const inks = await page
      .locator(".cm-line, .cm-line *, .cm-gutters")
      .evaluateAll((all) => all.map((it) => getComputedStyle(it).color));
    assert.ok(new Set(inks).size >= 4);
    for (const ink of inks.map(luminance))
      assert.ok((colorScheme === "dark" ? ink / ground : ground / ink) >= 4.5);
  }
});
