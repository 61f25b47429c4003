import { stringifyJson } from "../../../schema/json/exact-json.js";
import type { SearchRequest } from "../../../schema/request/request.js";

/** A shard caches a filter that it meets four or five times among its last 256. */
const CACHED_FROM_SHARE = 1 / 55;
/** Fewer requests than this are examples of searches, and do not show how often one repeats. */
const LEAST_REQUESTS = 56;
/** `now` without rounding makes a new filter every millisecond. */
const UNROUNDED_NOW = /"now[^"/]*"/;

/** Tells which of a workload's queries repeat often enough for a shard to keep their matches in its query cache. */
export function cachedAmong(
  searches: readonly { readonly request: SearchRequest; readonly weight: number }[],
): (request: SearchRequest) => boolean {
  const queryOf = ({ body }: SearchRequest) => stringifyJson(body.query ?? {});
  const repeats = new Map<string, number>();
  let total = 0;
  for (const { request, weight } of searches) {
    const query = queryOf(request);
    repeats.set(query, (repeats.get(query) ?? 0) + weight);
    total += weight;
  }
  return (request) => {
    const query = queryOf(request);
    return (
      total >= LEAST_REQUESTS && (repeats.get(query) ?? 0) >= total * CACHED_FROM_SHARE && !UNROUNDED_NOW.test(query)
    );
  };
}
