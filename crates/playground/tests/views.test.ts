// The page shows what the command prints.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";

import { ROOT } from "./chromium";
import { answer, choose, follow, link, open, plkit, press, text, type } from "./page";

const SCOPING = "val n = 1; val f = x => x + n; val n = 100; f(0)";

interface Case {
  name: string;
  lang: string;
  scoping?: string;
  source: string;
  value?: string;
  error?: string;
}

test("run and scope print what the command prints", async (t) => {
  const page = await open(t);
  await choose(page, "fvae:dynamic");
  await type(page, SCOPING);
  for (const view of ["Run", "Scope"]) {
    await press(page, view);
    const { stdout } = plkit(view.toLowerCase(), "--lang", "fvae:dynamic", "-e", SCOPING);
    await answer(page);
    assert.equal(await page.locator("#result > .text").textContent(), stdout.trimEnd());
  }
  assert.equal(await page.locator("#scopes .arrow").count(), 3);
});

test("compare shows the command's table and translations, and two runs side by side", async (t) => {
  const page = await open(t, link("fvae:dynamic", "compare", SCOPING));
  await answer(page);
  const { stdout } = plkit("compare", "--translate", "-e", SCOPING);
  assert.equal(await page.locator("#result > .table").textContent(), stdout.trimEnd());
  assert.deepEqual(await page.locator("#columns th").allTextContents(), ["fvae:dynamic", "fvae"]);
  assert.equal(await page.locator("#columns .diverges").count(), 2);

  assert.match(
    await follow(page, link("fvae", "compare", "(x => 7)(0(0))")),
    /lazyrec never needs the argument/,
  );
  assert.equal(await page.locator("#columns th pre").last().textContent(), "(x -> 7) (0 0)");
  await follow(page, link("fvae", "compare", "1 + 2"));
  assert.equal(await page.locator("#columns").count(), 0);
});

test("an error is reported as the command reports it, and underlined", async (t) => {
  const source = "val total = 42; totl + 1";
  const page = await open(t, link("fiber", "run", source));
  const { stderr } = plkit("run", "--lang", "fiber", "-e", source);
  assert.equal(await answer(page), stderr.replace("<argument>", "program"));
  assert.equal(await page.locator(".cm-lintRange-error").textContent(), "totl");
});

test("a derivation folds, and points into the editor", async (t) => {
  const page = await open(t, link("fvae", "derive", "// 😀\n(x => x * 2)(21)"));
  const [root, premise] = [page.locator(".judgment").first(), page.locator(".judgment").nth(2)];
  assert.equal(await root.textContent(), "∅ ⊢ (λx.x * 2)(21) ⇒ 42");
  await premise.hover();
  assert.equal(await page.locator(".pointed").textContent(), "21");
  await root.click();
  assert.equal(await premise.isVisible(), false);
  await follow(page, link("fvae", "derive", "1 + 2"));
  await page.locator(".judgment").first().hover();
  assert.equal(await page.locator("#rules .marked td").first().textContent(), "Add");
});

test("a view that a language lacks is not offered, and a link to it shows the trace", async (t) => {
  const page = await open(t, link("xfiber", "derive", "1"));
  assert.match(await answer(page), /State 1 of 2/);
  const views = ["Run", "Trace", "Compare", "Scope", "Practice"];
  assert.deepEqual(
    await page.getByRole("group", { name: "View" }).getByRole("button").allTextContents(),
    views,
  );
  const titles = ["FVAE", "BFAE", "FIBER", "X-FIBER", "LazyRec", "RFAE", "MFAE", "LFAE", "KFAE", "TRFAE"];
  assert.deepEqual(await page.locator("#lang option").allTextContents(), titles);
});

test("no message and no page of rules names a flag of the command", async (t) => {
  const page = await open(t);
  for (const [lang, source] of [
    ["fvae", "λx.x"],
    ["bfae", "if (true) 1 else 2"],
    ["fiber", "def f(n) = if (n < 1) 0 else 1 + f(n - 1); f(100)"],
    ["xfiber", "throw 1"],
    ["lazyrec", "{a = plus 1 2}"],
    ["trfae", "1 + true"],
    ["kfae", "(x => x(x))(x => x(x))"],
  ] as const) {
    for (const view of ["run", "derive", "trace", "compare", "scope", "practice"]) {
      assert.doesNotMatch(await follow(page, link(lang, view, source)), /--[a-z]/, `${lang} ${view}`);
    }
    const rules = (await page.locator("#rules").textContent()) ?? "";
    assert.match(rules, /Grammar[^]*(Rules|machine)/);
    assert.doesNotMatch(rules, /--[a-z]/);
  }
});

