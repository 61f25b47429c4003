import { JsonText } from "../../json-text.js";

/** `JSON.stringify` for plain data, with a `bigint` as bare digits and `JsonText` as it is. */
export function writeJson(value: unknown): string {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object" || value === null) return JSON.stringify(value ?? null);
  if (value instanceof JsonText) return value.text;
  let members = "";
  let separator = "";
  if (Array.isArray(value)) {
    for (const item of value) {
      members += separator + writeJson(item);
      separator = ",";
    }
    return `[${members}]`;
  }
  for (const key of Object.keys(value)) {
    const member = (value as Record<string, unknown>)[key];
    if (member === undefined) continue;
    members += `${separator}${JSON.stringify(key)}:${writeJson(member)}`;
    separator = ",";
  }
  return `{${members}}`;
}
