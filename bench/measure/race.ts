import type { Query } from "../data/dataset.js";
import { median } from "./median.js";
import type { Checked } from "./stopwatch.js";

export interface Entrant {
  readonly name: string;
  check(variants: readonly Query[]): Promise<Checked>;
  /** Times the variants that were last checked. */
  sample(budgetMs: number): Promise<number[]>;
}

const WARM_UP_MS = 700;
const ROUNDS = 10;
const ROUND_MS = 70;

/**
 * Checks that the entrants answer every variant alike, and returns the median milliseconds of each.
 * They take short turns, so that a slow spell of the machine falls on all of them.
 */
export async function race<const Entrants extends readonly Entrant[]>(
  entrants: Entrants,
  variants: readonly Query[],
  warmUpMs = WARM_UP_MS,
): Promise<{ [Position in keyof Entrants]: number }> {
  await compareAnswers(entrants, variants);
  for (const entrant of entrants) await entrant.sample(warmUpMs);
  const samples = entrants.map((): number[][] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [position, entrant] of entrants.entries()) samples[position]!.push(await entrant.sample(ROUND_MS));
  return samples.map((rounds) => median(rounds.flat())) as { [Position in keyof Entrants]: number };
}

/** Throws unless all give the answers of the first. Returns the time of each one's calls. */
export async function compareAnswers(entrants: readonly Entrant[], variants: readonly Query[]): Promise<number[][]> {
  const results: Checked[] = [];
  for (const entrant of entrants) {
    const checked = await entrant.check(variants);
    results.push(checked);
    const wrong = checked.digests.findIndex((digest, position) => digest !== results[0]!.digests[position]);
    if (wrong >= 0)
      throw new Error(`${entrant.name} and ${entrants[0]!.name} disagree on ${JSON.stringify(variants[wrong])}.`);
  }
  return results.map(({ milliseconds }) => milliseconds);
}
