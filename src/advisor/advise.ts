import { SortwiseError } from "../schema/sortwise-error.js";
import { adviseIndex } from "./advice/advise-index.js";
import { analyse, type AnalysisOptions } from "./analysis/analyse.js";
import type { Analysis } from "./analysis/analysis.js";
import { parseSortOption } from "./analysis/sort-option.js";
import type { Input } from "./read/input.js";
import { buildReport } from "./report/build-report.js";
import type { Report } from "./report/report.js";
import { findProblems } from "./rules/find-problems.js";

export interface AdviseOptions extends AnalysisOptions {
  /** A sort of your own to price beside ours, written `shop:asc,placed_at:desc`, or `none`. */
  readonly sort?: string;
  /** Documents written a second, which the cost of a sort to writes is weighed by. */
  readonly writeRate?: number;
}

/** Recommends an index sort, or none, for each index, and reports what is wrong with its definition and searches. */
export async function advise(inputs: readonly Input[], options: AdviseOptions = {}): Promise<Report> {
  const sort = options.sort === undefined ? undefined : parseSortOption(options.sort);
  const analysis = await analyse(inputs, options);
  requireSearches(analysis, inputs);
  return buildReport(analysis, findProblems(analysis), (index) =>
    adviseIndex(index, { sort, writesPerSecond: options.writeRate }),
  );
}

export function requireSearches({ workload }: Analysis, inputs: readonly Input[]): void {
  if (workload.requests > 0) return;
  const files = inputs.flatMap((input) => (typeof input === "string" ? input : "file" in input ? input.file : []));
  const [first] = workload.skipped;
  const why = first
    ? ` ${workload.skippedCount} place(s) could not be read, the first at ${first.file}:${first.line}: ${first.reason.replace(/\.$/, "")}.`
    : "";
  throw new SortwiseError(
    "no-searches",
    `Found no searches in ${files.join(", ") || "the input"}.${why} Advice needs a workload: add a search slow log or a file of search bodies. To check definitions alone, use "sortwise lint".`,
  );
}
