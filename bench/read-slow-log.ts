// How long `readWorkload` takes over a slow log, as a ratio to reading the same log and parsing each line as JSON.
// Usage: npx tsx bench/read-slow-log.ts [megabytes]. Set NODE_OPTIONS=--max-old-space-size=256 to bound the heap.
import { createReadStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { readWorkload } from "../src/advisor/workload/read-workload.js";
import { ecsLine, jsonLine, plainLine } from "../src/advisor/workload/testing/slow-log.js";
import { writeLines } from "./data/ndjson.js";
import { SlowLog } from "./data/slow-log.js";

const MEGABYTE = 2 ** 20;
const bytes = Number(process.argv[2] ?? 400) * MEGABYTE;

async function parseEachLine(path: string): Promise<void> {
  const lines = createInterface({ input: createReadStream(path) });
  await new Promise((resolve) => lines.on("line", (line) => void JSON.parse(line)).on("close", resolve));
}

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function timed<Result>(run: () => Promise<Result>): Promise<{ seconds: number; result: Result }> {
  const before = process.cpuUsage();
  const result = await run();
  const { user, system } = process.cpuUsage(before);
  return { seconds: (user + system) / 1e6, result };
}

const folder = await mkdtemp(join(tmpdir(), "sortwise-bench-"));
try {
  const path = join(folder, "slow.log");
  const rows = [];
  // The plain log is not JSON, so its peer is the JSON log of the same size before it.
  let peer = 0;
  for (const [format, line] of Object.entries({ ecs: ecsLine, json: jsonLine, plain: plainLine })) {
    const log = new SlowLog(bytes, line);
    writeLines(path, log.lines());
    if (format !== "plain") peer = (await timed(() => parseEachLine(path))).seconds;
    const { seconds, result } = await timed(() => readWorkload([path]));
    rows.push({
      format,
      sent: log.requests,
      counted: result.requests,
      "JSON.parse (s)": Number(peer.toFixed(2)),
      "readWorkload (s)": Number(seconds.toFixed(2)),
      ratio: Number((seconds / peer).toFixed(2)),
      "peak RSS (MB)": Math.round(process.resourceUsage().maxRSS / 1024),
    });
  }
  console.table(rows);
} finally {
  await rm(folder, { recursive: true });
}
