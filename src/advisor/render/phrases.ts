// Sentences that every format shares. They hold users' text, which the format must escape.
import { describeIndexSort, indexSortKey } from "../../schema/definition/index-sort.js";
import type { AdvisedSortKey, ShapeEffect } from "../report/advice.js";
import type { IndexReport, Report } from "../report/report.js";
import { counted, times } from "./figures.js";

export function sortName(sort: readonly AdvisedSortKey[]): string {
  return describeIndexSort(sort.map((key) => indexSortKey(key.field, key.order, key)));
}

export function effectName({ effect, speedup }: Pick<ShapeEffect, "effect" | "speedup">): string {
  if (effect === "same") return "same";
  return effect === "faster" ? `${times(speedup)} faster` : `${times(1 / speedup)} slower`;
}

export function trafficOf(index: IndexReport): string {
  const family = index.members.length > 1 ? ` on ${counted(index.members.length, "index", "indices")}` : "";
  return `${counted(index.requests, "request")} in ${counted(index.shapes.length, "shape")}${family}`;
}

/** `1 error, 3 warnings`, or `no findings`. */
export function findingTally({ findings }: Pick<Report, "findings">): string {
  const nouns = { error: "error", warning: "warning", info: "note" };
  const parts = Object.entries(nouns).flatMap(([severity, noun]) => {
    const found = findings.filter((finding) => finding.severity === severity).length;
    return found > 0 ? counted(found, noun) : [];
  });
  return parts.join(", ") || "no findings";
}
