import { millisecondsFor, type Prices, WORK_KINDS } from "../../src/advisor/advice/cost/work.js";
import type { Observation } from "./observations.js";

/** Where the search starts. It also holds back a price that the measurements say little about. */
const FIRST_GUESS: Fit = {
  request: 500_000,
  fetch: 3000,
  match: 3,
  leap: 15,
  compare: 10,
  seek: 10,
  insert: 30,
  probe: 100,
  point: 3,
  aggregate: 15,
  score: 20,
  busyRequest: 1,
};
const FIRST_GUESS_WEIGHT = 0.1;
/** A time from a quiet machine is the truer one, and it stands for a whole workload. */
const QUIET_WEIGHT = 4;
const FINEST_STEP = 1.002;

/** `busyRequest`: a busy machine slows a round trip more than it slows a loop, by this factor. */
export type Fit = Prices & { readonly busyRequest: number };

const UNKNOWNS = [...WORK_KINDS, "busyRequest"] as const;

export interface Run {
  readonly busy: boolean;
  readonly observations: readonly Observation[];
}

/** The prices with the least squared error in the logarithm of time, by coordinate descent. */
export function fitPrices(runs: readonly Run[]): Fit {
  let prices = FIRST_GUESS;
  let least = lossOf(prices, runs);
  for (let step = 2; step > FINEST_STEP;) {
    const before = least;
    for (const kind of UNKNOWNS) {
      for (const factor of [step, 1 / step]) {
        const tried = { ...prices, [kind]: prices[kind] * factor };
        const loss = lossOf(tried, runs);
        if (loss < least) [prices, least] = [tried, loss];
      }
    }
    if (least === before) step = Math.sqrt(step);
  }
  return Object.fromEntries(UNKNOWNS.map((kind) => [kind, Number(prices[kind].toPrecision(2))])) as Fit;
}

/** Logarithms of estimate over measurement. A busy run is slower by a factor of its own, which is taken out. */
export function errorsOf({ busy, observations }: Run, prices: Fit): number[] {
  const inRun = busy ? { ...prices, request: prices.request * prices.busyRequest } : prices;
  const errors = observations.map(({ work, ms }) => Math.log(millisecondsFor(work, inRun) / ms));
  const slowdown = busy ? sum(errors) / errors.length : 0;
  return errors.map((error) => error - slowdown);
}

function lossOf(prices: Fit, runs: readonly Run[]): number {
  const squares = (values: readonly number[]) => sum(values.map((value) => value * value));
  const misfit = sum(runs.map((run) => squares(errorsOf(run, prices)) * (run.busy ? 1 : QUIET_WEIGHT)));
  return misfit + FIRST_GUESS_WEIGHT * squares(UNKNOWNS.map((kind) => Math.log(prices[kind] / FIRST_GUESS[kind])));
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
