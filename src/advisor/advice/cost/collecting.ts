// The work of choosing the hits among the matches, for each way of collecting that a plan can name.
import type { Plan } from "../../../schema/plan/plan.js";
import { SKIP_BELOW_SHARE } from "../../statistics/arrival-trend.js";
import { headingOf } from "./heading.js";
import type { KeyProfile, SearchProfile } from "./search-profile.js";
import { SEGMENTS, type Shard } from "./shard.js";

/** A script, a distance or a nested key costs about this many plain comparisons. */
const COMPUTED_KEY = 8;
/** The share of matches that are still scored when blocks of low scores are passed over. */
const SCORED_DESPITE_SKIPPING = 0.15;
/** Keyword skipping starts when no more terms than this can compete. */
const COMPETING_TERMS = 1024;

export interface Collecting {
  /** Matches that are reached at all. */
  readonly visited: number;
  readonly compared: number;
  readonly inserted: number;
  /** Documents gathered from points to skip by. */
  readonly points: number;
}

interface Collection {
  readonly profile: SearchProfile;
  readonly plan: Plan;
  readonly shard: Shard;
  readonly matches: number;
  /** Matches that have to be seen for `from + size` of them to pass `post_filter`. */
  readonly page: number;
  /** Matches that have to be counted before any can be passed over. */
  readonly counted: number;
}

const NOTHING: Collecting = { visited: 0, compared: 0, inserted: 0, points: 0 };

export function collectingWork(profile: SearchProfile, plan: Plan, shard: Shard): Collecting {
  const { from, size, request } = profile.search;
  const matches = Math.min(profile.share * shard.documents, request.terminateAfter ?? Infinity);
  const toSee = (wanted: number) => Math.min(matches, wanted / Math.max(profile.kept, Number.EPSILON));
  const counted = plan.total.method === "counted" ? toSee(plan.total.limit) : 0;
  const collection: Collection = { profile, plan, shard, matches, page: toSee(from + size), counted };
  switch (plan.collection) {
    case "count":
      return { ...NOTHING, visited: profile.aggregations > 0 ? matches : counted };
    case "early":
      return endEarly(collection);
    case "skip":
      return plan.skipBy === "score" ? skipByScore(collection) : skipByValue(collection);
    case "scan":
      return scan(collection);
  }
}

/** Every segment gives a page. A cursor is reached by walking through the matches before it. */
function endEarly({ profile, plan, matches, page, counted }: Collection): Collecting {
  const walked = plan.order?.seeks ? 0 : profile.cursorDepth * matches;
  const segments = plan.order?.by === "document" ? 1 : SEGMENTS;
  const compared = Math.min(matches, walked + page * segments);
  return { visited: Math.max(compared, counted), compared, inserted: Math.min(matches, page * segments), points: 0 };
}

function scan(collection: Collection): Collecting {
  const { profile, plan, matches } = collection;
  const { sort, request } = profile.search;
  if (plan.order && !request.collapse) return { ...endEarly(collection), visited: matches };
  const isComputed = sort.some(
    ({ key }) => key.kind === "script" || key.kind === "geo_distance" || (key.kind === "field" && key.nested),
  );
  const comparisons = sort.length === 0 ? 0 : isComputed ? COMPUTED_KEY : 1;
  return { visited: matches, compared: matches * comparisons, inserted: insertions(collection), points: 0 };
}

function skipByScore(collection: Collection): Collecting {
  const { matches, counted, profile } = collection;
  // Only words carry the bounds on their scores that skipping needs.
  const isBounded = profile.filters.every(({ kind }) => kind !== "other");
  const visited = counted + (matches - counted) * (isBounded ? SCORED_DESPITE_SKIPPING : 1);
  return { ...NOTHING, visited, inserted: byChance(collection) };
}

/**
 * Matches are compared one by one until the worst hit on the page rules out most documents. The rest that can still
 * compete are then gathered from the index, and only they are visited.
 */
function skipByValue(collection: Collection): Collecting {
  const { profile, shard, matches, page, counted } = collection;
  const [key] = profile.keys;
  if (!key) return scan(collection);
  if (walksPointsInOrder(collection)) {
    const visited = Math.min(matches, Math.max(page, counted) * SEGMENTS);
    return { visited, compared: visited, inserted: Math.min(visited, insertions(collection)), points: visited };
  }

  const tied = tiedShare(profile, key);
  const canSkip = key.field.family === "keyword" || tied < profile.share * SKIP_BELOW_SHARE;
  if (!canSkip) return scan(collection);

  const ahead = matches * (1 - profile.cursorDepth);
  const climbed = headingOf(key, profile.filters, shard).uphill * ahead;
  const untilSelective = page / shareToSkipAt(key, profile);
  const visited = Math.min(matches, Math.max(counted, climbed, untilSelective) + tied * matches);
  const competing = Math.min(shareToSkipAt(key, profile), page / Math.max(1, counted, climbed)) / SEGMENTS + tied;
  const points = visited < matches ? competing * shard.documents : 0;
  return { visited, compared: visited, inserted: insertions(collection), points };
}

/** The share of documents that may still compete when skipping starts. */
function shareToSkipAt({ field, statistics }: KeyProfile, { share }: SearchProfile): number {
  if (field.family === "keyword") return Math.min(1, COMPETING_TERMS / statistics.distinct);
  return Math.max(share, Number.EPSILON) * SKIP_BELOW_SHARE;
}

/** The share of documents that tie with the best on the first key, and that a later key may yet prefer. */
function tiedShare({ search }: SearchProfile, { statistics, order, missingFirst }: KeyProfile): number {
  if (missingFirst > 0) return missingFirst;
  return search.sort.length > 1 ? statistics.leadingShare[order] : 0;
}

function walksPointsInOrder({ profile, shard }: Collection): boolean {
  const { keys, filters, search } = profile;
  const [key] = keys;
  if (!shard.can.walksPointsInOrder || !key || search.sort.length > 1 || search.countLimit === Infinity) return false;
  const isWhole = key.field.family !== "keyword" && key.statistics.present === 1 && key.missingFirst === 0;
  const isLoneRange = search.request.query.kind === "range" && filters[0]?.field?.name === key.field.name;
  return isLoneRange || (isWhole && search.request.query.kind === "match_all");
}

function insertions(collection: Collection): number {
  const { profile, shard, matches } = collection;
  let among = matches * profile.kept * (1 - profile.cursorDepth);
  let displacing = 0;
  for (const key of profile.keys) {
    displacing += among * headingOf(key, profile.filters, shard).displacing;
    among *= key.missingFirst || key.statistics.leadingShare[key.order];
  }
  // A deeper queue takes longer to settle.
  const depth = Math.log2(2 + collection.page) / Math.log2(12);
  return Math.min(matches, displacing + byChance(collection)) * depth;
}

/** In random order, the n-th match enters a page of k with a chance of k in n. */
function byChance({ matches, page }: Collection): number {
  return page === 0 ? 0 : page * (1 + Math.log(matches / page));
}
