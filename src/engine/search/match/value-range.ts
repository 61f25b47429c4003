import { NO_MORE_DOCS } from "../../segment/bit-set.js";
import { BLOCK_SHIFT, type NumberColumn, type OrdinalColumn } from "../../segment/segment.js";
import { bisect } from "./bisect.js";
import { type DocWindow, lowestBit } from "./doc-window.js";
import { residualAt, residualsOf, type SplitNumber } from "./split-number.js";
import { DocRange, Matcher } from "./matcher.js";

/** Both ends are included. An end is left out by moving its residual half a step inwards. */
export interface Interval {
  readonly low: SplitNumber;
  readonly high: SplitNumber;
}

/** The documents with a value in an interval. Whole blocks are accepted or rejected by their least and greatest value. */
export class ValueRange extends Matcher {
  private readonly residuals: Int16Array | undefined;
  private readonly low: number;
  private readonly high: number;

  constructor(
    private readonly column: NumberColumn | OrdinalColumn,
    private readonly interval: Interval,
    readonly cost: number,
  ) {
    super();
    this.residuals = residualsOf(column);
    this.low = interval.low.value;
    this.high = interval.high.value;
  }

  /** The same documents, found by bisection in a column that is sorted and has exactly one value for each. */
  inSortedColumn(descending: boolean): DocRange {
    const { length } = this.column.values;
    const direction = descending ? -1 : 1;
    const start = bisect(0, length, (doc) => this.sideOf(doc) * direction >= 0);
    const end = bisect(start, length, (doc) => this.sideOf(doc) * direction > 0);
    return new DocRange(start, end);
  }

  has(doc: number): boolean {
    const { offsets } = this.column;
    if (!offsets) return this.sideOf(doc) === 0;
    for (let at = offsets[doc]!; at < offsets[doc + 1]!; at++) if (this.sideOf(at) === 0) return true;
    return false;
  }

  override next(from: number): number {
    const blocks = this.column.blockMin.length;
    let block = from >>> BLOCK_SHIFT;
    while (block < blocks && this.misses(block)) block++;
    return block < blocks ? Math.max(from, block << BLOCK_SHIFT) : NO_MORE_DOCS;
  }

  override previous(from: number): number {
    let block = from >> BLOCK_SHIFT;
    while (block >= 0 && this.misses(block)) block--;
    return Math.min(from, ((block + 1) << BLOCK_SHIFT) - 1);
  }

  override retain({ words, length, base }: DocWindow): void {
    for (let at = 0, first = base; at < length; at++, first += 32) {
      const candidates = words[at]!;
      if (candidates === 0 || this.covers(first >>> BLOCK_SHIFT)) continue;
      words[at] = this.misses(first >>> BLOCK_SHIFT) ? 0 : this.matchesAmong(candidates, first);
    }
  }

  private matchesAmong(candidates: number, first: number): number {
    const { low, high } = this;
    const { values, offsets } = this.column;
    let matches = 0;
    let unsure = offsets ? candidates : 0;
    // Without a branch that depends on the value, which on unsorted data would be mispredicted half of the time.
    for (let rest = candidates ^ unsure; rest !== 0; rest &= rest - 1) {
      const bit = lowestBit(rest);
      const value = values[first + bit]!;
      matches |= (Number(value > low) & Number(value < high)) << bit;
      unsure |= (Number(value === low) | Number(value === high)) << bit;
    }
    for (; unsure !== 0; unsure &= unsure - 1) if (this.has(first + lowestBit(unsure))) matches |= unsure & -unsure;
    return matches;
  }

  /** -1 for a value below the interval, 1 for one above it, and 0 for one inside. */
  private sideOf(at: number): number {
    const value = this.column.values[at]!;
    if (value < this.low) return -1;
    if (value > this.high) return 1;
    if (value !== this.low && value !== this.high) return 0;
    const residual = residualAt(this.residuals, at, value);
    if (value === this.low && residual < this.interval.low.residual) return -1;
    return value === this.high && residual > this.interval.high.residual ? 1 : 0;
  }

  private misses(block: number): boolean {
    return this.column.blockMax[block]! < this.low || this.column.blockMin[block]! > this.high;
  }

  private covers(block: number): boolean {
    const { offsets, blockMin, blockMax } = this.column;
    return !offsets && blockMin[block]! > this.low && blockMax[block]! < this.high;
  }
}
