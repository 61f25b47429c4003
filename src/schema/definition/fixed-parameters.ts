// What a server refuses to change about a field once it exists.
import { isScalar } from "../json/spellings.js";
import { defaultDateFormat } from "../values/dates/date-format.js";
import type { Field, Mapping } from "./definition.js";

/** The type of a field or an object. Absent when the mapping has neither by that name. */
export function typeIn({ fields, objects }: Mapping, name: string): string | undefined {
  const object = objects.get(name);
  return fields.get(name)?.type ?? (object && (object.nested ? "nested" : "object"));
}

/**
 * The parameters that decide what is written to disk, with their defaults filled in, as text that two fields can be
 * compared by. Doc values are left out, since their default depends on the server.
 */
export function fixedParameters(field: Field): Readonly<Record<string, string>> {
  const written = (parameter: string, byDefault: string) => {
    const value = field.options[parameter];
    return isScalar(value) ? String(value) : byDefault;
  };
  return {
    analyzer: written("analyzer", "default"),
    format: written("format", defaultDateFormat(field)),
    index: String(field.indexed),
    normalizer: written("normalizer", "none"),
    scaling_factor: written("scaling_factor", "none"),
    store: written("store", "false"),
  };
}
