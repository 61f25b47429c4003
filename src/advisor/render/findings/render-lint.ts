import { stringifyJson } from "../../../schema/json/exact-json.js";
import { type Finding, SEVERITIES } from "../../report/finding.js";
import type { Report } from "../../report/report.js";
import { counted } from "../figures.js";
import { renderLintMarkdown } from "../markdown/render-markdown.js";
import { printable, type TerminalOptions, TerminalStyle } from "../terminal-style.js";
import { renderGitHub, renderGitLab } from "./render-annotations.js";
import { renderFindings } from "./render-findings.js";
import { renderSarif } from "./render-sarif.js";

/** How `renderLint` writes a report. */
export type LintFormat = "terminal" | "json" | "markdown" | "sarif" | "github" | "gitlab";

const LISTED_SKIPS = 5;

/** A report of `lint` as text. */
export function renderLint(report: Report, format: LintFormat = "terminal", options: TerminalOptions = {}): string {
  switch (format) {
    case "terminal":
      return renderForTerminal(report, new TerminalStyle(options));
    case "json":
      return `${stringifyJson(report, 2)}\n`;
    case "markdown":
      return renderLintMarkdown(report);
    case "sarif":
      return renderSarif(report);
    case "github":
      return renderGitHub(report.findings);
    case "gitlab":
      return renderGitLab(report.findings);
  }
}

/** What could not be read, and so was not checked. */
export function describeSkipped({ workload: { skipped, skippedCount } }: Report): string[] {
  const listed = skipped.slice(0, LISTED_SKIPS).map(({ file, line, reason }) => `Skipped ${file}:${line}: ${reason}`);
  const more = skippedCount - listed.length;
  return more > 0 ? [...listed, `Skipped ${counted(more, "more place")}.`] : listed;
}

function renderForTerminal(report: Report, style: TerminalStyle): string {
  const { findings, indices, workload, target, targetReason } = report;
  const checked = `${counted(indices.length, "index", "indices")} and ${counted(workload.requests, "request")}`;
  const unread = workload.skippedCount > 0 ? ` ${counted(workload.skippedCount, "place")} could not be read.` : "";
  const summary = [
    `${tally(findings, style)} in ${checked}.${unread}`,
    style.paint("faint", printable(`Target: ${target} (${targetReason}).`)),
    ...nextSteps(findings),
  ];
  const listing = findings.length > 0 ? `${renderFindings(findings, style)}\n` : "";
  return `${listing}${summary.map((line) => style.wrap(line)).join("\n")}\n`;
}

function tally(findings: readonly Finding[], style: TerminalStyle): string {
  const parts = SEVERITIES.flatMap((severity) => {
    const { length } = findings.filter((finding) => finding.severity === severity);
    return length > 0 ? style.paint(severity, counted(length, severity === "info" ? "note" : severity)) : [];
  });
  return parts.join(", ") || style.paint("good", "No findings");
}

function nextSteps(findings: readonly Finding[]): string[] {
  const [first] = findings;
  if (!first) return [];
  const fixable = findings.filter(({ fix }) => fix?.safe).length;
  const explain = `"sortwise explain ${first.rule}" says more.`;
  return [
    fixable > 0
      ? `${counted(fixable, "finding has", "findings have")} a safe fix, which --fix applies to JSON files. ${explain}`
      : explain,
  ];
}
