// What `advise` and `verify` share: their flags, and how their report is written.
import type { Command } from "commander";
import type { ReportFormat } from "../advisor/render/render-report.js";
import type { Report } from "../advisor/report/report.js";
import type { ClusterFlags } from "./cluster-flags.js";
import { docCountOption, docsOption, formatOption, parseCount, targetOption } from "./options.js";
import { optionsFor, printNotices, type Terminal } from "./terminal.js";

export interface ReportFlags extends ClusterFlags {
  target?: string;
  docs?: string[];
  docCount?: number;
  sort?: string;
  writeRate?: number;
  format: ReportFormat;
  output?: string;
}

export function addReportOptions(command: Command): Command {
  return command
    .addOption(targetOption())
    .addOption(docsOption())
    .addOption(docCountOption())
    .option("--sort <FIELD:ORDER,...>", "a sort of your own, to compare with the advised one")
    .option("--write-rate <N>", "documents written a second, to weigh a sort's cost to writes", parseCount)
    .addOption(formatOption(["terminal", "json", "rollout"]))
    .option("--output <PATH>", "write the report to a file");
}

export async function writeReport(report: Report, { format, output }: ReportFlags, terminal: Terminal): Promise<void> {
  const { renderReport } = await import("../advisor/render/render-report.js");
  await printNotices(report.workload.notices, terminal);
  if (output === undefined) {
    terminal.stdout.write(renderReport(report, format, optionsFor(terminal.stdout, terminal)));
  } else {
    const { replaceFile } = await import("../advisor/lint/replace-file.js");
    await replaceFile(output, renderReport(report, format));
  }
}
