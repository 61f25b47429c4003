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

  add(document: ParsedDocument, version: number, seqNo: number): void {
    this.arrivals.set(document.id, this.builder.add(document, version, seqNo));
    this.versions.push(version);
    this.seqNos.push(seqNo);
  }

  /** @returns Whether the document was here. */
  delete(id: string): boolean {
    const arrival = this.arrivals.get(id);
    if (arrival !== undefined) this.builder.delete(arrival);
    return this.arrivals.delete(id);
  }

  async write(index: ResolvedIndex, output: SegmentOutput): Promise<void> {
    await this.builder.write(index, output);
  }
}
