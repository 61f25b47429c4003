// The aggregation builder at run time.
import type { JsonObject } from "../../schema/json/json.js";
import type { AggregationBuilder } from "./aggregation-builder.js";
import { buildClause, type BuildClauses } from "./clauses.js";
import { withLiterals } from "./literal.js";

/** A caller's callback, without its types. */
export type BuildAggregations = (a: never) => unknown;

interface Options {
  readonly ranges?: readonly object[];
  readonly extended_bounds?: object;
}

function withChildren(aggregation: JsonObject, children: BuildAggregations | undefined): JsonObject {
  return children ? { ...aggregation, aggs: buildAggregations(children) } : aggregation;
}

function onField(type: string) {
  return (field: string, options: Options = {}, children?: BuildAggregations): JsonObject => {
    const { ranges, extended_bounds: bounds } = options;
    const body = withLiterals({ field, ...options }, ["missing"], field);
    if (ranges) body.ranges = ranges.map((range) => withLiterals(range, ["from", "to"], field));
    if (bounds) body.extended_bounds = withLiterals(bounds, ["min", "max"], field);
    return withChildren({ [type]: body }, children);
  };
}

const builder: Record<keyof AggregationBuilder<unknown>, (...written: never[]) => JsonObject> = {
  terms: onField("terms"),
  range: onField("range"),
  histogram: onField("histogram"),
  dateHistogram: onField("date_histogram"),
  filter: (build: BuildClauses, children?: BuildAggregations) => withChildren({ filter: buildClause(build) }, children),
  nested: (path: string, children?: BuildAggregations) => withChildren({ nested: { path } }, children),
  min: onField("min"),
  max: onField("max"),
  avg: onField("avg"),
  sum: onField("sum"),
  stats: onField("stats"),
  valueCount: onField("value_count"),
  cardinality: onField("cardinality"),
  raw: (aggregation: JsonObject) => structuredClone(aggregation),
};

export function buildAggregations(build: BuildAggregations): JsonObject {
  return { ...(build(builder as never) as JsonObject) };
}
