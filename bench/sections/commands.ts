// The rows on whole processes of the command.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BIN } from "../contenders/built-package.js";
import { inChunks, writeLines } from "../data/ndjson.js";
import { ORDERS, SlowLog } from "../data/slow-log.js";
import { median } from "../measure/median.js";
import { type Finished, runNode } from "../measure/run-node.js";
import { rounded, type Row } from "../report/row.js";

const LINT_RUNS = 21;
const ADVISE_RUNS = 3;
/** What counts as flat memory: a heap that grows by steps never ends at quite the same size. */
const FLAT = 1.25;

const PARSE_EACH_LINE = `
  const input = require("node:fs").createReadStream(process.argv[1]);
  require("node:readline").createInterface({ input }).on("line", (line) => JSON.parse(line));`;

/** Leaves the peak resident bytes as the last line of standard error. Linux would count the parent's in `maxRSS`. */
const PRINT_PEAK = `
  let peak = 0;
  const look = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  setInterval(look, 20).unref();
  process.on("exit", () => console.error(look()));`;

export async function lintRow(folder: string): Promise<Row> {
  const [ours, theirs] = await inTurns([BIN, "lint", writeDefinition(folder)], ["-e", "0"], LINT_RUNS);
  return { work: "`lint` on one definition", unit: "ms", ours, against: "`node -e 0`", theirs, target: 5 };
}

export async function* adviseRows(bytes: number, folder: string): AsyncGenerator<Row> {
  const advise = (log: string) => [BIN, "advise", writeDefinition(folder), log, "--format", "json"];
  const megabytes = (size: number) => `${rounded(size / 1e6)} MB`;

  const file = join(folder, "slow.log");
  writeLines(file, new SlowLog(bytes).lines());
  const [ours, theirs] = await inTurns(advise(file), ["-e", PARSE_EACH_LINE, file], ADVISE_RUNS);
  rmSync(file);
  const work = `\`advise\` on ${megabytes(bytes)} of slow log`;
  yield { work, unit: "ms", ours, against: "Parsing each line", theirs, target: 3 };

  const peakOn = async (size: number) => {
    const log = new SlowLog(size);
    const hook = ["--import", `data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`];
    const finished = await runNode([...hook, ...advise("-")], inChunks(log.lines()));
    checkCounted(finished, log);
    return Number(finished.stderr.trim().split("\n").at(-1));
  };
  yield {
    work: `\`advise\` on ${megabytes(10 * bytes)}, peak memory`,
    unit: "bytes",
    ours: await peakOn(10 * bytes),
    against: `On ${megabytes(bytes)}`,
    theirs: await peakOn(bytes),
    target: FLAT,
  };
}

function writeDefinition(folder: string): string {
  const file = join(folder, "orders.json");
  writeFileSync(file, JSON.stringify(ORDERS));
  return file;
}

/** The median milliseconds of two commands that take turns. */
async function inTurns(ours: string[], theirs: string[], runs: number): Promise<[number, number]> {
  const times = { ours: [] as number[], theirs: [] as number[] };
  for (let run = 0; run < runs; run++) {
    times.ours.push((await runNode(ours)).milliseconds);
    times.theirs.push((await runNode(theirs)).milliseconds);
  }
  return [median(times.ours), median(times.theirs)];
}

function checkCounted({ stdout }: Finished, log: SlowLog): void {
  const { requests } = (JSON.parse(stdout) as { workload: { requests: number } }).workload;
  if (requests !== log.requests) throw new Error(`advise counted ${requests} of ${log.requests} requests.`);
}
