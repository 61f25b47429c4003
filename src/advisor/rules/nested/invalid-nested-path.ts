import { defineRule } from "../define-rule.js";
import { definitionOf, nestedOf, objectOf } from "../support/definition-of.js";
import { closestName, didYouMean } from "../support/did-you-mean.js";

const search = { query: { nested: { path: "crew", query: { term: { "crew.role": "pilot" } } } } };

export const invalidNestedPath = defineRule({
  id: "invalid-nested-path",
  severity: "error",
  summary: "The `path` of a nested query or sort is not a nested object.",
  why: 'Only an object mapped with `"type": "nested"` can be a path. Dynamic mapping makes plain objects.',
  whenNotToUse: "When the object is mapped by a template that was not supplied.",
  examples: {
    bad: [{ definition: definitionOf({ crew: objectOf({ role: "keyword" }) }), search }],
    good: [{ definition: definitionOf({ crew: nestedOf({ role: "keyword" }) }), search }],
  },
  refusals: ["nested-path"],
  adviseOn({ field = "", path }, { definition: { mapping } }) {
    if (mapping.objects.has(field)) return undefined;
    const nested = [...mapping.objects.values()].filter((object) => object.nested).map(({ name }) => name);
    const meant = closestName(field, nested);
    if (!meant) return undefined;
    return { help: didYouMean(meant), fix: { title: `Use "${meant}"`, safe: false, path, value: meant } };
  },
});
