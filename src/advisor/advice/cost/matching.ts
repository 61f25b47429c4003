// The work of finding matches, which an index sort lessens by storing them together.
import type { Filter } from "../../statistics/selectivity.js";
import { SEGMENTS, type Shard } from "./shard.js";

/** A range is checked on doc values, match by match, when another filter is this many times more selective. */
const DOC_VALUES_FROM = 8;

export interface Matching {
  /** Steps to line up the filters over the whole shard. A search that stops early takes its share of them. */
  readonly leaps: number;
  /** Documents gathered from points before the first match is known. */
  readonly points: number;
}

export function matchingWork(filters: readonly Filter[], shard: Shard): Matching {
  const leadShare = Math.min(...filters.map(({ share }) => share));
  let points = 0;
  for (const filter of filters) {
    if (gathersPoints(filter, shard) && filter.share <= leadShare * DOC_VALUES_FROM) points += filter.share;
  }
  return { leaps: leapsFor(filters, shard), points: points * shard.documents };
}

function gathersPoints({ kind, field }: Filter, { sort, can }: Shard): boolean {
  if (!field || (kind !== "range" && (kind !== "values" || field.family === "keyword" || field.family === "boolean")))
    return false;
  const [first] = sort;
  const isWhole = field.family === "whole" || field.family === "date";
  return !(can.searchesSortedRanges && isWhole && first?.field.name === field.name && !first.statistics.multiValued);
}

/**
 * A conjunction takes about one step for each document of its rarest filter. A filter on a sort key matches in runs,
 * and the gap between two runs takes one step, so the other filters are lined up only within the runs.
 */
function leapsFor(filters: readonly Filter[], shard: Shard): number {
  const [only] = filters;
  if (!only) return 0;
  if (filters.length === 1) return only.terms > 1 && only.kind === "other" ? only.share * shard.documents : 0;

  let scattered = filters;
  let withinRuns = shard.documents;
  let runs = SEGMENTS;
  const leaps = () => runs + withinRuns * (scattered.length > 0 ? Math.min(...scattered.map(({ share }) => share)) : 0);
  const gather = (together: readonly Filter[]) => {
    scattered = scattered.filter((filter) => !together.includes(filter));
    for (const { share } of together) withinRuns *= share;
    return leaps();
  };

  let fewest = leaps();
  for (const { field, statistics } of shard.sort) {
    const isOrdered = (filter: Filter) => filter.field?.name === field.name && !statistics.multiValued;
    const onKey = scattered.filter((filter) => isOrdered(filter) || (follows(statistics.trend) && isWindow(filter)));
    fewest = Math.min(fewest, gather(onKey));
    // The next key starts afresh for each value of this one.
    const listed = onKey.find(({ kind }) => kind === "values");
    runs *= listed?.terms ?? Math.max(1, statistics.distinct * (onKey[0]?.share ?? 1));
  }
  return Math.min(fewest, gather(scattered.filter(isWindow)));
}

const follows = (trend: number): boolean => Math.abs(trend) > 0.5;

/** A range on a field that follows arrival order matches in runs without any index sort. */
const isWindow = (filter: Filter): boolean => filter.kind === "range" && follows(filter.trend ?? 0);
