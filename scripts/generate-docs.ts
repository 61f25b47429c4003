// Writes the pages and JSON Schemas that come from the code. With --check, it only says which are out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { format, resolveConfig } from "prettier";
import { jsonSchemas } from "./generated/json-schemas.js";
import { rulePages } from "./generated/rule-pages.js";

const ROOT = join(import.meta.dirname, "..");

/** Each gives texts by their paths from the project's root. */
const GENERATORS: readonly (() => Record<string, string>)[] = [rulePages, jsonSchemas];

/** Nothing but generated files may be in these. */
const OWNED_FOLDERS = ["docs/rules", "schemas"];

async function generate(): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const [path, text] of GENERATORS.flatMap((generator) => Object.entries(generator()))) {
    const filepath = join(ROOT, path);
    files.set(path, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  return files;
}

function textOnDisk(path: string): string | undefined {
  return existsSync(join(ROOT, path)) ? readFileSync(join(ROOT, path), "utf8") : undefined;
}

function filesIn(folder: string): string[] {
  return existsSync(join(ROOT, folder)) ? readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`) : [];
}

const files = await generate();
const changed = [...files].filter(([path, text]) => textOnDisk(path) !== text);
const surplus = OWNED_FOLDERS.flatMap(filesIn).filter((path) => !files.has(path));

if (process.argv.includes("--check")) {
  const stale = [...changed.map(([path]) => path), ...surplus];
  if (stale.length > 0) {
    console.error(`Out of date: ${stale.join(", ")}. Run "npm run generate".`);
    process.exitCode = 1;
  }
} else {
  for (const path of surplus) rmSync(join(ROOT, path));
  for (const [path, text] of changed) {
    mkdirSync(dirname(join(ROOT, path)), { recursive: true });
    writeFileSync(join(ROOT, path), text);
  }
}
