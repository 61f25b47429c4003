import type { Field } from "../definition/definition.js";
import type { JsonObject, JsonPath, Scalar } from "../json/json.js";
import type { Unmodelled } from "../parsing.js";
import type { Problem } from "../problem.js";
import type { Aggregation } from "./aggregation.js";
import type { InnerHits, Query } from "./query.js";
import type { SortKey } from "./sort.js";

/** URL parameters of a search, decoded. A parameter without a value is an empty string. */
export type SearchParams = Readonly<Record<string, string | undefined>>;

/** A search, however it was spelt. Paths start at `body`. */
export interface SearchRequest {
  /** The body, with the URL parameters that have a place in it folded in. */
  readonly body: JsonObject;
  readonly params: SearchParams;
  /** What every target would refuse. */
  readonly problems: readonly Problem[];
}

/** @internal The rest is left out of the published types, and free to change. */
export interface SearchRequest {
  readonly query: Query;
  readonly postFilter: Query | undefined;
  readonly aggregations: readonly Aggregation[];
  /** As written. Empty for relevance order. */
  readonly sort: readonly SortKey[];
  /** -1 is kept as written, since only some targets take it for "not set". */
  readonly from: number;
  readonly size: number;
  /** Absent when the target's default applies. */
  readonly trackTotalHits: boolean | number | undefined;
  readonly trackScores: boolean;
  readonly minScore: number | undefined;
  readonly terminateAfter: number | undefined;
  readonly searchAfter: readonly (Scalar | null)[] | undefined;
  /** The keep-alive of the scroll that this search opens. */
  readonly scroll: string | undefined;
  readonly slice: { readonly id: number; readonly max: number; readonly field?: string } | undefined;
  readonly pit: { readonly id: string; readonly keepAlive: string | undefined } | undefined;
  readonly collapse: Collapse | undefined;
  readonly rescore: readonly { readonly windowSize: number; readonly path: JsonPath }[];
  readonly source: SourceFilter;
  readonly version: boolean;
  readonly seqNoPrimaryTerm: boolean;
  readonly profile: boolean;
  readonly runtimeFields: ReadonlyMap<string, Field> | undefined;
  readonly unmodelled: readonly Unmodelled[];
}

export interface Collapse {
  readonly field: string;
  readonly innerHits: readonly InnerHits[];
}

/** `true` returns the whole source and `false` none of it. */
export type SourceFilter = boolean | { readonly includes: readonly string[]; readonly excludes: readonly string[] };
