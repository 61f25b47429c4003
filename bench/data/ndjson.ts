import { closeSync, fsyncSync, openSync, readSync, writeFileSync } from "node:fs";
import { StringDecoder } from "node:string_decoder";
import type { Document } from "./dataset.js";

const CHUNK_BYTES = 64 * 1024;

/** Syncs the file, so that writing it back does not fall into a contender's time. */
export function writeLines(file: string, lines: Iterable<string>): void {
  const descriptor = openSync(file, "w");
  for (const chunk of inChunks(lines)) writeFileSync(descriptor, chunk);
  fsyncSync(descriptor);
  closeSync(descriptor);
}

export function* inChunks(lines: Iterable<string>, length = CHUNK_BYTES): Generator<string> {
  let chunk = "";
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < length) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk !== "") yield chunk;
}

export function* readDocuments(file: string): Generator<Document> {
  const descriptor = openSync(file, "r");
  const buffer = Buffer.alloc(CHUNK_BYTES);
  const decoder = new StringDecoder();
  let unfinished = "";
  for (let bytes; (bytes = readSync(descriptor, buffer)) > 0;) {
    const lines = (unfinished + decoder.write(buffer.subarray(0, bytes))).split("\n");
    unfinished = lines.pop()!;
    for (const line of lines) yield JSON.parse(line) as Document;
  }
  closeSync(descriptor);
}
