import type { ResolvedIndex } from "../../../schema/resolve/resolved.js";
import type { FlatDocument } from "../../document/document-walker.js";
import type { ParsedDocument } from "../../document/parse-document.js";
import { BitSet } from "../bit-set.js";
import { hashId } from "../format/hash.js";
import type { SegmentOutput } from "../format/io.js";
import { FieldBuffer } from "./field-buffer.js";
import { RecordBuffer } from "./record-buffer.js";
import type { Run } from "./run.js";
import { writeSegment } from "./write-segment.js";

/** About what the arrays with an item for each document take. */
const BYTES_PER_DOC = 40;

/** Collects parsed documents in memory, and writes them as one sorted segment. They are known by number of arrival. */
export class SegmentBuilder {
  private readonly fields = new Map<string, FieldBuffer>();
  private readonly records = new RecordBuffer();
  private readonly nestedDocs = new Map<string, number[]>();
  /** By number of arrival. */
  private readonly rootDocs: number[] = [];
  private readonly deleted = new Set<number>();
  // By document number, which counts nested documents too.
  private readonly idHashes: number[] = [];
  private readonly versions: number[] = [];
  private readonly seqNos: number[] = [];

  /** How many documents were added, deleted ones included. */
  get size(): number {
    return this.rootDocs.length;
  }

  get liveSize(): number {
    return this.size - this.deleted.size;
  }

  /** An estimate of the memory held. */
  get bytes(): number {
    let bytes = this.records.totalBytes + this.records.count * BYTES_PER_DOC;
    for (const field of this.fields.values()) bytes += field.bytes;
    return bytes;
  }

  /** Returns the document's number of arrival. */
  add({ id, source, documents }: ParsedDocument, version: number, seqNo: number): number {
    for (const document of documents) {
      const doc = this.records.count;
      const { nestedPath } = document;
      this.addValues(doc, document);
      if (nestedPath === undefined) {
        this.rootDocs.push(doc);
        this.records.add(id, source);
      } else {
        this.docsUnder(nestedPath).push(doc);
        this.records.add("", "");
      }
      this.idHashes.push(hashId(id));
      this.versions.push(version);
      this.seqNos.push(seqNo);
    }
    return this.size - 1;
  }

  source(arrival: number): string {
    return this.records.source(this.rootDocs[arrival]!);
  }

  /** Leaves a document out of the segment. A write that has begun does not see it. */
  delete(arrival: number): void {
    this.deleted.add(arrival);
  }

  /**
   * Nothing may be added until it settles. After a failure it can be called again.
   * @param index As of the last document added, or later.
   * @returns For each number of arrival, the root's number in the segment, or -1.
   */
  async write(index: ResolvedIndex, output: SegmentOutput): Promise<Int32Array> {
    const [docMap] = await writeSegment(index, [this.asRun()], output);
    return new Int32Array(this.rootDocs).map((doc) => docMap![doc]!);
  }

  private addValues(doc: number, { fields, values }: FlatDocument): void {
    for (let at = 0; at < fields.length; at++) {
      const plan = fields[at]!;
      let buffer = this.fields.get(plan.field.name);
      if (!buffer) this.fields.set(plan.field.name, (buffer = new FieldBuffer()));
      buffer.add(doc, plan, values[at]!);
    }
  }

  private docsUnder(path: string): number[] {
    let docs = this.nestedDocs.get(path);
    if (!docs) this.nestedDocs.set(path, (docs = []));
    return docs;
  }

  private asRun(): Run {
    const maxDoc = this.records.count;
    const setOf = (docs: readonly number[] = []) => {
      const set = new BitSet(maxDoc);
      for (const doc of docs) set.add(doc);
      return set;
    };
    const live = BitSet.full(maxDoc);
    for (const arrival of this.deleted) live.delete(this.rootDocs[arrival]!);
    return {
      maxDoc,
      roots: this.size < maxDoc ? setOf(this.rootDocs) : undefined,
      live,
      nestedDocs: (path) => setOf(this.nestedDocs.get(path)),
      records: () => this.records,
      idHashes: () => new Int32Array(this.idHashes),
      versions: () => new Float64Array(this.versions),
      seqNos: () => new Float64Array(this.seqNos),
      numbers: (field) => Promise.resolve(this.fields.get(field)?.numbers()),
      terms: (field) => Promise.resolve(this.fields.get(field)?.terms()),
    };
  }
}
