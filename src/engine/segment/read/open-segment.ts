import type { SegmentInput } from "../format/io.js";
import type { Section, TypedArray } from "../format/section.js";
import type { Segment } from "../segment.js";
import { RecordReader } from "./record-reader.js";
import { SegmentFile } from "./segment-file.js";
import { SegmentReader } from "./segment-reader.js";

/** Reads a segment's table of contents. The rest is read, and its checksums verified, on first use. */
export function openSegment(name: string, input: SegmentInput): Segment {
  return new SegmentReader(name, new SegmentFile(name, input));
}

/** Reads the whole file, and throws if any part of it is damaged. */
export function verifySegment(name: string, input: SegmentInput): void {
  const file = new SegmentFile(name, input);
  for (const section of sectionsIn(file.table)) file.load(section);
  const records = new RecordReader(file);
  for (let doc = 0; doc < file.table.maxDoc; doc++) records.moveTo(doc);
}

function sectionsIn(part: unknown): Section<TypedArray>[] {
  if (typeof part !== "object" || part === null) return [];
  return "crc" in part ? [part as Section<TypedArray>] : Object.values(part).flatMap(sectionsIn);
}
