/** A seeded generator. The checked-in measurements depend on its exact sequence. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  float(): number {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return this.#state / 2 ** 32;
  }

  /** From 0 to `count - 1`. */
  int(count: number): number {
    return Math.floor(this.float() * count);
  }

  /** From 0 to `count - 1`, small values far more often than large ones. */
  skewed(count: number): number {
    return Math.floor((count + 1) ** this.float()) - 1;
  }

  weighted<Choice extends { readonly weight: number }>(choices: readonly Choice[]): Choice {
    let left = this.float() * choices.reduce((sum, { weight }) => sum + weight, 0);
    return choices.find(({ weight }) => (left -= weight) < 0)!;
  }

  words(count: number): string {
    return Array.from({ length: count }, () => `w${this.skewed(5000)}`).join(" ");
  }
}
