// Puts the scripts, the style, the examples and the module into one page. `build` runs this.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";

import { type BuildOptions, buildSync } from "esbuild";

import { crates, notices } from "./licences";
import { rules } from "./specs";

const MOST_BYTES = 4_000_000;
const FIRST_EXAMPLE = "scope.fvae";

const at = (path: string): string => resolve(import.meta.dirname, path);
const read = (path: string): string => readFileSync(at(path), "utf8");
/** The npm packages that have gone into the page. */
const packages = new Set<string>();

function bundle(entry: string, constants: Record<string, unknown> = {}): string {
  const define = Object.fromEntries(
    Object.entries(constants).map(([name, it]) => [name, JSON.stringify(it)]),
  );
  const options: BuildOptions = {
    absWorkingDir: at("."),
    bundle: true,
    minify: true,
    target: "es2022",
    define,
  };
  const { outputFiles, metafile } = buildSync({
    ...options,
    entryPoints: [entry],
    write: false,
    metafile: true,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const name = /(?<=^node_modules\/)(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (name !== undefined) packages.add(name);
  }
  // Either of these would change where the browser takes the script to end.
  return outputFiles.map((it) => it.text.replace(/<(?=!--|\/script)/gi, "\\x3C")).join("");
}

/**
 * `script` with only ASCII in it. If a server declares another charset, any other character is read
 * wrongly, and the script no longer has its hash. esbuild leaves those in regular expressions as they are.
 */
function inAscii(script: string): string {
  return script.replace(/[\u0080-\uffff]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

const example = (name: string): object => ({
  name,
  source: read(`../../specs/examples/${name}`).replaceAll("\r", ""),
});
const constants = {
  EXAMPLES: readdirSync(at("../../specs/examples")).sort().map(example),
  FIRST_EXAMPLE: example(FIRST_EXAMPLE),
  RULES: rules(),
  WORKER: bundle("web/worker/main.ts"),
};
const script = inAscii(bundle("web/main.ts", constants));
const licences = notices([
  { name: "plkit", folder: at("../..") },
  ...[...packages].map((name) => ({ name: `the npm package ${name}`, folder: at(`node_modules/${name}`) })),
  ...crates(),
]);
const blanks: Record<string, string> = {
  HASH: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  STYLE: bundle("web/style.css"),
  MODULE: gzipSync(readFileSync(at("../../target/wasm/glue/plkit_bg.wasm")), { level: 9 }).toString("base64"),
  SCRIPT: script,
  LICENCES: licences.replace(/-(?=-)/g, "- "),
};
const page = Buffer.from(
  read("web/index.html").replace(/\$([A-Z]+)/g, (blank, name: string) => blanks[name] ?? blank),
);
if (page.length > MOST_BYTES)
  throw new Error(`the page has ${page.length} bytes, which is over ${MOST_BYTES}`);

mkdirSync(at("../../target/playground"), { recursive: true });
writeFileSync(at("../../target/playground/index.html"), page);
console.log(`Wrote target/playground/index.html, ${page.length} bytes.`);
