import { createHash } from "node:crypto";
import type { Answer, Call } from "../contenders/contender.js";

export interface Checked {
  /** One for each call, equal where the answers are. */
  readonly digests: string[];
  readonly milliseconds: number[];
}

/** Times the variants of one query, in turn. */
export class Stopwatch {
  #next = 0;

  constructor(private readonly calls: readonly Call[]) {}

  /** Makes each call once, and keeps what it answered. */
  async check(): Promise<Checked> {
    const checked: Checked = { digests: [], milliseconds: [] };
    for (const call of this.calls) {
      const start = performance.now();
      const answer = await call();
      checked.milliseconds.push(performance.now() - start);
      checked.digests.push(digestOf(answer));
    }
    return checked;
  }

  /** The time of each call that fits in the budget. A synchronous engine is not charged for a promise. */
  async sample(budgetMs: number): Promise<number[]> {
    const milliseconds = [];
    for (const end = performance.now() + budgetMs; performance.now() < end;) {
      const call = this.calls[this.#next++ % this.calls.length]!;
      const start = performance.now();
      const answer = call();
      if (answer instanceof Promise) await answer;
      milliseconds.push(performance.now() - start);
    }
    return milliseconds;
  }
}

/** Covers every field of every document, their order, the total and the counts. */
function digestOf({ documents, total, counts }: Answer): string {
  const inKeyOrder = (object: object) => Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1));
  const content = JSON.stringify([documents?.map(inKeyOrder), total, counts && inKeyOrder(counts)]);
  return createHash("sha256").update(content).digest("base64");
}
