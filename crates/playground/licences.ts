// The notices that have to go with the page, since it is a copy of the packages in it.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export interface Package {
  name: string;
  folder: string;
  /** Where its source is, if its licence demands that users are told. */
  repository?: string;
}

interface Metadata {
  packages: Crate[];
}

interface Crate {
  name: string;
  version: string;
  source: string | null;
  license: string | null;
  repository: string | null;
  manifest_path: string;
}

const TARGET = "wasm32-unknown-unknown";

/** The crates that the module is made of, apart from plkit's own. */
export function crates(): Package[] {
  const cargo = (words: string): string =>
    execFileSync("cargo", [...words.split(" "), "--locked"], {
      cwd: import.meta.dirname,
      encoding: "utf8",
      maxBuffer: Infinity,
    });
  const tree = cargo(`tree --edges normal,no-proc-macro --prefix none --target ${TARGET}`);
  const used = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(
    cargo(`metadata --format-version 1 --filter-platform ${TARGET}`),
  ) as Metadata;
  return packages.filter((it) => it.source !== null && used.has(`${it.name} v${it.version}`)).map(asPackage);
}

function asPackage({ name, version, license, repository, manifest_path }: Crate): Package {
  const crate = { name: `the Rust crate ${name} ${version}`, folder: dirname(manifest_path) };
  if (!license?.includes("MPL")) return crate;
  if (repository === null) throw new Error(`${name} is under the MPL, and does not say where its source is`);
  return { ...crate, repository };
}

/** Each licence once, under the names of the packages that have it. */
export function notices(packages: Package[]): string {
  const owners = new Map<string, string[]>();
  for (const { name, folder } of packages) {
    for (const file of licenceFiles(folder)) {
      const text = readFileSync(join(folder, file), "utf8").trim();
      owners.set(text, [...(owners.get(text) ?? []), name]);
    }
  }
  const sources = packages.flatMap(({ name, repository }) =>
    repository === undefined
      ? []
      : [`This file has ${name}, unchanged, under the MPL. Its source is at ${repository}`],
  );
  const licences = [...owners].map(([text, names]) => `== For ${names.join(", ")} ==\n\n${text}`);
  return [...sources, ...licences].join("\n\n");
}

/** Where there is a choice of MIT and Apache, it is MIT. */
function licenceFiles(folder: string): string[] {
  const files = readdirSync(folder).filter((it) => /^LICEN[CS]E/i.test(it));
  if (files.length === 0) throw new Error(`${folder} has no licence file`);
  return files.filter((it) => it !== "LICENSE-APACHE" || !files.includes("LICENSE-MIT")).sort();
}
