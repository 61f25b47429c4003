// What the sample documents show.
import type { Field } from "../../../schema/definition/definition.js";
import type { Json, JsonObject } from "../../../schema/json/json.js";
import { valuesOf } from "../../analysis/document-values.js";

const cache = new WeakMap<readonly JsonObject[], Map<string, Json[][]>>();

/** Each document's values. Many searches ask about the same few fields, so the answer is kept. */
export function valuesByDocument(field: Pick<Field, "name" | "parent">, documents: readonly JsonObject[]): Json[][] {
  const byField = cache.get(documents) ?? new Map<string, Json[][]>();
  cache.set(documents, byField);
  const name = field.parent ?? field.name;
  const values = byField.get(name) ?? documents.map((document) => valuesOf(document, field));
  byField.set(name, values);
  return values;
}

export function sampleValues(field: Pick<Field, "name" | "parent">, documents: readonly JsonObject[]): Json[] {
  return valuesByDocument(field, documents).flat();
}

export function sampleStrings(field: Pick<Field, "name" | "parent">, documents: readonly JsonObject[]): string[] {
  return sampleValues(field, documents).filter((value) => typeof value === "string");
}

/** Whether a document would make dynamic mapping add this name, which may be a multi-field of a string. */
export function isSampled(name: string, documents: readonly JsonObject[]): boolean {
  if (sampleValues({ name, parent: undefined }, documents).length > 0) return true;
  const dot = name.lastIndexOf(".");
  return dot > 0 && sampleStrings({ name, parent: name.slice(0, dot) }, documents).length > 0;
}
