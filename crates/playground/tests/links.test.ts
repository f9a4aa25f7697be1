// Links to a program.

import assert from "node:assert/strict";
import { test } from "node:test";

import { answer, follow, link, open, press, text, type, variant } from "./page";

test("a copied link restores the program, the variant, the view and the step", async (t) => {
  const source = "// 100% 한😀 #&+\nif (true && true) (1 + 2) else (3)";
  const page = await open(t, link("xfiber:dynamic", "trace", source), {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await press(page, "Next");
  await press(page, "Next");
  await answer(page);
  await press(page, "Copy link");
  await page.getByText("The link is copied").waitFor();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  await page.waitForURL(copied);

  const other = await open(t, new URL(copied).hash);
  assert.match((await other.locator("#position").textContent()) ?? "", /^State 3 of/);
  assert.equal(await text(other), source);
  assert.equal(await variant(other), "xfiber:dynamic");
  assert.equal(await other.getByRole("button", { pressed: true }).textContent(), "Trace");
});

test("a link may be written by hand", async (t) => {
  const page = await open(t, "#source=val x = 1;%0D%0Ax+2&lang=X-FIBER&later=1");
  assert.equal(await answer(page), "3");
  assert.match(await follow(page, `${link("xfiber", "trace", "1 + 2")}&step=999`), /State 5 of 5/);
});

test("the text of a link stays text", async (t) => {
  const markup = "</script></pre><img src=x onerror=alert(1)><b id=planted>";
  const page = await open(t);
  for (const view of ["run", "derive", "trace", "compare", "scope", "practice"]) {
    for (const source of [markup, `// ${markup}\n1 / 0`]) {
      await follow(page, link("fiber", view, source));
      assert.equal(await text(page), source);
      assert.equal(await page.locator("#planted, img[src=x]").count(), 0);
    }
  }
  assert.match(
    await follow(page, link(encodeURIComponent(markup), "run", "1")),
    /unknown language `<\/script>/,
  );
  assert.equal(await page.locator("#planted, img[src=x]").count(), 0);
});

test("a damaged or huge link gets a message, and leaves the text alone", async (t) => {
  const page = await open(t);
  await type(page, "6 * 7");
  const links: [hash: string, message: RegExp][] = [
    ["#lang=fvae&view=run&source=1%2", /cut short/],
    ["#lang=fvae&view=run&source=%FF", /damaged/],
    ["#lang=fiber&source=true&&false", /write `&` as `%26`/],
    ["#lang=fvae&view=constructor&source=1", /`view` is none of/],
    ["#lang=fvae&step=-1&source=1", /`step` is no number/],
    ["#lang=fvae&view=practice&question=why", /`question` is none of/],
    ["#source=1", /no `lang`/],
    [link("f".repeat(1_000), "run", "1"), /`lang` is too long/],
    [link("fvae", "run", "1+".repeat(400_000)), /too long/],
  ];
  for (const [hash, message] of links) {
    assert.match(await follow(page, hash), message);
    assert.equal(await text(page), "6 * 7");
  }
  await page.reload();
  assert.match(await answer(page), /too long/);
  await press(page, "Run");
  assert.equal(await answer(page), "42");
});

test("going back from a link to the bare address shows what was there", async (t) => {
  const page = await open(t);
  const first = await text(page);
  assert.equal(await follow(page, "#lang=fvae&amp;source=2%2B2&"), "4");
  await page.goBack();
  await page.locator(".comment").first().waitFor();
  assert.equal(await text(page), first);
});
