import type { ResolvedRequest, ResolvedSortKey } from "../../../schema/resolve/resolved.js";
import { defineRule } from "../define-rule.js";
import { definitionOf } from "../support/definition-of.js";
import { withSortOptions } from "../support/edits.js";

const dates = { definition: definitionOf({ at: "date" }), otherDefinition: definitionOf({ at: "date_nanos" }) };

export const mixedSortTypes = defineRule({
  id: "mixed-sort-types",
  severity: "error",
  summary: "A sort field has different types in the indices that one search reaches.",
  why: "Hits from all indices are merged by their raw sort values. Strings and numbers cannot be merged, so the search is refused. Milliseconds and nanoseconds can, so `date` beside `date_nanos` comes back in the wrong order with no error.",
  whenNotToUse: "When the search's filter only ever matches in one of the indices.",
  examples: {
    bad: [
      {
        definition: definitionOf({ berth: "keyword" }),
        otherDefinition: definitionOf({ berth: "long" }),
        search: { sort: ["berth"] },
      },
      { ...dates, search: { sort: [{ at: "asc" }] } },
    ],
    good: [{ ...dates, search: { sort: [{ at: { order: "asc", numeric_type: "date_nanos" } }] } }],
  },
  refusals: ["mixed-sort-types"],
  *checkSearch({ sortKeys, peers, request, definition, can }) {
    for (const [position, mine] of sortKeys.entries()) {
      const { key } = mine;
      if (key.kind !== "field" || key.numericType || !holds(mine, "date")) continue;
      const peer = peers.find((other) => holds(allSortKeys(other)[position], "date_nanos"));
      if (!peer) continue;
      const edit = withSortOptions(request.body, key, { numeric_type: "date_nanos" });
      yield {
        path: key.path,
        field: key.field,
        message: `"${key.field}" is date in ${definition.name} and date_nanos in ${peer.index.definition.name}. Milliseconds are compared with nanoseconds, so hits come back grouped by index, not in time order.`,
        help: 'Set "numeric_type": "date_nanos" on the sort key.',
        fix: can.sortNumericType ? { title: "Compare in nanoseconds", safe: false, ...edit } : undefined,
      };
    }
  },
});

function allSortKeys({ sort, innerSorts }: ResolvedRequest): ResolvedSortKey[] {
  return [sort, ...innerSorts].flat();
}

function holds(key: ResolvedSortKey | undefined, type: string): boolean {
  // The stand-in for an unmapped field has no place in a definition, and no values.
  return key?.field?.type === type && key.field.path.length > 0;
}
