// `npm run bench`: measures Sortwise beside its peers. docs/performance.md has the options and the method.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Workload } from "./data/dataset.js";
import { shuffleFlights } from "./data/flights.js";
import { generatePosts } from "./data/posts.js";
import { installPeers } from "./peers/load-peer.js";
import { formatRatio, type Group, ratioOf, type Row } from "./report/row.js";
import { renderTable } from "./report/table.js";
import { writePage } from "./report/write-page.js";
import { adviseRows, lintRow } from "./sections/commands.js";
import { engineRows } from "./sections/engine.js";
import { type Options, readOptions } from "./sections/options.js";

const FLIGHTS_PER_POST = 3;
const LOG_BYTES_PER_POST = 400;

/** Not in the temporary folder, which may be in memory, where a sync costs nothing. */
function scratchFolder(): string {
  const cache = join(import.meta.dirname, "../.cache");
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  process.on("SIGINT", () => process.exit(130));
  return folder;
}

async function gather(title: string, measured: AsyncIterable<Row>): Promise<Group> {
  const rows = [];
  for await (const row of measured) {
    console.error(`${row.work} ÷ ${row.against}: ${formatRatio(ratioOf(row))}`);
    rows.push(row);
  }
  return { title, rows };
}

function gatherOn(workload: Workload, options: Options): Promise<Group> {
  const { size, name } = workload.dataset;
  return gather(`${size.toLocaleString("en-GB")} ${name}`, engineRows(workload, options));
}

async function* commandRows({ rows, size }: Options, folder: string): AsyncGenerator<Row> {
  if (rows.has("lint")) yield await lintRow(folder);
  if (rows.has("advise")) yield* adviseRows(size * LOG_BYTES_PER_POST, folder);
}

async function measure(options: Options, folder: string): Promise<Group[]> {
  const { rows, data, size } = options;
  // First, while this process is small and so starts others quickly.
  const commands = await gather("The command, as a whole process", commandRows(options, folder));
  const groups = [];
  const onPosts = [...rows].filter((name) => name !== "lint" && name !== "advise");
  if (data.has("posts") && onPosts.length > 0) groups.push(await gatherOn(generatePosts(size, folder), options));
  const onFlights = new Set(onPosts.filter((name) => name === "queries" || name === "ingest"));
  if (data.has("flights") && onFlights.size > 0) {
    const flights = await shuffleFlights(size * FLIGHTS_PER_POST, folder);
    groups.push(await gatherOn(flights, { ...options, rows: onFlights, repeats: 1 }));
  }
  return commands.rows.length > 0 ? [...groups, commands] : groups;
}

const options = readOptions();
installPeers();
const groups = await measure(options, scratchFolder());
console.log(renderTable(groups));
if (options.isFull) await writePage(groups);
