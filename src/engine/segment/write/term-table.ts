import { hashBytes } from "../format/hash.js";
import { MAX_UTF8_BYTES_PER_UNIT, type TermBytes, writeUtf8 } from "../format/term-bytes.js";
import { grown, GrowingBytes } from "./growing.js";

const FIRST_CAPACITY = 8;

/**
 * Numbers distinct terms in order of arrival, and keeps them as UTF-8.
 * It does the work of a `Map`, without holding a string for each term.
 */
export class TermTable {
  private size = 0;
  private readonly text = new GrowingBytes();
  private offsets = new Uint32Array(FIRST_CAPACITY);
  private hashes = new Int32Array(FIRST_CAPACITY);
  /** A term's number plus one, or 0 when free. At most half are taken. */
  private slots = new Uint32Array(FIRST_CAPACITY * 2);

  /** The memory held. */
  get bytes(): number {
    return this.text.length + this.offsets.byteLength + this.hashes.byteLength + this.slots.byteLength;
  }

  numberOf(term: string): number {
    const { text, slots } = this;
    const end = this.stage(term);
    const hash = hashBytes(text.bytes, text.length, end);
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const known = slots[slot]! - 1;
      if (this.hashes[known] === hash && this.equalsStaged(known, end)) return known;
    }

    const added = this.size++;
    slots[slot] = added + 1;
    this.hashes[added] = hash;
    this.offsets[added + 1] = text.length = end;
    if (this.size + 1 === this.offsets.length) this.grow();
    return added;
  }

  contents(): TermBytes {
    return { bytes: this.text.bytes.subarray(0, this.text.length), offsets: this.offsets.subarray(0, this.size + 1) };
  }

  /** Writes a term after the last one, where it stays if it is new. Returns its end. */
  private stage(term: string): number {
    this.text.reserve(term.length * MAX_UTF8_BYTES_PER_UNIT);
    return writeUtf8(this.text.bytes, this.text.length, term);
  }

  private equalsStaged(known: number, end: number): boolean {
    const { bytes, length: start } = this.text;
    let at = this.offsets[known]!;
    if (this.offsets[known + 1]! - at !== end - start) return false;
    for (let staged = start; staged < end; staged++) if (bytes[staged] !== bytes[at++]) return false;
    return true;
  }

  private grow(): void {
    this.offsets = grown(this.offsets, Uint32Array);
    this.hashes = grown(this.hashes, Int32Array);
    const slots = new Uint32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    for (let term = 0; term < this.size; term++) {
      let slot = this.hashes[term]! & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = term + 1;
    }
    this.slots = slots;
  }
}
