import { stringifyJson } from "../../schema/json/exact-json.js";
import type { Report } from "../report/report.js";
import { printable, type TerminalOptions, TerminalStyle } from "./terminal-style.js";
import { renderTerminal } from "./terminal/render-terminal.js";

export type ReportFormat = "terminal" | "json" | "rollout";

/** A report of `advise` as text. */
export function renderReport(report: Report, format: ReportFormat = "terminal", options: TerminalOptions = {}): string {
  switch (format) {
    case "terminal":
      return renderTerminal(report, new TerminalStyle(options));
    case "json":
      return `${stringifyJson(report, 2)}\n`;
    case "rollout":
      return renderRollout(report);
  }
}

function renderRollout({ indices }: Report): string {
  const plans = indices
    .filter((index) => index.requests > 0)
    .map(({ name, advice }) => advice?.rollout ?? `# ${printable(`${name}: ${advice?.headline ?? ""}`)}`);
  return `${plans.map((plan) => plan.trimEnd()).join("\n\n")}\n`;
}
