import { readFile, writeFile } from "node:fs/promises";
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { peerVersion } from "../peers/load-peer.js";
import { renderChart } from "./chart.js";
import { fallsShort, type Group } from "./row.js";
import { renderTable } from "./table.js";

const DOCS = join(import.meta.dirname, "../../docs");
const START = "<!-- `npm run bench` writes from here -->";
const END = "<!-- to here -->";

/** Replaces the marked part of docs/performance.md, and the chart. The rest of the page is written by hand. */
export async function writePage(groups: readonly Group[]): Promise<void> {
  const path = join(DOCS, "performance.md");
  const page = await readFile(path, "utf8");
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`${path} must have the lines ${START} and ${END}.`);
  const chart = "![Each row of the table below, as a bar](performance.svg)";
  const parts = [page.slice(0, start) + START, describeRun(groups), chart, renderTable(groups), page.slice(end)];
  await writeFile(path, await format(parts.join("\n\n"), { ...(await resolveConfig(path)), filepath: path }));
  await writeFile(join(DOCS, "performance.svg"), renderChart(groups));
}

function describeRun(groups: readonly Group[]): string {
  const judged = groups.flatMap(({ rows }) => rows).filter(({ target }) => target !== undefined);
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return [
    `${judged.filter((row) => !fallsShort(row)).length} of ${judged.length} targets hold in this run.`,
    `Hardware: ${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? "an unknown processor"}, ${memory}, ${type()} ${process.arch}.`,
    `Software: Node ${process.versions.node}, better-sqlite3 ${peerVersion("better-sqlite3")}, Orama ${peerVersion("@orama/orama")}.`,
  ].join("\n");
}
