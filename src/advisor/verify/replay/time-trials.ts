import type { BuiltCandidate } from "../candidates.js";
import type { Trial } from "./check-shapes.js";

const ROUNDS = { least: 3, most: 9 };
/** No round is begun after this long, once there are enough to show a spread. */
const BUDGET_MS = 10_000;

/** For each trial, the milliseconds that it took on each candidate. */
export type Round = ReadonlyMap<Trial, readonly number[]>;

/** Times every trial on every candidate, in rounds. Candidates take turns, so that a noisy moment falls on all alike. */
export async function timeTrials(
  trials: readonly Trial[],
  candidates: readonly BuiltCandidate[],
  warmUpMs: number,
  signal?: AbortSignal,
): Promise<Round[]> {
  async function round(turn: number): Promise<Round> {
    const times = new Map<Trial, number[]>();
    for (const trial of trials) {
      signal?.throwIfAborted();
      const turns = candidates.map((candidate, position) => ({ ...candidate, position }));
      const ms: number[] = [];
      for (const { scratch, position } of [...turns.splice(turn % turns.length), ...turns]) {
        const start = performance.now();
        await scratch.search(trial.runs[position]?.body ?? {});
        ms[position] = performance.now() - start;
      }
      times.set(trial, ms);
    }
    return times;
  }

  const warm = performance.now() + warmUpMs;
  do await round(0);
  while (trials.length > 0 && performance.now() < warm);

  const rounds: Round[] = [];
  const deadline = performance.now() + BUDGET_MS;
  while (rounds.length < ROUNDS.least || (rounds.length < ROUNDS.most && performance.now() < deadline))
    rounds.push(await round(rounds.length));
  return rounds;
}
