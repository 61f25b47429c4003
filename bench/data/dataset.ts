export type FieldType = "keyword" | "date" | "integer" | "text";
export type Document = Record<string, string | number>;

/** What a contender needs to know to store a data set. Every document has every field, and one is `id`. */
export interface Dataset {
  readonly name: string;
  /** The documents, one a line. */
  readonly file: string;
  readonly size: number;
  readonly fields: Readonly<Record<string, FieldType>>;
  /** Newest first: these fields, all descending. No two documents tie on them. */
  readonly order: readonly string[];
}

export const PAGE_SIZE = 10;

/** Asks for a page of whole documents, newest first, unless it has `countBy`. */
export interface Query {
  readonly equal?: Readonly<Record<string, string>>;
  readonly atLeast?: { readonly field: string; readonly value: number };
  readonly text?: { readonly field: string; readonly word: string };
  /** A value for each field of the order. */
  readonly after?: readonly number[];
  readonly offset?: number;
  readonly total?: boolean;
  /** Asks only how many documents have each value of this field. */
  readonly countBy?: string;
}

export type QueryName = "newest" | "category" | "filters" | "after" | "text" | "offset" | "counts" | "total";

/** Each kind of query, in the variants that calls cycle through. */
export type Queries = ReadonlyMap<QueryName, readonly Query[]>;

export interface Workload {
  readonly dataset: Dataset;
  readonly queries: Queries;
}

const VARIANTS = 1000;

export function variants(draw: () => Query): Query[] {
  return Array.from({ length: VARIANTS }, draw);
}

/** The last hundred offsets that a server allows, of which 9,990 is the deepest. */
export const DEEP_OFFSETS: readonly Query[] = Array.from({ length: 100 }, (_, back) => ({ offset: 9990 - back }));
