import type { BitSet } from "../bit-set.js";
import type { RecordCursor } from "../format/record.js";
import type { TermBytes } from "../format/term-bytes.js";
import type { NumberArray } from "../segment.js";

/** Documents on their way into a new segment: a builder's, in arrival order, or an old segment's. */
export interface Run {
  readonly maxDoc: number;
  readonly roots: BitSet | undefined;
  /** Only roots are asked about. */
  readonly live: BitSet | undefined;
  nestedDocs(path: string): BitSet | undefined;
  records(): RecordCursor;
  idHashes(): Int32Array;
  versions(): NumberArray;
  seqNos(): NumberArray;
  /** A numeric field's values, or a geo_point's latitudes. */
  numbers(field: string): Promise<Entries | undefined>;
  terms(field: string): Promise<TermEntries | undefined>;
}

/** A field's values as parallel arrays, in any order. */
export interface Entries {
  readonly docs: Uint32Array;
  readonly values: Float64Array | Uint32Array;
  /** A number's residual, a point's longitude or a token's position. Absent when all are 0. */
  readonly extras: Int32Array | undefined;
}

/** Each value is a position in `terms`, which may be in any order. One term's positions in a document ascend. */
export interface TermEntries extends Entries {
  readonly terms: TermBytes;
  /** The documents that have a text field, even an empty one. */
  readonly holders: Uint32Array | undefined;
}

/** Entries, with where each of their documents goes: -1 for nowhere. */
export interface Placed<Kind extends Entries = Entries> {
  readonly entries: Kind;
  readonly docMap: Int32Array;
  /** For terms, the ordinal that each value stands for in the new dictionary. */
  readonly ordinalMap?: Int32Array;
}

/** Loads a field from each run that has it. */
export async function placeEntries<Kind extends Entries>(
  runs: readonly Run[],
  docMaps: readonly Int32Array[],
  load: (run: Run) => Promise<Kind | undefined>,
): Promise<Placed<Kind>[]> {
  const placed: Placed<Kind>[] = [];
  for (const [at, run] of runs.entries()) {
    const entries = await load(run);
    if (entries) placed.push({ entries, docMap: docMaps[at]! });
  }
  return placed;
}
