import { crc32 } from "node:zlib";
import { BLOCK_CHECKSUM_BYTES, recordEnd } from "../format/record.js";
import type { RecordsTable } from "../format/segment-table.js";
import { type FileWriter, WRITE_BYTES } from "./file-writer.js";
import { GrowingBytes } from "./growing.js";
import type { DocumentOrder } from "./order-documents.js";
import type { Run } from "./run.js";

// A hit costs one block's read and checksum, and a walk over the records before its own.
const BLOCK_BYTES = 4096;
const BLOCK_DOCS = 32;

/** Copies each document's id and source, in their new order, into checksummed blocks. */
export async function writeRecords(
  file: FileWriter,
  runs: readonly Run[],
  order: DocumentOrder,
): Promise<RecordsTable> {
  const cursors = runs.map((run) => run.records());
  const chunk = new GrowingBytes();
  const firstDocs = [0];
  const offsets = [file.position];

  /** Returns the first document that it leaves for the next block. */
  function addBlock(first: number): number {
    const blockStart = chunk.length;
    const limit = Math.min(order.maxDoc, first + BLOCK_DOCS);
    let doc = first;
    for (; doc < limit; doc++) {
      const cursor = cursors[order.runOf[doc]!]!;
      const start = cursor.moveTo(order.oldDocs[doc]!);
      const end = recordEnd(cursor.bytes, start);
      if (doc > first && chunk.length - blockStart + end - start + BLOCK_CHECKSUM_BYTES > BLOCK_BYTES) break;
      chunk.reserve(end - start + BLOCK_CHECKSUM_BYTES);
      chunk.length += cursor.bytes.copy(chunk.bytes, chunk.length, start, end);
    }
    chunk.length = chunk.bytes.writeUInt32LE(crc32(chunk.bytes.subarray(blockStart, chunk.length)), chunk.length);
    return doc;
  }

  for (let doc = 0; doc < order.maxDoc;) {
    doc = addBlock(doc);
    firstDocs.push(doc);
    offsets.push(file.position + chunk.length);
    if (chunk.length >= WRITE_BYTES || doc === order.maxDoc) await file.append(chunk.take());
  }
  return {
    firstDocs: await file.section(new Uint32Array(firstDocs)),
    offsets: await file.section(new Float64Array(offsets)),
  };
}
