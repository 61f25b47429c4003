import type { Command } from "commander";
import { docCountOption, docsOption, filesArgument, formatOption, targetOption } from "../options.js";
import { withProgress } from "../progress.js";
import { optionsFor, type Terminal } from "../terminal.js";
import { writeOutput } from "../write-output.js";

interface Flags {
  target?: string;
  docs?: string[];
  docCount?: number;
  format: "terminal" | "json";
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
    .addOption(formatOption(["terminal", "json"]))
    .option("--output <PATH>", "write the report to a file")
    .action(async (files: string[], { format, output, ...options }: Flags) => {
      // A command imports only what it needs, and only when it runs.
      const { advise } = await import("../../advisor/advise.js");
      const { renderReport } = await import("../../advisor/render/render-report.js");
      const report = await withProgress(terminal, (onProgress) => advise(files, { ...options, onProgress }));
      if (output === undefined)
        terminal.stdout.write(renderReport(report, format, optionsFor(terminal.stdout, terminal)));
      else await writeOutput(output, renderReport(report, format));
    });
}
