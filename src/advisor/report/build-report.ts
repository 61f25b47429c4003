import { describePlan } from "../../schema/plan/describe-plan.js";
import type { AnalysedIndex, AnalysedShape, Analysis } from "../analysis/analysis.js";

import type { Finding } from "./finding.js";
import type { IndexReport, Report, ShapeReport } from "./report.js";

export function buildReport(
  analysis: Analysis,
  findings: readonly Finding[],
  resultsFor?: (index: AnalysedIndex) => Pick<IndexReport, "advice" | "verification">,
): Report {
  const { requests, skipped, skippedCount, notices } = analysis.workload;
  return {
    version: 1,
    target: analysis.target.name,
    targetReason: analysis.targetReason,
    workload: { requests, skipped: [...skipped], skippedCount, notices: [...notices] },
    indices: analysis.indices.map((index) => ({
      name: index.workload.name,
      members: [...index.workload.members],
      requests: index.workload.requests,
      shapes: index.shapes.map(reportShape),
      ...resultsFor?.(index),
    })),
    findings: [...findings],
  };
}

function reportShape({ shape, searches: [{ sample, resolved, plan }] }: AnalysedShape): ShapeReport {
  const refusal = sample.ran ? undefined : resolved.problems.find((problem) => !problem.doubtful);
  return {
    id: shape.id,
    label: shape.label,
    requests: shape.requests,
    ...(shape.took && { loggedMs: Number(shape.took.totalMs.toFixed(3)) }),
    plan: refusal ? `Refused. ${refusal.message}` : describePlan(plan),
    example: sample.request.body,
  };
}