test("a button fixes the notation of an exam, in one edit that can be undone", async (t) => {
  const printed = "(𝜆𝑥.𝑥 × 2)(21)";
  const page = await open(t, link("fvae", "run", printed));
  await press(page, "Fix the notation");
  assert.equal(await answer(page), "42");
  assert.equal(await text(page), "(x => x * 2)(21)");
  assert.equal(await page.getByRole("button", { name: "Fix the notation" }).count(), 0);
  await page.getByRole("textbox").press("ControlOrMeta+z");
  assert.equal(await text(page), printed);
});

test("only a typed language offers its typing derivation", async (t) => {
  const page = await open(t, link("trfae", "run", "(x: Number) => x < 2"));
  assert.equal(await answer(page), "<function>: Number => Boolean");
  await press(page, "Types");
  assert.equal(await page.locator(".judgment").first().textContent(), "∅ ⊢ λx:num.x < 2 : num → bool");
  await follow(page, link("rfae", "run", "1"));
  assert.equal(await page.getByRole("button", { name: "Types" }).count(), 0);
});

test("a link to a subtree leaves the address alone", async (t) => {
  const hash = link("fiber", "derive", "def f(n) = if (n < 1) 0 else n + f(n - 1); f(3)");
  const page = await open(t, hash);
  await page.getByRole("link").first().click();
  assert.equal(await page.locator("#D1 .judgment:focus").count(), 1);
  assert.match(page.url(), /#lang=fiber&view=derive/);
});

test("the LaTeX is the command's fragment", async (t) => {
  const page = await open(t, link("fvae", "run", SCOPING), {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const fragment = (command: string): string =>
    plkit(command, "--fragment", "--lang", "fvae", "-e", SCOPING)
      .stdout.replace("<argument>", "program")
      .trimEnd();
  await press(page, "Derive");
  await answer(page);
  await press(page, "Copy LaTeX");
  await page.getByText("The LaTeX is copied").waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), fragment("derive"));

  await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await press(page, "Trace");
  await answer(page);
  await press(page, "Copy LaTeX");
  assert.equal(await page.getByRole("dialog").getByRole("textbox").inputValue(), fragment("trace"));
});

test("the suite is the command's", async (t) => {
  const page = await open(t);
  for (const lang of ["fvae", "fvae:dynamic", "bfae", "fiber", "xfiber", "lazyrec"]) {
    await choose(page, lang);
    const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Download test suite")]);
    const { stdout } = plkit(
      "gen",
      "--suite",
      "--lang",
      lang,
      "--format",
      lang === "lazyrec" ? "json" : "scalatest",
    );
    assert.equal(readFileSync(await file.path(), "utf8"), stdout);
  }
});

test("each example gives what the command gives", async (t) => {
  const [page, folder] = [await open(t), resolve(ROOT, "specs/examples")];
  for (const name of readdirSync(folder)) {
    await page.getByLabel("Examples").selectOption(name);
    assert.equal(await answer(page), plkit("run", resolve(folder, name)).stdout.trimEnd());
  }
});

for (const file of [
  "tests/cases/edges.jsonl",
  "tests/release/5c0281d/cases.jsonl",
  "tests/release/786ab04/cases.jsonl",
  "../shared/cases/course.jsonl",
  "../shared/neighbours/more.jsonl",
]) {
  const path = resolve(ROOT, file);
  test(`the module passes ${file}`, { skip: file.startsWith("..") && !existsSync(path) }, async (t) => {
    const page = await open(t);
    const cases = readFileSync(path, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line) as Case);
    assert.ok(cases.length > (file.includes("neighbours") ? 50 : 100));
    for (const { name, lang, scoping, source, value, error } of cases) {
      const got = await follow(page, link(scoping ? `${lang}:${scoping}` : lang, "run", source));
      if (error === undefined) assert.equal(got, value, name);
      else if (error === "runtime") assert.match(got, /^error: (?!syntax|limit|plkit)/, name);
      else assert.ok(got.startsWith(`error: ${error}`), `${name}: ${got}`);
    }
  });
}
