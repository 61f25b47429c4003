import type { ResolvedIndex } from "../../../schema/resolve/resolved.js";
import type { WorkloadModel } from "../cost/workload-model.js";
import { type Candidate, compareSorts, rankSorts } from "./rank-sorts.js";

/** Documents in a shard. Past the last, an index gets more shards, not larger ones. */
const SHARD_SIZES = [2e4, 5e4, 1e5, 2e5, 5e5, 1e6, 2e6, 5e6, 1e7, 2e7];
const FINALISTS = 5;

export interface PayingSize {
  readonly documents: number;
  readonly candidate: Candidate;
}

/** The size at which a sort starts to pay, if the index grows and its searches stay the same. */
export function payingSize(model: WorkloadModel, index: ResolvedIndex): PayingSize | undefined {
  const sizes = SHARD_SIZES.map((size) => size * model.size.shards).filter((size) => size > model.size.documents);
  const grownTo = (documents: number): WorkloadModel => ({ ...model, size: { ...model.size, documents } });
  const largest = sizes.at(-1);
  const atLargest = largest === undefined ? undefined : rankSorts(grownTo(largest), index);
  if (!atLargest?.winner) return undefined;

  const finalists = atLargest.candidates.slice(0, FINALISTS).map(({ sort }) => sort);
  for (const documents of sizes) {
    const { winner } = compareSorts(grownTo(documents), index, finalists);
    if (winner) return { documents, candidate: winner };
  }
  return undefined;
}
