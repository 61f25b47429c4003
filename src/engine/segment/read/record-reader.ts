import { type RecordCursor, recordEnd } from "../format/record.js";
import type { BlockCache, Shelf } from "./block-cache.js";
import type { SegmentFile } from "./segment-file.js";

/** Finds a document's record. Moving forwards within a block costs the least. */
export class RecordReader implements RecordCursor {
  bytes: Buffer = Buffer.alloc(0);
  private readonly firstDocs: Uint32Array;
  private readonly offsets: Float64Array;
  private readonly shelf: Shelf;
  /** The document that it is on, where its record starts, and the first document of the next block. */
  private doc = 0;
  private start = 0;
  private blockEnd = 0;

  constructor(
    private readonly file: SegmentFile,
    private readonly cache?: BlockCache,
  ) {
    this.firstDocs = file.load(file.table.records.firstDocs);
    this.offsets = file.load(file.table.records.offsets);
    this.shelf = cache ? new Array<Buffer | undefined>(this.offsets.length).fill(undefined) : [];
  }

  moveTo(doc: number): number {
    if (doc < this.doc || doc >= this.blockEnd) this.enter(this.blockOf(doc));
    for (; this.doc < doc; this.doc++) this.start = recordEnd(this.bytes, this.start);
    return this.start;
  }

  private blockOf(doc: number): number {
    const { firstDocs } = this;
    let low = 0;
    let high = firstDocs.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (firstDocs[middle]! <= doc) low = middle;
      else high = middle;
    }
    return low;
  }

  private enter(block: number): void {
    this.bytes = this.shelf[block] ?? this.load(block);
    this.doc = this.firstDocs[block]!;
    this.start = 0;
    this.blockEnd = this.firstDocs[block + 1]!;
  }

  private load(block: number): Buffer {
    const bytes = this.file.loadBlock(this.offsets[block]!, this.offsets[block + 1]!);
    this.cache?.put(this.shelf, block, bytes);
    return bytes;
  }
}
