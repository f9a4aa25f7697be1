// What a user does on the page.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { after, type TestContext } from "node:test";

import type { BrowserContextOptions, Page } from "playwright-core";

import { browser, FILE, ROOT } from "./chromium";

after(() => browser.close());

export function link(lang: string, view: string, source: string): string {
  return `#lang=${lang}&view=${view}&source=${encodeURIComponent(source)}`;
}

/** A new user's page. The test fails if it throws, logs an error, or loads anything. */
export async function open(test: TestContext, hash = "", options: BrowserContextOptions = {}): Promise<Page> {
  const context = await browser.newContext(options);
  const faults: string[] = [];
  context.setDefaultTimeout(60_000);
  context.on("weberror", (it) => faults.push(String(it.error())));
  context.on("console", (it) => it.type() === "error" && faults.push(it.text()));
  context.on(
    "request",
    (it) => it.url().startsWith(FILE) || it.url().startsWith("blob:") || faults.push(it.url()),
  );
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  const page = await context.newPage();
  await page.goto(FILE + hash);
  return page;
}

/** The text of the answer, once it is there. */
export async function answer(page: Page): Promise<string> {
  return (await page.locator('#result[aria-busy="false"]').textContent()) ?? "";
}

/** Follows a link in the page that is open, and gives its answer. */
export async function follow(page: Page, hash: string): Promise<string> {
  await page.evaluate(async (hash) => {
    if (location.hash === hash) return;
    location.hash = hash;
    await new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
  }, hash);
  return answer(page);
}

export async function text(page: Page): Promise<string> {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}

/** Types `source` over what is in the editor. */
export async function type(page: Page, source: string): Promise<void> {
  await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+a");
  await page.keyboard.type(source);
}

/** Puts `source` over what is in the editor, in one edit. */
export async function paste(page: Page, source: string): Promise<void> {
  await page.getByRole("textbox", { name: "Program" }).press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

/** The titles under "Your programs". */
export function own(page: Page): Promise<string[]> {
  return page.locator("optgroup[label='Your programs'] option").allTextContents();
}

export async function press(page: Page, name: string): Promise<void> {
  await page.getByRole("button", { name, exact: true }).click();
}

/** The variant that the menu and the switches stand for. */
export async function variant(page: Page): Promise<string> {
  const language = await page.getByLabel("Language").inputValue();
  const isDynamic =
    (await page.getByRole("checkbox", { name: "Dynamic scoping", checked: true }).count()) > 0;
  const [others = ""] = await page.locator("#switches small").allTextContents();
  return [language, ...(isDynamic ? ["dynamic"] : []), ...others.split(/with |, /).slice(1)].join(":");
}

/** Chooses a language, such as `fvae`, or one with dynamic scoping, such as `fvae:dynamic`. */
export async function choose(page: Page, name: string): Promise<void> {
  await page.getByLabel("Language").selectOption(name.replace(":dynamic", ""));
  await answer(page);
  if (name.endsWith(":dynamic")) await page.getByLabel("Dynamic scoping").check();
  await answer(page);
}

/** Where the stepper is, once it has drawn that state. */
export async function position(page: Page): Promise<string> {
  await answer(page);
  return (await page.locator("#position").textContent()) ?? "";
}

/** What the command prints. `cargo build` makes it. */
export function plkit(...words: string[]): { stdout: string; stderr: string } {
  const result = spawnSync(resolve(ROOT, "target/debug/plkit"), words, {
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });
  assert.ifError(result.error);
  return result;
}
