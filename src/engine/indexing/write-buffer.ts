import type { ResolvedIndex } from "../../schema/resolve/resolved.js";
import type { ParsedDocument } from "../document/parse-document.js";
import type { SegmentOutput } from "../segment/format/io.js";
import { SegmentBuilder } from "../segment/write/segment-builder.js";
import type { Revision } from "./revision.js";

/** The documents that are in no segment yet, by id. */
export class WriteBuffer {
  private readonly builder = new SegmentBuilder();
  private readonly arrivals = new Map<string, number>();
  private readonly versions: number[] = [];
  private readonly seqNos: number[] = [];
  private admitted = 0;

  get isEmpty(): boolean {
    return this.arrivals.size === 0;
  }

  find(id: string): Revision | undefined {
    const arrival = this.arrivals.get(id);
    if (arrival === undefined) return undefined;
    return {
      version: this.versions[arrival]!,
      seqNo: this.seqNos[arrival]!,
      source: () => this.builder.source(arrival),
    };
  }

  /**
   * Takes a document in, where nothing finds it until it is admitted. Doing so before its write is durable lets the
   * parsed form die young, which spares the garbage collector much of its work.
   * @returns Its number of arrival.
   */
  stage(document: ParsedDocument, version: number, seqNo: number): number {
    this.versions.push(version);
    this.seqNos.push(seqNo);
    return this.builder.add(document, version, seqNo);
  }

  /** Documents are admitted in their order of arrival. */
  admit(id: string, arrival: number): void {
    this.arrivals.set(id, arrival);
    this.admitted = arrival + 1;
  }

  /** @returns Whether the document was here. */
  delete(id: string): boolean {
    const arrival = this.arrivals.get(id);
    if (arrival !== undefined) this.builder.delete(arrival);
    return this.arrivals.delete(id);
  }

  /** Leaves out what was staged and never admitted. */
  async write(index: ResolvedIndex, output: SegmentOutput): Promise<void> {
    for (let arrival = this.admitted; arrival < this.builder.size; arrival++) this.builder.delete(arrival);
    await this.builder.write(index, output);
  }
}
