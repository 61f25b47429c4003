import type { Field } from "../../../schema/definition/definition.js";
import type { SortOrder } from "../../../schema/request/sort.js";
import type { ResolvedIndex } from "../../../schema/resolve/resolved.js";
import type { Capabilities } from "../../../schema/target/capabilities.js";
import type { FieldStatistics } from "../../statistics/field-statistics.js";
import type { Premises } from "./workload-model.js";

/** A shard that merges by tiers has about this many segments that matter, at any size. */
export const SEGMENTS = 6;

/** A shard as the model sees it. Within a segment, documents that tie on every key stay in arrival order. */
export interface Shard {
  readonly documents: number;
  readonly sort: readonly StoredKey[];
  readonly can: Capabilities;
}

export interface StoredKey {
  readonly field: Field;
  readonly order: SortOrder;
  readonly statistics: FieldStatistics;
}

export function shardOf({ sort, can }: ResolvedIndex, { size, statistics }: Premises): Shard {
  return {
    documents: size.documents / size.shards,
    sort: sort.map(({ mapped, order }) => ({ field: mapped, order, statistics: statistics.field(mapped) })),
    can,
  };
}
