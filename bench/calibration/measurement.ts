import { readFileSync } from "node:fs";
import { UNSORTED } from "./scenarios/scenario.js";

/** One scenario under one index sort on one server. Times are mean milliseconds for a request. */
export interface Measurement {
  readonly scenario: string;
  readonly sort: string;
  readonly docs: number;
  /** Other work shared the cores, so its times compare only with those of the same run. */
  readonly busy?: true;
  /** The server's CPU time for the load. */
  readonly writeCpuSeconds: number;
  readonly segments: number;
  readonly megabytes: number;
  readonly asSent: Timing;
  /** With the safe rewrite, where that changes a request. */
  readonly rewritten?: Timing;
}

/** `all` is the whole workload. Any other key names one of the scenario's searches. */
export type Timing = Readonly<Record<string, number>> & { readonly all: number };

export const MEASURED_TARGETS: readonly string[] = ["elasticsearch@8.19", "opensearch@3.6"];

export function readMeasurements(target: string): Measurement[] {
  const text = readFileSync(new URL(`measurements/${target.replace("@", "-")}.ndjson`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as Measurement);
}

/** The rows that were measured together: one scenario at one size. The unsorted index comes first. */
export function runsOf(measurements: readonly Measurement[]): [Measurement, ...Measurement[]][] {
  return measurements
    .filter(({ sort }) => sort === UNSORTED)
    .map((unsorted) => [
      unsorted,
      ...measurements.filter(
        (row) => row !== unsorted && row.scenario === unsorted.scenario && row.docs === unsorted.docs,
      ),
    ]);
}

/** The workload's time with the safe rewrite where that is quicker. */
export function bestTime({ asSent, rewritten }: Measurement): number {
  return Math.min(asSent.all, rewritten?.all ?? Infinity);
}
