/** Mulberry32, so that every run has the same data and queries. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to 1. */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  /** A whole number from `low` up to `high`. */
  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length)]!;
  }

  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.between(0, last + 1);
      [items[last], items[other]] = [items[other]!, items[last]!];
    }
    return items;
  }

  /** Draws the nth item in proportion to 1/n. */
  zipf<Item>(items: readonly Item[]): () => Item {
    let sum = 0;
    const limits = items.map((_, rank) => (sum += 1 / (rank + 1)));
    return () => {
      const drawn = this.next() * sum;
      let low = 0;
      for (let high = items.length - 1; low < high;) {
        const middle = (low + high) >>> 1;
        if (limits[middle]! < drawn) low = middle + 1;
        else high = middle;
      }
      return items[low]!;
    };
  }
}
