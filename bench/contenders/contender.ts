import type { Dataset, Document, Query } from "../data/dataset.js";

export interface Answer {
  readonly documents?: readonly Document[];
  readonly total?: number | undefined;
  readonly counts?: Readonly<Record<string, number>>;
}

/** One timed call. */
export type Call = () => Answer | Promise<Answer>;

/** An engine that holds one data set. */
export interface Contender {
  /** Resolves once the documents are searchable, and durable if the engine can make them so. */
  ingest(documents: Iterable<Document>): void | Promise<void>;
  /** Does what an application would do once, such as preparing a statement. The rest belongs in the call. */
  prepare(query: Query): Call;
  close(): void | Promise<void>;
}

export interface Setup {
  readonly engine: "sortwise" | "sqlite" | "orama";
  readonly dataset: Dataset;
  /** Where it keeps its files. */
  readonly folder: string;
  /** For SQLite, which is given the ideal index for each. */
  readonly examples?: readonly Query[];
  /** For Sortwise: no index sort. */
  readonly unsorted?: boolean;
  /** For Sortwise: no value skipping either. */
  readonly fullScan?: boolean;
}

/** More than any field that is counted has. */
export const MAX_BUCKETS = 1000;
