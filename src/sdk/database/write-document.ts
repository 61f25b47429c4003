import { stringifyJson } from "../../schema/json/exact-json.js";
import { formatPath, isJsonObject, type JsonPath } from "../../schema/json/json.js";
import { placeOf } from "../backend/refusal.js";
import type { Layout } from "../definition/layout.js";
import { DatabaseError, messageOf } from "../errors.js";

/** A document's `_id`, as given or as its id field holds it. Numbers stand for their digits. */
export type Id = string | number | bigint;

/** Servers refuse a whole bulk request for one longer id. */
const MAX_ID_BYTES = 512;

/** A document that is refused before it is sent. */
export class InvalidDocument extends DatabaseError {
  constructor(
    index: string,
    readonly id: string | undefined,
    reason: string,
  ) {
    super("invalid-document", `${placeOf(index, id)}: ${reason}`);
  }
}

export function idText(index: string, id: unknown): string {
  const isWhole = typeof id === "bigint" || Number.isSafeInteger(id);
  const text = typeof id === "string" ? id : isWhole ? String(id) : "";
  if (text === "")
    throw new InvalidDocument(
      index,
      undefined,
      `its id is ${id === "" ? "empty" : String(id)}. Give a string, a safe integer or a bigint.`,
    );
  if (text.length * 3 > MAX_ID_BYTES && Buffer.byteLength(text) > MAX_ID_BYTES)
    throw new InvalidDocument(index, undefined, `its id is longer than ${MAX_ID_BYTES} bytes. Use a hash of it.`);
  return text;
}

/** The value of the definition's id field, or `undefined` if it has none. */
export function idOf(document: unknown, { name, id }: Layout): string | undefined {
  if (id === undefined || !isJsonObject(document)) return undefined;
  if (document[id] === undefined) throw new InvalidDocument(name, undefined, `a document lacks its id field "${id}".`);
  return idText(name, document[id]);
}

/** A document's JSON, with a `bigint` as bare digits. */
export function sourceOf(document: unknown, index: string, id: string | undefined): string {
  if (!isJsonObject(document)) throw new InvalidDocument(index, id, "a document must be an object.");
  let source: string;
  try {
    source = stringifyJson(document);
  } catch (error) {
    throw new InvalidDocument(index, id, `it cannot be written as JSON: ${messageOf(error)}`);
  }
  const lost = source.includes("null") ? findLostValue(document, []) : undefined;
  if (lost)
    throw new InvalidDocument(
      index,
      id,
      `"${formatPath(lost)}" is NaN, infinite or an invalid date, which JSON would turn into null.`,
    );
  return source;
}

function findLostValue(value: unknown, path: JsonPath): JsonPath | undefined {
  if (typeof value === "number" || value instanceof Date) return Number.isFinite(Number(value)) ? undefined : path;
  if (typeof value !== "object" || value === null || "toJSON" in value) return undefined;
  for (const [key, child] of Object.entries(value)) {
    if (typeof child === "string" || Number.isFinite(child)) continue;
    const found = findLostValue(child, [...path, Array.isArray(value) ? Number(key) : key]);
    if (found) return found;
  }
  return undefined;
}
