// The built file, as a teacher publishes it.

import assert from "node:assert/strict";
import { test } from "node:test";

import { open } from "./page";

test("the licences of what is in the file are one comment at its end", async (t) => {
  const page = await open(t);
  const comment = await page.evaluate(() => document.lastChild?.nodeValue ?? "");
  for (const part of [/For plkit/, /@codemirror\/view/, /crate chumsky /, /crate im .*\s+Mozilla Public/]) {
    assert.match(comment, part);
  }
  assert.match(comment, /crate im [\d.]+, unchanged, under the MPL\. Its source is at https:/);
  assert.doesNotMatch(comment, /crate (clap|criterion) /);
  assert.doesNotMatch(await page.locator("body").innerText(), /licen[cs]e/i);
});
