import type { Command } from "commander";
import { replaceFile } from "../../advisor/lint/replace-file.js";
import type { ReportFormat } from "../../advisor/render/render-report.js";
import { docCountOption, docsOption, filesArgument, formatOption, parseCount, targetOption } from "../options.js";
import { withProgress } from "../progress.js";
import { optionsFor, printNotices, type Terminal } from "../terminal.js";

interface Flags {
  target?: string;
  docs?: string[];
  docCount?: number;
  sort?: string;
  writeRate?: number;
  format: ReportFormat;
  output?: string;
}

export function addAdvise(program: Command, terminal: Terminal): void {
  program
    .command("advise")
    .description("recommend an index sort for a workload, and report what is wrong with it")
    .addArgument(filesArgument())
    .addOption(targetOption())
    .addOption(docsOption())
    .addOption(docCountOption())
    .option("--sort <FIELD:ORDER,...>", "price a sort of your own beside the advised one")
    .option("--write-rate <N>", "documents written a second, to weigh a sort's cost to writes", parseCount)
    .addOption(formatOption(["terminal", "json", "rollout"]))
    .option("--output <PATH>", "write the report to a file")
    .action(async (files: string[], { format, output, ...options }: Flags) => {
      // A command imports only what it needs, and only when it runs.
      const { advise } = await import("../../advisor/advise.js");
      const { renderReport } = await import("../../advisor/render/render-report.js");
      const report = await withProgress(terminal, (onProgress) => advise(files, { ...options, onProgress }));
      await printNotices(report.workload.notices, terminal);
      if (output === undefined)
        terminal.stdout.write(renderReport(report, format, optionsFor(terminal.stdout, terminal)));
      else await replaceFile(output, renderReport(report, format));
    });
}
