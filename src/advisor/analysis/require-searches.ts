import { SortwiseError } from "../../schema/sortwise-error.js";
import type { Input } from "../read/input.js";
import { counted } from "../render/figures.js";
import type { Analysis } from "./analysis.js";

export function requireSearches({ workload }: Analysis, inputs: readonly Input[]): void {
  if (workload.requests > 0) return;
  const files = inputs.flatMap((input) => (typeof input === "string" ? input : "file" in input ? input.file : []));
  const [first] = workload.skipped;
  const why = first
    ? ` ${counted(workload.skippedCount, "place")} could not be read, the first at ${first.file}:${first.line}: ${first.reason.replace(/\.$/, "")}.`
    : "";
  throw new SortwiseError(
    "no-searches",
    `Found no searches in ${files.join(", ") || "the input"}.${why} Advice needs a workload: add a search slow log or a file of search bodies. To check definitions alone, use "sortwise lint".`,
  );
}
