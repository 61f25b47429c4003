import type { Field } from "../definition/definition.js";
import { isNumericFamily } from "../definition/field-types.js";
import type { JsonPath } from "../json/json.js";
import { type Problem, SHARD_ILLEGAL_ARGUMENT } from "../problem.js";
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
      if (lookup.kind !== "field") return;
      const unreadable =
        lookup.via === "runtime" ? undefined : unreadableValues(lookup.field, "aggregate on", binding.index, path);
      binding.refuse(unreadable ?? wrongType(aggregation, lookup.field, path));
    };
    if ("field" in aggregation) read(aggregation.field, aggregation.kind, [...aggregation.path, "field"]);
    else if (aggregation.kind === "opaque")
      for (const { name, path } of aggregation.fields) read(name, aggregation.type, path);
    else if (aggregation.kind === "filter") resolveQuery(aggregation.filter, "aggregation", scope, false, binding);
    else if (aggregation.kind === "top_hits") resolveInnerHits(aggregation.hits, "top_hits", scope, binding);

    resolveAggregations(aggregation.children, "nestedPath" in aggregation ? aggregation.nestedPath : scope, binding);
  }
}

const NEEDS_NUMBERS = new Set<Aggregation["kind"]>([
  "min",
  "max",
  "sum",
  "avg",
  "stats",
  "range",
  "histogram",
  "date_histogram",
]);

function wrongType({ kind }: Aggregation, field: Field, path: JsonPath): Problem | undefined {
  const { family } = field;
  if (family === "unknown" || isNumericFamily(family)) return undefined;
  const bucketsRanges = family === "range" && kind.endsWith("histogram");
  const refused =
    kind === "terms" ? family === "range" || family === "geo_point" : NEEDS_NUMBERS.has(kind) && !bucketsRanges;
  if (!refused) return undefined;
  return {
    code: "aggregation-type",
    path,
    field: field.name,
    message: `A ${kind} aggregation cannot read "${field.name}", whose type is ${field.type}.`,
    help: kind === "terms" ? "Use a keyword, numeric or date field." : "Use a numeric or date field.",
    refusal: SHARD_ILLEGAL_ARGUMENT,
    phrase: `is not supported for aggregation [${kind}]`,
  };
}
