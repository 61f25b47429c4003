import type { JsonPath } from "../json/json.js";
import type { Aggregation } from "../request/aggregation.js";
import type { Binding } from "./binding.js";
import { unreadableValues } from "./field-values.js";
import { resolveInnerHits, resolveQuery } from "./resolve-query.js";

export function resolveAggregations(
  aggregations: readonly Aggregation[],
  scope: string | undefined,
  binding: Binding,
): void {
  for (const aggregation of aggregations) {
    const read = (name: string, by: string, path: JsonPath) => {
      const lookup = binding.field(name, "aggregation", by, scope, path);
      if (lookup.kind === "field" && lookup.via !== "runtime")
        binding.refuse(unreadableValues(lookup.field, "aggregate on", binding.index, path));
    };
    if ("field" in aggregation) read(aggregation.field, aggregation.kind, [...aggregation.path, "field"]);
    else if (aggregation.kind === "opaque")
      for (const { name, path } of aggregation.fields) read(name, aggregation.type, path);
    else if (aggregation.kind === "filter") resolveQuery(aggregation.filter, "aggregation", scope, false, binding);
    else if (aggregation.kind === "top_hits") resolveInnerHits(aggregation.hits, "top_hits", scope, binding);

    resolveAggregations(aggregation.children, "nestedPath" in aggregation ? aggregation.nestedPath : scope, binding);
  }
}
