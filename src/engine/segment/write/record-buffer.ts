import { maxRecordBytes, type RecordCursor, recordSource, writeRecord } from "../format/record.js";

const PAGE_BYTES = 1 << 20;

/** Records in order of arrival. They lie in pages, so growing never copies them. */
export class RecordBuffer implements RecordCursor {
  bytes: Buffer = Buffer.alloc(0);
  totalBytes = 0;
  private lastPage = this.bytes;
  private used = 0;
  // By document.
  private readonly pages: Buffer[] = [];
  private readonly starts: number[] = [];

  get count(): number {
    return this.starts.length;
  }

  add(id: string, source: string): void {
    const room = maxRecordBytes(id, source);
    if (this.used + room > this.lastPage.length) {
      // Pages start small, because many builders hold only a few documents.
      this.lastPage = Buffer.allocUnsafe(Math.max(room, Math.min(this.totalBytes, PAGE_BYTES)));
      this.used = 0;
    }
    const start = this.used;
    this.pages.push(this.lastPage);
    this.starts.push(start);
    this.used = writeRecord(this.lastPage, start, id, source);
    this.totalBytes += this.used - start;
  }

  source(doc: number): string {
    return recordSource(this.pages[doc]!, this.starts[doc]!);
  }

  moveTo(doc: number): number {
    this.bytes = this.pages[doc]!;
    return this.starts[doc]!;
  }
}
