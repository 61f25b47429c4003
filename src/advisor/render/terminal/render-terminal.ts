import type { IndexReport, Report } from "../../report/report.js";
import { counted } from "../figures.js";
import { renderFindings } from "../findings/render-findings.js";
import { describeIdle, describeReading, describeTarget, REDACTED_NOTE, searchedIndices } from "../phrases.js";
import { printable, type TerminalStyle } from "../terminal-style.js";
import { bullet, paragraph, section, stack } from "./layout.js";
import { renderAdvice, renderChange } from "./render-advice.js";
import { renderVerification } from "./render-verification.js";

const SKIPPED_SHOWN = 5;

/** The report of `advise`. The verdicts come first, so that the first screen holds the answer. */
export function renderTerminal(report: Report, style: TerminalStyle): string {
  const searched = searchedIndices(report);
  const details = searched.map((index) => {
    const rule = searched.length > 1 ? style.paint("gutter", `== ${printable(index.name)} ==`) : "";
    if (index.verification)
      return stack(
        rule,
        renderVerification(index.verification, style),
        index.advice && renderChange(index.advice, style),
      );
    return index.advice ? stack(rule, renderAdvice(index, index.advice, style)) : "";
  });
  const findings =
    report.findings.length > 0
      ? stack(style.paint("strong", "Findings"), renderFindings(report.findings, style).trimEnd())
      : "";
  return `${stack(searched.map((index) => verdict(index, style)).join("\n"), summary(report, style), ...details, findings, input(report, style), nextSteps(searched, style))}\n`;
}

function verdict({ name, advice, verification }: IndexReport, style: TerminalStyle): string {
  const tone = verification?.sameHits === false ? "error" : advice?.action === "sort" ? "good" : "info";
  return style.wrap(
    `${style.paint(tone, `${printable(name)}:`)} ${style.paint("strong", printable(advice?.headline ?? ""))}`,
    "",
    "  ",
  );
}

function summary(report: Report, style: TerminalStyle): string {
  const lines = [describeReading(report), describeTarget(report), ...(report.redacted ? [REDACTED_NOTE] : [])];
  return lines.map((line) => style.wrap(printable(line))).join("\n");
}

function input(report: Report, style: TerminalStyle): string {
  const { workload } = report;
  const lines = workload.skipped
    .slice(0, SKIPPED_SHOWN)
    .map(({ file, line, reason }) => bullet(style, `${file}:${line}: ${reason}`));
  const more = workload.skippedCount - lines.length;
  return stack(
    section(
      style,
      "Skipped",
      ...lines,
      more > 0 ? paragraph(style, `${counted(more, "more place")}; --format json lists them further.`) : "",
    ),
    ...describeIdle(report).map((line) => style.wrap(line)),
  );
}

function nextSteps(searched: readonly IndexReport[], style: TerminalStyle): string {
  if (!searched.some((index) => index.advice?.action === "sort" && index.verification?.sameHits !== false)) return "";
  return section(
    style,
    "Next",
    searched.some((index) => index.verification)
      ? ""
      : bullet(style, "These figures are estimates. Measure them with `sortwise verify` on the same files."),
    bullet(style, "Add `--format rollout` for the steps of the change and the way back, ready for Dev Tools."),
    bullet(style, "Add `--format html --output report.html` for a report to hand to your team."),
  );
}
