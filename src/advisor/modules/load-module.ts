import { resolve } from "node:path";
import { createJiti } from "jiti";
import { isJsonObject, type JsonObject } from "../../schema/json/json.js";
import { SortwiseError } from "../../schema/sortwise-error.js";
import type { Definition } from "../../sdk/definition/define-index.js";
import { messageOf } from "../../sdk/errors.js";
import * as sdk from "../../sdk/index.js";
import type { Search } from "../../sdk/query/search.js";
import type { RecordedSearch } from "../../schema/request/recorded-search.js";

export interface LoadedModule {
  definitions: { name: string; body: JsonObject }[];
  searches: RecordedSearch[];
}

/** How far into exported arrays and plain objects definitions and searches are looked for. */
const MAX_DEPTH = 4;

/**
 * Runs a TypeScript or JavaScript module, and gathers the definitions and searches that it exports.
 * A search brings its definition along. Exported functions are never called.
 */
export async function loadModule(file: string): Promise<LoadedModule> {
  const found = new Set(exportedValues(await run(file), 0));
  const searches = [...found].filter(isSearch);
  const layouts = new Set([
    ...[...found].filter(isDefinition).map((definition) => definition["~layout"]),
    ...searches.map((search) => search["~state"].layout),
  ]);
  return {
    definitions: [...layouts].map(({ name, body }) => ({ name, body: structuredClone(body) })),
    searches: searches.map((search) => ({ index: search["~state"].layout.name, body: search.toJSON() })),
  };
}

async function run(file: string): Promise<unknown[]> {
  // The module gets this copy of the SDK, whether or not one is installed beside it. Nothing is cached, so a second load sees edits.
  const jiti = createJiti(import.meta.url, {
    virtualModules: { sortwise: sdk },
    tsconfigPaths: true,
    interopDefault: false,
    fsCache: false,
    moduleCache: false,
  });
  try {
    const exported = await jiti.import<object>(resolve(file));
    // A CommonJS module may export a definition as a whole.
    return isDefinition(exported) || isSearch(exported) ? [exported] : (Object.values(exported) as unknown[]);
  } catch (cause) {
    const reason = messageOf(cause)
      .replace(/\nRequire stack:.*/s, "")
      .replace(/\s+/g, " ")
      .trim()
      .replace(/\.$/, "");
    throw new SortwiseError(
      "cannot-load-module",
      `Cannot load ${file}: ${reason}. Mend it, or move its definitions and searches to a module of their own.`,
      { cause },
    );
  }
}

function* exportedValues(values: readonly unknown[], depth: number): Generator {
  for (const value of values) {
    yield value;
    if (depth < MAX_DEPTH && isContainer(value)) yield* exportedValues(Object.values(value), depth + 1);
  }
}

function isContainer(value: unknown): value is object {
  if (!isJsonObject(value)) return Array.isArray(value);
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

// By shape, not by class: a library that the module imports may have its own copy of the SDK.

function isDefinition(value: unknown): value is Definition<unknown> {
  return isJsonObject(value) && "~layout" in value;
}

function isSearch(value: unknown): value is Search<unknown> {
  return isJsonObject(value) && "~state" in value;
}
