import { isJsonObject } from "../../../schema/json/json.js";
import { conjunctsOf } from "../../../schema/plan/query-facts.js";
import { fieldOf } from "../../../schema/request/query.js";
import { fieldNamed } from "../../shared/field-named.js";
import { defineRule } from "../define-rule.js";
import { definitionOf, nestedOf, objectOf } from "../support/definition-of.js";
import { valuesByDocument } from "../support/sample-values.js";

const crew = { role: "keyword", grade: "integer" };
const query = { bool: { filter: [{ term: { "crew.role": "pilot" } }, { term: { "crew.grade": 3 } }] } };
const documents = [
  {
    crew: [
      { role: "pilot", grade: 1 },
      { role: "cook", grade: 3 },
    ],
  },
];

export const objectArrayCrossMatch = defineRule({
  id: "object-array-cross-match",
  severity: "warning",
  summary: "A query asks for two fields of an array of plain objects.",
  why: "An array of plain objects is flattened into one list of values for each field, so two conditions can be met by two different objects. Needs `--docs`, because a mapping does not show which objects are arrays.",
  whenNotToUse: "When the conditions are independent.",
  examples: {
    bad: [{ definition: definitionOf({ crew: objectOf(crew) }), search: { query }, documents }],
    good: [
      {
        definition: definitionOf({ crew: nestedOf(crew) }),
        search: { query: { nested: { path: "crew", query } } },
        documents,
      },
    ],
  },
  *checkSearch({ request, resolved, definition, documents }) {
    if (documents.length === 0) return;
    const conditions = conjunctsOf(request.query).flatMap((clause) => {
      const field = fieldNamed(fieldOf(clause) ?? "", resolved);
      return field && clause.kind !== "exists" ? [{ name: field.parent ?? field.name, path: clause.path }] : [];
    });
    for (const { name, nested, nestedPath } of definition.mapping.objects.values()) {
      if (nested || nestedPath !== undefined) continue;
      const [first, ...rest] = conditions.filter((condition) => condition.name.startsWith(`${name}.`));
      const second = rest.find((condition) => condition.name !== first?.name);
      if (!first || !second) continue;
      const objects = valuesByDocument({ name, parent: undefined }, documents);
      if (!objects.some((values) => values.filter(isJsonObject).length > 1)) continue;
      yield {
        path: second.path,
        field: name,
        message: `Sample documents hold several "${name}" objects, so the conditions on "${first.name}" and "${second.name}" can be met by different ones.`,
        help: `Map "${name}" with "type": "nested", reindex, and put both conditions in one nested query.`,
      };
    }
  },
});
