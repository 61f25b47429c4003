import type { Mapping } from "../../../schema/definition/definition.js";
import type { JsonObject, JsonPath } from "../../../schema/json/json.js";
import { QUERY_NAMES, SEARCH_BODY_KEYS } from "../../../schema/request/server-names.js";
import { defineRule, type Fault } from "../define-rule.js";
import { definitionOf } from "../support/definition-of.js";
import { closestName, didYouMean } from "../support/did-you-mean.js";
import { renamedKey } from "../support/edits.js";
import { FIELD_OPTIONS, FIELD_TYPE_NAMES, SETTINGS } from "../support/vocabulary.js";

export const misspeltName = defineRule({
  id: "misspelt-name",
  severity: "warning",
  summary: "A setting, field type, mapping option, search option or query is a slip away from a known one.",
  why: "The server refuses a name that it does not know. Plugins and new releases add names, so only near misses are reported, and only as warnings.",
  whenNotToUse: "When a plugin does define the name.",
  examples: {
    bad: [
      { definition: definitionOf({ placed_at: "date" }, { "index.sort.fields": "placed_at" }) },
      { definition: definitionOf({ shop: "keywrod" }) },
      { search: { serach_after: ["k-17"], sort: ["id"] } },
    ],
    good: [{ definition: definitionOf({ placed_at: "date" }, { "index.sort.field": "placed_at" }) }],
  },
  *checkIndex({ definition: { settings, mapping, body, completeness } }) {
    // A running index was accepted as it is.
    if (completeness === "live") return;
    for (const [name, { path }] of settings) {
      const meant = slipFor(name, SETTINGS.keys());
      if (meant) yield { ...slip("setting", name, meant, path), fix: respelling(body, path, name, meant) };
    }
    yield* slipsInFields(mapping, body);
  },
  *checkSearch({ request: { unmodelled, body }, sample }) {
    if (sample.ran) return;
    for (const { kind, name, path } of unmodelled) {
      const known = kind === "query" ? QUERY_NAMES : kind === "option" && path.length === 1 ? SEARCH_BODY_KEYS : [];
      const meant = slipFor(name, known);
      if (meant) yield { ...slip(kind, name, meant, path), fix: respelling(body, path, name, meant) };
    }
  },
});

function* slipsInFields({ fields }: Mapping, body: JsonObject): Generator<Fault> {
  for (const { name: field, type, family, options, path } of fields.values()) {
    if (family === "unknown") {
      const meant = slipFor(type, FIELD_TYPE_NAMES);
      const at = [...path, "type"];
      const fix = { title: `Write "${meant ?? ""}"`, safe: false, path: at, value: meant };
      if (meant) yield { ...slip("field type", type, meant, at), field, fix };
      continue;
    }
    for (const option of Object.keys(options)) {
      const meant = slipFor(option, FIELD_OPTIONS.keys());
      const at = [...path, option];
      if (meant)
        yield { ...slip("mapping option", option, meant, at), field, fix: respelling(body, at, option, meant) };
    }
  }
}

function slipFor(written: string, known: Iterable<string>): string | undefined {
  const names = [...known];
  return names.includes(written) ? undefined : closestName(written, names);
}

function slip(kind: string, written: string, meant: string, path: JsonPath): Fault {
  return {
    path,
    variant: written,
    message: `"${written}" is not a known ${kind}, and the server refuses names that it does not know.`,
    help: didYouMean(meant),
  };
}

/** A setting's name may be spread over several keys. There is a fix when the slip is in the last of them. */
function respelling(body: JsonObject, path: JsonPath, written: string, meant: string): Fault["fix"] {
  const key = String(path.at(-1));
  const prefix = written.slice(0, written.length - key.length);
  if (!written.endsWith(key) || !meant.startsWith(prefix)) return undefined;
  return { title: `Write "${meant}"`, safe: false, ...renamedKey(body, path, meant.slice(prefix.length)) };
}
