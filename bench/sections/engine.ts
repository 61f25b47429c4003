import { dirname } from "node:path";
import type { Workload } from "../data/dataset.js";
import { generatePosts } from "../data/posts.js";
import { load } from "../measure/load.js";
import type { Row } from "../report/row.js";
import { httpRow } from "./http.js";
import { againstATenth, ingestRows, reopeningRow } from "./lifecycle.js";
import type { Options } from "./options.js";
import { againstOrama, againstSqlite, againstUnsorted } from "./queries.js";

/** The chosen rows on one data set. */
export async function* engineRows(workload: Workload, options: Options): AsyncGenerator<Row> {
  const { dataset, queries } = workload;
  const { rows, repeats } = options;
  const examples = [...queries.values()].map((variants) => variants[0]!);
  const ours = { name: "Sortwise", engine: "sortwise", dataset } as const;
  const peers = [
    { name: "Sortwise, unsorted", engine: "sortwise", dataset, unsorted: true },
    { name: "SQLite", engine: "sqlite", dataset, examples },
  ] as const;
  const [sorted, unsorted, sqlite] = await load(
    rows.has("queries") || rows.has("ingest") ? [ours, ...peers] : [ours],
    repeats,
  );

  if (unsorted && sqlite) {
    if (rows.has("queries")) {
      yield* againstUnsorted(sorted.process, unsorted.process);
      yield* againstSqlite(workload, sorted.process, sqlite.process);
    } else {
      await unsorted.process.stop();
    }
    await sqlite.process.stop();
    if (rows.has("ingest")) yield* ingestRows(sorted, unsorted, sqlite);
  }
  if (rows.has("scale"))
    yield* againstATenth(sorted, generatePosts(Math.round(dataset.size / 10), dirname(dataset.file)), repeats);
  if (rows.has("orama")) yield* againstOrama(workload, sorted.process);
  await sorted.process.stop();
  if (rows.has("ingest")) yield await reopeningRow(sorted);
  if (rows.has("http")) yield await httpRow(sorted.process.setup, options.elasticsearch);
}
