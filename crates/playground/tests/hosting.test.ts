// The page on a course's site, whose server and frames are not ours to choose.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type OutgoingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { test, type TestContext } from "node:test";

import type { Page } from "playwright-core";

import { browser, FILE } from "./chromium";
import { answer, link } from "./page";

const HASH = link("fvae", "derive", "6 * 7");
const FRAME = `<iframe sandbox="allow-scripts" width="1100" height="700" src="/${HASH}"></iframe>`;

/** Opens `path` on a server that sends the playground with these `headers`. */
async function serve(t: TestContext, path: string, headers: OutgoingHttpHeaders = {}): Promise<Page> {
  const server = createServer(({ url }, response) => {
    response.writeHead(200, { "content-type": "text/html", ...headers });
    response.end(url === "/frame" ? FRAME : readFileSync(new URL(FILE)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const page = await browser.newPage();
  t.after(async () => {
    await page.close();
    server.close();
  });
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`);
  return page;
}

test("it works whatever charset the server declares", async (t) => {
  for (const charset of ["iso-8859-1", "euc-kr"]) {
    const page = await serve(t, `/${HASH}`, { "content-type": `text/html; charset=${charset}` });
    assert.match(await answer(page), /∅ ⊢ 6 \* 7 ⇒ 42/);
  }
});

test("under a policy that forbids its script or its module, it says so", async (t) => {
  const policy = (text: string): OutgoingHttpHeaders => ({ "content-security-policy": text });
  const withoutScript = await serve(t, "/", policy("default-src 'self'"));
  assert.ok(await withoutScript.getByText("content security policy").isVisible());
  const withoutModule = await serve(t, "/", policy("script-src 'unsafe-inline'"));
  assert.match(await answer(withoutModule), /cannot start plkit/);
  const allowed = policy(
    "script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; worker-src blob:",
  );
  assert.match(await answer(await serve(t, `/${HASH}`, allowed)), /⇒ 42/);
});

test("in a sandboxed frame a download is offered as text, in a dialog that closes", async (t) => {
  const frame = (await serve(t, "/frame")).frameLocator("iframe");
  await frame.getByRole("button", { name: "⇒ 42" }).waitFor();
  await frame.getByRole("button", { name: "Download test suite" }).click();
  assert.match(await frame.getByLabel(/If no download has started/).inputValue(), /class PlkitSpec/);
  await frame.getByRole("button", { name: "Close" }).click();
  assert.equal(await frame.getByRole("dialog").count(), 0);
});
