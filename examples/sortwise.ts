import { spawnSync } from "node:child_process";
import { join } from "node:path";

const COMMAND = join(import.meta.dirname, "../dist/cli/bin.js");

/** Shows a command line, runs it as a shell would, and passes a failure on as this process's exit code. */
export function sortwise(line: string): void {
  console.log(`\n$ sortwise ${line}\n`);
  const { status } = spawnSync(process.execPath, [COMMAND, ...line.split(" ")], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
