import type { Field, IndexDefinition } from "../../../schema/definition/definition.js";
import type { Scalar } from "../../../schema/json/json.js";
import type { Query } from "../../../schema/request/query.js";
import { keywordAdvice, keywordTwin } from "../../../schema/resolve/field-values.js";
import { fieldNamed } from "../../shared/field-named.js";
import { defineRule } from "../define-rule.js";
import { definitionOf, TEXT_WITH_KEYWORD } from "../support/definition-of.js";
import { renamedField } from "../support/edits.js";
import { quote } from "../support/wording.js";

/** The standard analyzer lower-cases, and splits at these. */
const NOT_ONE_TOKEN = /[\p{Lu}\s/@+#-]/u;
const SPLITS = /[\s/@+#-]/u;

const definition = definitionOf({ tenant: TEXT_WITH_KEYWORD });

export const termOnText = defineRule({
  id: "term-on-text",
  severity: "warning",
  summary: "A `term` query on a text field asks for a value that analysis never leaves whole.",
  why: "A text field holds lower-cased words, and a `term` query is not analysed. A value with capitals, spaces or hyphens matches nothing. A plain lower-case word does match, but also inside longer texts, so it is only noted. Fields with an analyzer of their own are left alone.",
  whenNotToUse: "When the application analyses the value itself.",
  examples: {
    bad: [{ definition, search: { query: { term: { tenant: "7C1E-44AB" } } } }],
    good: [{ definition, search: { query: { term: { "tenant.keyword": "7C1E-44AB" } } } }],
  },
  *checkSearch({ resolved, request, definition: written }) {
    for (const { query } of resolved.clauses) {
      if (query.kind !== "term" && query.kind !== "terms") continue;
      const field = fieldNamed(query.field, resolved);
      if (field?.family !== "text" || !usesStandardAnalyzer(field, written)) continue;
      const lost = valuesOf(query).find((value) => isLost(value, query));
      const twin = keywordTwin(written.mapping, field);
      const edit = twin && renamedField(request.body, query.path, query.field, twin.name);
      yield {
        path: query.path,
        field: field.name,
        severity: lost === undefined ? "info" : "warning",
        message:
          lost === undefined
            ? `"${field.name}" is analysed, so the ${query.kind} query matches any text that holds the word, and never a value with capitals or spaces.`
            : `"${field.name}" is analysed into lower-case words, so the ${query.kind} query for ${quote(lost)} matches nothing.`,
        help: `${keywordAdvice(written.mapping, field)} To search for words, use match.`,
        fix: edit && { title: `Use "${twin.name}"`, safe: false, ...edit },
      };
    }
  },
});

function usesStandardAnalyzer({ options }: Field, { settings, completeness }: IndexDefinition): boolean {
  const hasOwnDefault = [...settings.keys()].some((name) =>
    /^index\.analysis\.analyzer\.(default|standard)\./.test(name),
  );
  return (options.analyzer ?? "standard") === "standard" && !hasOwnDefault && completeness !== "partial";
}

function valuesOf(query: Extract<Query, { kind: "term" | "terms" }>): readonly Scalar[] {
  return query.kind === "term" ? [query.value] : query.values;
}

function isLost(value: Scalar, query: Query): boolean {
  const ignoresCase = query.kind === "term" && query.caseInsensitive;
  return typeof value === "string" && (ignoresCase ? SPLITS : NOT_ONE_TOKEN).test(value);
}
