import { isDeepStrictEqual } from "node:util";
import { entriesOf, isJsonObject, type JsonObject } from "../../schema/json/json.js";

/** Lays a partial document over a source: objects are merged, and all else is replaced. No change gives `source` itself. */
export function updateDocument(source: JsonObject, partial: JsonObject): JsonObject {
  const members = new Map(entriesOf(source));
  let isChanged = false;
  for (const [key, value] of entriesOf(partial)) {
    const current = members.get(key);
    const next = isJsonObject(current) && isJsonObject(value) ? updateDocument(current, value) : value;
    if (isDeepStrictEqual(current, next)) continue;
    members.set(key, next);
    isChanged = true;
  }
  return isChanged ? Object.fromEntries(members) : source;
}
