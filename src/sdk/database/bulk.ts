import type { Backend, CallOptions, Write } from "../backend/backend.js";
import type { BulkFailure } from "../errors.js";
import { sendWrites } from "./send-writes.js";
import { InvalidDocument } from "./write-document.js";

/** How many documents `bulk` wrote, and how many it gave to `onFailure`. */
export interface BulkResult {
  readonly written: number;
  /** Above 0 only with `onFailure`. */
  readonly failed: number;
}

export interface BulkJob<Item> extends CallOptions {
  readonly backend: Backend;
  readonly chunkBytes?: number | undefined;
  /** Throws `InvalidDocument` for an item that cannot be sent. */
  readonly prepare: (item: Item) => Write & { readonly source: string };
  readonly onFailure: (failure: BulkFailure) => void;
}

interface Chunk {
  readonly writes: Write[];
  readonly positions: number[];
  bytes: number;
}

/** What an action line adds to a document, apart from its index and id. */
const ACTION_BYTES = 40;

const emptyChunk = (): Chunk => ({ writes: [], positions: [], bytes: 0 });

/**
 * Writes items in chunks of a bounded size. One chunk is under way while the next is filled, so the source is
 * read no faster than the backend writes, and writes of one document keep their order.
 */
export async function writeInChunks<Item>(
  items: Iterable<Item> | AsyncIterable<Item>,
  job: BulkJob<Item>,
): Promise<BulkResult> {
  const writer = new ChunkWriter(job);
  try {
    for await (const item of items) {
      const full = writer.add(item);
      if (full) await writer.send(full);
    }
    return await writer.finish();
  } catch (error) {
    // No write may outlive the call.
    await writer.underWay.catch(() => undefined);
    throw error;
  }
}

class ChunkWriter<Item> {
  underWay: Promise<void> = Promise.resolve();
  #chunk = emptyChunk();
  #position = 0;
  #written = 0;
  #failed = 0;
  readonly #chunkBytes: number;

  constructor(private readonly job: BulkJob<Item>) {
    this.#chunkBytes = job.chunkBytes ?? job.backend.bulkBytes;
  }

  /** Returns the chunk so far when the item does not fit in it. */
  add(item: Item): Chunk | undefined {
    this.job.signal?.throwIfAborted();
    const position = this.#position++;
    const write = this.#prepare(item, position);
    if (!write) return undefined;
    const bytes = Buffer.byteLength(write.source) + write.index.length + (write.id?.length ?? 0) + ACTION_BYTES;
    const full = this.#chunk.bytes > 0 && this.#chunk.bytes + bytes > this.#chunkBytes ? this.#chunk : undefined;
    if (full) this.#chunk = emptyChunk();
    this.#chunk.writes.push(write);
    this.#chunk.positions.push(position);
    this.#chunk.bytes += bytes;
    return full;
  }

  async send(chunk: Chunk): Promise<void> {
    await this.underWay;
    this.underWay = this.#write(chunk);
    // A failure surfaces when the next chunk waits for this one. Until then it must not count as unhandled.
    this.underWay.catch(() => undefined);
  }

  async finish(): Promise<BulkResult> {
    if (this.#chunk.writes.length > 0) await this.send(this.#chunk);
    await this.underWay;
    return { written: this.#written, failed: this.#failed };
  }

  #prepare(item: Item, position: number): (Write & { readonly source: string }) | undefined {
    try {
      return this.job.prepare(item);
    } catch (error) {
      if (!(error instanceof InvalidDocument)) throw error;
      this.#fail({ position, id: error.id, error });
      return undefined;
    }
  }

  async #write({ writes, positions }: Chunk): Promise<void> {
    const outcomes = await sendWrites(this.job.backend, writes, { signal: this.job.signal });
    positions.forEach((position, at) => {
      const error = outcomes[at]?.error;
      if (error) this.#fail({ position, id: writes[at]?.id, error });
      else this.#written++;
    });
  }

  #fail(failure: BulkFailure): void {
    this.#failed++;
    this.job.onFailure(failure);
  }
}
