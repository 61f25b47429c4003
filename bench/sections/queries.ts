import type { QueryName, Workload } from "../data/dataset.js";
import { ContenderProcess } from "../measure/contender-process.js";
import { load } from "../measure/load.js";
import { median } from "../measure/median.js";
import { compareAnswers, race } from "../measure/race.js";
import type { Row } from "../report/row.js";

const PAGES: readonly QueryName[] = ["newest", "category", "filters", "after", "text"];

const SQLITE_TARGETS: Record<QueryName, number> = {
  newest: 1.5,
  category: 1.5,
  filters: 1.5,
  after: 1.5,
  text: 1.5,
  offset: 1 / 5,
  counts: 1 / 5,
  total: 1,
};

/** A call takes Orama up to several seconds. */
const ORAMA_CALLS = 3;

function workOf(name: QueryName, { queries }: Workload): string {
  const category = queries.get("counts")![0]!.countBy!;
  const filters = Object.keys(queries.get("filters")![0]!.equal!).length + 1;
  return {
    newest: "Newest 10",
    category: `Newest 10 by ${category}`,
    filters: `Newest 10 with ${filters} filters`,
    after: "`search_after` from the middle",
    text: "Newest 10 with a text term",
    offset: "Offset 9,990",
    counts: `Counts by ${category}`,
    total: `${filters} filters with an exact total`,
  }[name];
}

export async function* againstSqlite(
  workload: Workload,
  sortwise: ContenderProcess,
  sqlite: ContenderProcess,
): AsyncGenerator<Row> {
  for (const [name, variants] of workload.queries) {
    const [ours, theirs] = await race([sortwise, sqlite], variants);
    yield { work: workOf(name, workload), unit: "ms", ours, against: "SQLite", theirs, target: SQLITE_TARGETS[name] };
  }
}

/** Stops the unsorted process, whose folder is opened again to be scanned. */
export async function* againstUnsorted(sorted: ContenderProcess, unsorted: ContenderProcess): AsyncGenerator<Row> {
  const work = { work: "Newest 10", unit: "ms" } as const;
  const [beside, skipping] = await race([sorted, unsorted], [{}]);
  await unsorted.stop();
  const scanner = new ContenderProcess("Sortwise, scanning", { ...unsorted.setup, fullScan: true });
  await scanner.call("open", scanner.setup);
  const [ours, theirs] = await race([sorted, scanner], [{}]);
  await scanner.stop();
  yield { ...work, ours, against: "Unsorted, full scan", theirs, target: 1 / 100 };
  yield { ...work, ours: beside, against: "Unsorted, value skipping", theirs: skipping };
}

export async function* againstOrama(workload: Workload, sortwise: ContenderProcess): AsyncGenerator<Row> {
  const { dataset, queries } = workload;
  const [{ process: orama }] = await load([{ name: "Orama", engine: "orama", dataset }], 1);
  // Its first sorted search builds the order, which is left out of every figure.
  await orama.check(queries.get("category")!.slice(0, 1));
  for (const name of PAGES) {
    const variants = queries.get(name)!;
    const few = Array.from({ length: ORAMA_CALLS }, (_, call) => variants[call % variants.length]!);
    const [ours] = await race([sortwise], variants);
    const [, calls] = await compareAnswers([sortwise, orama], few);
    yield { work: workOf(name, workload), unit: "ms", ours, against: "Orama", theirs: median(calls!), target: 1 / 100 };
  }
  const [ours, theirs] = [await sortwise.call("memory"), await orama.call("memory")];
  yield { work: "Memory after ingest and queries", unit: "bytes", ours, against: "Orama", theirs, target: 1 / 4 };
  await orama.stop();
}
