import type { JsonObject } from "../schema/json/json.js";
import type { EngineError } from "./engine-error.js";

/** A document, or its JSON text. Text is stored as given, so it keeps its spelling of numbers. */
export type DocumentSource = JsonObject | string;

interface Addressed {
  /** An index, or an alias that has one index to write to. */
  readonly index: string;
  readonly ifSeqNo?: number;
}

export type WriteOperation =
  | (Addressed & { readonly action: "index" | "create"; readonly id?: string; readonly source: DocumentSource })
  | (Addressed & {
      readonly action: "update";
      readonly id: string;
      readonly doc: JsonObject;
      readonly upsert?: JsonObject;
    })
  | (Addressed & { readonly action: "delete"; readonly id: string });

export interface WriteSuccess {
  readonly index: string;
  readonly id: string;
  readonly result: "created" | "updated" | "deleted" | "noop" | "not_found";
  readonly version: number;
  readonly seqNo: number;
  readonly error?: undefined;
}

export interface WriteFailure {
  readonly index: string;
  readonly id: string | undefined;
  readonly error: EngineError;
}

export type WriteResult = WriteSuccess | WriteFailure;

export interface StoredDocument {
  readonly index: string;
  readonly id: string;
  readonly version: number;
  readonly seqNo: number;
  readonly source: JsonObject;
}
