// A few made-up documents, stored under a real sort and read by a real plan. It shows a mechanism, and measures nothing.
import type { AdvisedSortKey, ShapeEffect } from "../../report/advice.js";
import type { ShapeReport } from "../../report/report.js";

export const PAGE_SIZE = 3;
const SEGMENT_SIZES = [36, 26, 16];
const DOCUMENTS = SEGMENT_SIZES.reduce((sum, size) => sum + size);
/** A filter picks the middle one of this many values. */
const FILTER_VALUES = 3;

export interface Subject {
  readonly search: Pick<ShapeReport, "pinned" | "sort">;
  /** Its first sort key rises as documents arrive, as dates do. */
  readonly rises: boolean;
}

export interface DrawnDocument {
  /** Its value for the search's first sort key, from 0 to 1. */
  readonly value: number;
  readonly state: "read" | "passed" | "unmatched";
}

interface Document {
  readonly arrival: number;
  readonly value: number;
  readonly filterValue: number;
  readonly matches: boolean;
}

type Collection = ShapeEffect["before"]["collection"];

/** Each segment's documents in stored order, with what the search does with them. */
export function drawSegments(
  subject: Subject,
  sort: readonly AdvisedSortKey[],
  collection: Collection,
): DrawnDocument[][] {
  const documents = Array.from({ length: DOCUMENTS }, (_, arrival) => invent(arrival, subject));
  const page: number[] = [];
  const sign = leadingKey(subject)?.order === "asc" ? -1 : 1;

  return SEGMENT_SIZES.map((size) => {
    const stored = documents.splice(0, size).sort(storedOrder(subject, sort));
    let matchesSeen = 0;
    return stored.map(({ value, matches }): DrawnDocument => {
      if (!matches) return { value, state: "unmatched" };
      const isRead =
        collection === "early" ? matchesSeen++ < PAGE_SIZE : collection !== "skip" || enters(page, sign * value);
      return { value, state: isRead ? "read" : "passed" };
    });
  });
}

/** The first key of the search's sort that its filter leaves free. */
export function leadingKey({ search }: Subject): ShapeReport["sort"][number] | undefined {
  return search.sort.find(({ field }) => !search.pinned.includes(field));
}

function invent(arrival: number, { search, rises }: Subject): Document {
  const filterValue = Math.floor(scatter(arrival, Math.SQRT2) * FILTER_VALUES);
  return {
    arrival,
    value: rises ? arrival / DOCUMENTS : scatter(arrival, Math.E),
    filterValue,
    matches: search.pinned.length === 0 || filterValue === 1,
  };
}

/** Looks random, and is the same every time. */
function scatter(position: number, seed: number): number {
  return ((position + 1) ** 2 * seed) % 1;
}

function storedOrder(subject: Subject, sort: readonly AdvisedSortKey[]): (a: Document, b: Document) => number {
  const valueOf = (field: string, { arrival, value, filterValue }: Document) => {
    if (subject.search.pinned.includes(field)) return filterValue;
    return field === leadingKey(subject)?.field ? value : scatter(arrival, Math.PI);
  };
  return (a, b) => {
    for (const { field, order } of sort) {
      const difference = valueOf(field, a) - valueOf(field, b);
      if (difference !== 0) return order === "asc" ? difference : -difference;
    }
    return 0;
  };
}

/** Puts a rank on the page, if it beats one that is there. */
function enters(page: number[], rank: number): boolean {
  if (page.length === PAGE_SIZE && rank <= Math.min(...page)) return false;
  page.push(rank);
  page.sort((a, b) => b - a).splice(PAGE_SIZE);
  return true;
}
