import { inSlices, pause, SLICE } from "./pace.js";

/** Orders two items whose keys are equal. */
export type TieBreak = (a: number, b: number) => number;

/** Items and their keys, which move together so that a merge reads memory in order. */
interface Lane {
  readonly items: Uint32Array;
  readonly keys: Float64Array;
}

/**
 * The positions of `keys` in ascending order of key. Stable, and `keys` is used up.
 * It merges the ascending stretches that it finds, so n sorted segments cost log n passes.
 */
export async function mergeSort(keys: Float64Array, tieBreak?: TieBreak): Promise<Uint32Array> {
  const count = keys.length;
  const merger = new Merger(keys, tieBreak);
  let bounds = [0];
  await inSlices(count, (from, to) => merger.findStretches(from, to, bounds));
  bounds.push(count);

  while (bounds.length > 2) {
    const merged = [0];
    for (let at = 0; at + 1 < bounds.length; at += 2) {
      const end = bounds[at + 2] ?? count;
      merger.begin(bounds[at]!, bounds[at + 1]!, end);
      while (!merger.advance()) await pause();
      merged.push(end);
    }
    merger.swapLanes();
    bounds = merged;
  }
  return merger.source.items;
}

/** Merges two adjacent stretches of one lane into the other, a slice at a time. */
class Merger {
  source: Lane;
  private target: Lane;
  private left = 0;
  private middle = 0;
  private right = 0;
  private end = 0;
  private budget = SLICE;

  constructor(
    keys: Float64Array,
    private readonly tieBreak: TieBreak | undefined,
  ) {
    this.source = { items: new Uint32Array(keys.length), keys };
    this.target = { items: new Uint32Array(keys.length), keys: new Float64Array(keys.length) };
  }

  /** Numbers the items, and notes each one that is out of order with the one before. */
  findStretches(from: number, to: number, bounds: number[]): void {
    const { items, keys } = this.source;
    for (let at = from; at < to; at++) {
      items[at] = at;
      if (at === 0 || keys[at - 1]! < keys[at]!) continue;
      if (keys[at - 1]! > keys[at]! || (this.tieBreak && this.tieBreak(at - 1, at) > 0)) bounds.push(at);
    }
  }

  begin(start: number, middle: number, end: number): void {
    this.left = start;
    this.middle = this.right = middle;
    this.end = end;
  }

  /** Returns false when it stops for a pause, and true when the stretches are merged. */
  advance(): boolean {
    const { middle, end, tieBreak, target } = this;
    const { items, keys } = this.source;
    let { left, right } = this;
    let out = left + right - middle;
    const stop = Math.min(end, out + this.budget);
    this.budget -= stop - out;
    for (; out < stop; out++) {
      const takesLeft =
        right === end ||
        (left < middle &&
          (keys[left]! < keys[right]! ||
            (keys[left] === keys[right] && (!tieBreak || tieBreak(items[left]!, items[right]!) <= 0))));
      const taken = takesLeft ? left++ : right++;
      target.items[out] = items[taken]!;
      target.keys[out] = keys[taken]!;
    }
    this.left = left;
    this.right = right;
    if (out === end) return true;
    this.budget = SLICE;
    return false;
  }

  swapLanes(): void {
    [this.source, this.target] = [this.target, this.source];
  }
}
