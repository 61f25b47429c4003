import { isScalar } from "../../../schema/json/spellings.js";
import { defineRule } from "../define-rule.js";
import { definitionOf } from "../support/definition-of.js";
import { isOrderedUse, mappedUses } from "../support/field-uses.js";
import { isTiebreaker } from "../support/is-tiebreaker.js";
import { sampleValues } from "../support/sample-values.js";
import { describeUse, quote } from "../support/wording.js";

const NUMBER = /^-?\d+(\.\d+)?$/;

const sample = { search: { sort: ["page"] }, documents: [{ page: "2" }, { page: "10" }] };

export const numbersAsKeywords = defineRule({
  id: "numbers-as-keywords",
  severity: "warning",
  summary: "A keyword field that holds numbers is sorted, or searched by range.",
  why: 'Keywords compare character by character, so "10" comes before "2". The keys of a flattened field do the same. A sort needs `--docs` to show it; a range shows it by its bounds.',
  whenNotToUse: "When the numbers are codes, and any stable order will do.",
  examples: {
    bad: [
      { definition: definitionOf({ page: "keyword" }), ...sample },
      { definition: definitionOf({ page: "keyword" }), search: { query: { range: { page: { gte: 5, lte: 20 } } } } },
    ],
    good: [{ definition: definitionOf({ page: "integer" }), ...sample }],
  },
  *checkSearch({ resolved, documents }) {
    const flattened = resolved.fields.flatMap((use) =>
      use.lookup.kind === "field" && use.lookup.via === "flattened"
        ? { ...use, field: { ...use.lookup.field, parent: undefined } }
        : [],
    );
    for (const use of [...mappedUses(resolved), ...flattened]) {
      const { field, path } = use;
      if (!isOrderedUse(use) || (field.type !== "keyword" && field.family !== "flattened")) continue;
      if (isTiebreaker(use, resolved)) continue;
      const range = resolved.clauses.find(({ query }) => query.path === path)?.query;
      const bounds = range?.kind === "range" ? [range.lower?.value, range.upper?.value].filter(isScalar) : [];
      const values = [...sampleValues(field, documents).filter(isScalar), ...bounds].map(String);
      if (!values.every((value) => NUMBER.test(value))) continue;
      const pair = misorderedPair(values);
      if (!pair && (documents.length > 0 || !bounds.some((bound) => typeof bound === "number"))) continue;
      const [first, second] = pair ?? ["10", "2"];
      yield {
        path,
        field: field.name,
        message: `"${field.name}" holds numbers as strings, so ${describeUse(use)} puts ${quote(first)} before ${quote(second)}.`,
        help: "Map it as a number, or give it a numeric multi-field, and reindex.",
      };
    }
  },
});

function misorderedPair(numerals: readonly string[]): [string, string] | undefined {
  const asStrings = [...new Set(numerals)].sort();
  const at = asStrings.findIndex((numeral, position) => Number(numeral) > Number(asStrings[position + 1]));
  return at < 0 ? undefined : [asStrings[at] ?? "", asStrings[at + 1] ?? ""];
}
