import type { JsonObject } from "../../schema/json/json.js";
import type { SearchParams } from "../../schema/request/request.js";

/** One line of a workload file, as the SDK's recorder and `serve --record` write it. */
export interface RecordedSearch {
  readonly index?: string;
  readonly body: JsonObject;
  readonly params?: SearchParams;
  /** Milliseconds. */
  readonly took?: number;
  /** The reported total. */
  readonly hits?: number;
  /** How many requests the line stands for, when they were sampled. */
  readonly weight?: number;
}

/** A file, folder, glob, `INDEX=FILE` or `-`; or the same content held in memory. */
export type Input = string | MemoryInput;

export type MemoryInput =
  | {
      readonly file: string;
      readonly text: string;
      /** As in `INDEX=FILE`. */
      readonly index?: string;
      /** Pass it over if it holds nothing known, as a file in a folder would be. */
      readonly optional?: boolean;
    }
  | { readonly index: string; readonly definition: JsonObject }
  | { readonly searches: Iterable<RecordedSearch> };
