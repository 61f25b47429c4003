import type { Field } from "../../../schema/definition/definition.js";
import { conjunctsOf } from "../../../schema/plan/query-facts.js";
import { fieldOf } from "../../../schema/request/query.js";
import { fieldNamed } from "../../shared/field-named.js";
import type { SearchContext } from "../context.js";
import { defineRule, type Fault } from "../define-rule.js";
import { definitionOf } from "../support/definition-of.js";
import { countLacking } from "../support/sample-values.js";

/** `doc['f'].member` and `doc.f.member`. */
const DOC_ACCESS = /\bdoc(?:\s*\[\s*['"]([^'"]+)['"]\s*\]|\.(\w+))\s*\.\s*(\w+)/g;
const MAPPING_TEST = /\bdoc\s*\.\s*containsKey\s*\(\s*['"]([^'"]+)['"]/g;
const READS = new Set(["value", "getValue"]);
const GUARDS = new Set(["size", "empty", "isEmpty", "length"]);

const definition = definitionOf({ rank: "integer" });
const sortBy = (source: string) => ({ sort: [{ _script: { type: "number", script: { source } } }] });

export const scriptMissingValue = defineRule({
  id: "script-missing-value",
  severity: "warning",
  summary: "A sort script reads `doc['f'].value` without checking that the document has a value.",
  why: "The read throws on the first match that lacks the field, and the search fails. `doc.containsKey('f')` is no guard: it asks about the mapping, so it is true for every document. That mistake is an error, as is a read that sample documents show to fail.",
  whenNotToUse: "When every document is sure to have the field.",
  examples: {
    bad: [{ definition, search: sortBy("doc.containsKey('rank') ? doc['rank'].value : 0") }],
    good: [{ definition, search: sortBy("doc['rank'].size() == 0 ? 0 : doc['rank'].value") }],
  },
  *checkSearch(context) {
    const { sortKeys, resolved, request, can } = context;
    if (!can.scriptThrowsOnMissingValue) return;
    const required = new Set(conjunctsOf(request.query).map(fieldOf));
    for (const { key } of sortKeys) {
      if (key.kind !== "script" || key.script.lang !== "painless") continue;
      const source = key.script.source ?? "";
      const tested = new Set([...source.matchAll(MAPPING_TEST)].map(([, name]) => name));
      for (const name of unguardedReads(source)) {
        const field = fieldNamed(name, resolved);
        if (!field || required.has(name) || name.startsWith("_") || field.options.null_value !== undefined) continue;
        const fault = judgeRead(field, tested.has(name), context);
        const help = `Guard the read with doc['${name}'].size() == 0, or sort by the field with "missing".`;
        if (fault) yield { path: [...key.path, "script"], field: name, help, ...fault };
      }
    }
  },
});

function unguardedReads(source: string): Set<string> {
  if (/\bcatch\b/.test(source)) return new Set();
  const accesses = [...source.matchAll(DOC_ACCESS)].map(([, quoted, dotted, member = ""]) => ({
    name: quoted ?? dotted ?? "",
    member,
  }));
  const guarded = new Set(accesses.filter(({ member }) => GUARDS.has(member)).map(({ name }) => name));
  return new Set(
    accesses.filter(({ name, member }) => READS.has(member) && !guarded.has(name)).map(({ name }) => name),
  );
}

function judgeRead(
  field: Field,
  testsMapping: boolean,
  { documents, request, sample, shape, workload }: SearchContext,
): Pick<Fault, "message" | "severity"> | undefined {
  const lacking = countLacking(field, documents);
  if (documents.length > 0 && lacking === 0) return undefined;
  // Across indices, containsKey has a real job: some of them may not map the field.
  const oneMapping = shape.alsoSearches.length === 0 && !workload.template;
  const matchesAll = conjunctsOf(request.query).length === 0 && field.nestedPath === undefined;
  const certain = !sample.ran && ((testsMapping && oneMapping) || (lacking > 0 && matchesAll));
  const cause = testsMapping
    ? `containsKey tests the mapping, not the document, so it does not protect the read of "${field.name}"`
    : `The script reads "${field.name}" without a guard`;
  const evidence = lacking > 0 ? ` ${lacking} of ${documents.length} sample documents lack it.` : "";
  return {
    severity: certain ? "error" : "warning",
    message: `${cause}: the search fails on the first match without a value.${evidence}`,
  };
}
