// Times the start of the playground beside that of a page with only a text field.

import { browser, FILE } from "./tests/chromium";

const RUNS = 9;

/** The milliseconds from opening `address` in a new profile until the page has `selector`. */
async function time(address: string, selector: string): Promise<number> {
  const page = await browser.newPage();
  await page.addInitScript(`new MutationObserver(() => {
    if (document.querySelector('${selector}')) window.ready ??= new Promise((resolve) =>
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))));
  }).observe(document, { subtree: true, childList: true, attributes: true })`);
  await page.goto(address);
  await page.locator(selector).waitFor();
  const milliseconds = await page.evaluate<number>("ready");
  await page.close();
  return milliseconds;
}

const measures: [name: string, address: string, selector: string][] = [
  ["A bare text field", "data:text/html,<textarea></textarea>", "textarea"],
  ["The editor", FILE, ".cm-content"],
  ["The first answer", FILE, '#result[aria-busy="false"]'],
];
let bare: number | undefined;
for (const [name, address, selector] of measures) {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await time(address, selector));
  const median = times.sort((one, other) => one - other)[RUNS >> 1] ?? NaN;
  bare ??= median;
  console.log(`| ${name} | ${median.toFixed(0)} ms | ${(median / bare).toFixed(1)} |`);
}
await browser.close();
