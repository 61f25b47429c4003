import { seededRandom } from "../../support/seeded-random.js";

type Options<T> = Readonly<Record<string, (() => T) | false>>;

/** Seeded choices. It remembers which named forms it took. */
export class Dice {
  private forms = new Set<string>();
  /** From 0 up to 1. */
  readonly fraction: () => number;

  constructor(seed: number) {
    this.fraction = seededRandom(Math.imul(seed, 0x9e3779b1));
  }

  /** Both ends included. */
  between(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<const T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)]!;
  }

  /** One of the items with some probability, or else nothing. */
  maybe<const T>(probability: number, items: readonly T[]): T | undefined {
    return this.chance(probability) ? this.pick(items) : undefined;
  }

  list<T>(min: number, max: number, make: () => T): T[] {
    return Array.from({ length: this.between(min, max) }, make);
  }

  /** Builds one of the options that are not `false`, and notes `group:name` as a form. */
  choose<T>(group: string, options: Options<T>): T {
    const [name, build] = this.pick(Object.entries(options).filter(([, option]) => option));
    this.note(`${group}:${name}`);
    return (build as () => T)();
  }

  note(form: string): void {
    this.forms.add(form);
  }

  /** The forms noted since the last call. */
  takeForms(): string[] {
    const forms = [...this.forms];
    this.forms = new Set();
    return forms;
  }
}
