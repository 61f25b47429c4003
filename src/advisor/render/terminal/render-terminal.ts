import type { IndexReport, Report } from "../../report/report.js";
import { counted } from "../figures.js";
import { renderFindings } from "../findings/render-findings.js";
import { findingTally, trafficOf } from "../phrases.js";
import { printable, type TerminalStyle } from "../terminal-style.js";
import { bullet, paragraph, section, stack } from "./layout.js";
import { renderAdvice, renderChange } from "./render-advice.js";
import { renderVerification } from "./render-verification.js";

const SKIPPED_SHOWN = 5;

/** The report of `advise`. The verdicts come first, so that the first screen holds the answer. */
export function renderTerminal(report: Report, style: TerminalStyle): string {
  const searched = report.indices.filter((index) => index.requests > 0);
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
  return `${stack(searched.map((index) => verdict(index, style)).join("\n"), summary(report, searched, style), ...details, findings, input(report, searched, style), nextSteps(searched, style))}\n`;
}

function verdict({ name, advice, verification }: IndexReport, style: TerminalStyle): string {
  const tone = verification?.sameHits === false ? "error" : advice?.action === "sort" ? "good" : "info";
  return style.wrap(
    `${style.paint(tone, `${printable(name)}:`)} ${style.paint("strong", printable(advice?.headline ?? ""))}`,
    "",
    "  ",
  );
}

function summary(report: Report, searched: readonly IndexReport[], style: TerminalStyle): string {
  const [only, another] = searched;
  const traffic =
    only && !another
      ? trafficOf(only)
      : `${counted(report.workload.requests, "request")} on ${counted(searched.length, "index", "indices")}`;
  const { skippedCount } = report.workload;
  const skipped = skippedCount > 0 ? `, and skipped ${counted(skippedCount, "place")} in the input` : "";
  return (
    style.wrap(printable(`Read ${traffic}${skipped}: ${findingTally(report)}.`)) +
    "\n" +
    style.wrap(printable(`Target: ${report.target} (${report.targetReason}).`))
  );
}

function input({ workload, indices }: Report, searched: readonly IndexReport[], style: TerminalStyle): string {
  const lines = workload.skipped
    .slice(0, SKIPPED_SHOWN)
    .map(({ file, line, reason }) => bullet(style, `${file}:${line}: ${reason}`));
  const more = workload.skippedCount - lines.length;
  const idle = indices.length - searched.length;
  return stack(
    section(
      style,
      "Skipped",
      ...lines,
      more > 0 ? paragraph(style, `${counted(more, "more place")}; --format json lists them further.`) : "",
    ),
    idle > 0
      ? style.wrap(
          `No search names ${counted(idle, "other definition")}, so there is no advice on ${idle === 1 ? "it" : "them"}.`,
        )
      : "",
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
  );
}
