// The rows on getting documents in, having more of them, and opening them again.
import type { Workload } from "../data/dataset.js";
import { ContenderProcess } from "../measure/contender-process.js";
import { load, type Loaded } from "../measure/load.js";
import { median } from "../measure/median.js";
import { race } from "../measure/race.js";
import type { Row } from "../report/row.js";

const STALL_LIMIT_MS = 100;
const REOPENINGS = 5;

export function ingestRows(sorted: Loaded, unsorted: Loaded, sqlite: Loaded): Row[] {
  const ingest = { work: "Bulk ingest, durable", unit: "ms", ours: sorted.ingestMs } as const;
  const stall = { work: "Longest event-loop stall", unit: "ms", ours: sorted.longestStallMs } as const;
  return [
    { ...ingest, against: "SQLite", theirs: sqlite.ingestMs, target: 1 },
    { ...ingest, against: "Unsorted", theirs: unsorted.ingestMs, target: 1.15 },
    { ...stall, against: "The limit", theirs: STALL_LIMIT_MS, target: 1 },
  ];
}

/** The process that ingested must have stopped. */
export async function reopeningRow({ process: { setup }, ingestMs }: Loaded): Promise<Row> {
  const times = [];
  for (let turn = 0; turn < REOPENINGS; turn++) {
    const reopened = new ContenderProcess("Sortwise, reopened", setup);
    const opening = await reopened.call("open", setup);
    const { milliseconds } = await reopened.check([{}]);
    times.push(opening + milliseconds[0]!);
    await reopened.stop();
  }
  const work = "Reopening and the first query";
  return { work, unit: "ms", ours: median(times), against: "The ingest", theirs: ingestMs, target: 1 / 100 };
}

export async function* againstATenth(large: Loaded, tenth: Workload, repeats: number): AsyncGenerator<Row> {
  const { dataset, queries } = tenth;
  const [small] = await load([{ name: "Sortwise", engine: "sortwise", dataset }], repeats);
  // The same queries load the same fields, and shape the compiled code alike.
  for (const variants of queries.values()) for (const { process } of [large, small]) await process.check(variants);
  const against = `${dataset.size.toLocaleString("en-GB")} ${dataset.name}`;
  const [ours] = await race([large.process], [{}]);
  const [theirs] = await race([small.process], [{}]);
  yield { work: "Newest 10", unit: "ms", ours, against, theirs, target: 2 };
  yield { work: "Bulk ingest, durable", unit: "ms", ours: large.ingestMs, against, theirs: small.ingestMs, target: 12 };
  const memory = { ours: await large.process.call("memory"), theirs: await small.process.call("memory") };
  yield { work: "Memory after ingest and queries", unit: "bytes", ...memory, against, target: 12 };
  await small.process.stop();
}
