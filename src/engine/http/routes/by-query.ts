// Requests that write once for each match of a search.
import { randomInt } from "node:crypto";
import type { JsonObject } from "../../../schema/json/json.js";
import { unsupported } from "../../engine-error.js";
import { type Job, type Tally, writeMatches } from "../../indexing/write-matches.js";
import { JsonText } from "../../json-text.js";
import { checkKeys, namesAt, objectAt } from "../../read-members.js";
import { illegalArgument, invalidRequest, refused } from "../../refusals.js";
import { MAX_TASKS } from "../limits.js";
import { causeOf } from "../reply/error-reply.js";
import { millisecondsSince, NODE } from "../reply/shapes.js";
import { COORDINATION, EXPANSION, PLACEMENT, QUERY_STRING, wantsRefresh, wholeNumber } from "../request/params.js";
import { bodyOf, requiredBodyOf } from "../request/read-json.js";
import { type Call, Reply, type Route } from "../route.js";

/** Slices and throttling change how long it takes, and not what is written. */
const PARAMS = [
  ...COORDINATION,
  "refresh",
  "max_docs",
  "wait_for_completion",
  "scroll",
  "slices",
  "requests_per_second",
];

export const BY_QUERY_ROUTES: readonly Route[] = [
  { methods: ["POST"], paths: ["/_reindex"], params: PARAMS, takesBody: true, answer: reindex },
  {
    methods: ["POST"],
    paths: ["/:index/_delete_by_query"],
    params: [...PARAMS, ...EXPANSION, ...PLACEMENT, ...QUERY_STRING, "conflicts", "scroll_size"],
    takesBody: true,
    answer: deleteByQuery,
  },
  { methods: ["GET"], paths: ["/_tasks/:id"], params: ["wait_for_completion", "timeout"], answer: getTask },
];

async function reindex(call: Call): Promise<object> {
  const body = requiredBodyOf(call);
  const { index: sources, size, remote, ...search } = objectAt(body.source, "source");
  const dest = objectAt(body.dest, "dest");
  if (body.script || remote) throw unsupported(`a ${remote ? "remote source" : "script"} in a reindex`);
  checkKeys(body, ["source", "dest", "conflicts", "max_docs"], "a reindex");
  checkKeys(search, ["query", "_source", "sort", "slice"], "the source of a reindex");
  checkKeys(dest, ["index", "op_type", "version_type"], "the dest of a reindex");
  const indices = namesAt(sources, "source.index").join(",");
  const { index, op_type: action = "index", version_type: versionType = "internal" } = dest;
  if (indices === "" || typeof index !== "string") throw invalidRequest("source.index and dest.index are required.");
  if (action !== "index" && action !== "create") throw illegalArgument("dest.op_type must be index or create.");
  if (versionType !== "internal" && versionType !== "external" && versionType !== "external_gte")
    throw illegalArgument("dest.version_type must be internal, external or external_gte.");
  if (search._source === false) throw invalidRequest("_source:false is not supported in this context.");

  const read = await call.engine.listIndices(indices);
  const written = await call.engine.listIndices(index, { ignore_unavailable: "true" });
  if (written.some((name) => read.includes(name)))
    throw invalidRequest(`reindex cannot write into an index its reading from [${index}]. Choose another.`);
  return run(call, body, {
    indices,
    search: { ...search, size, version: true },
    toWrite: ({ _id: id, _source: source = {}, _version: version }) => ({
      action,
      index,
      id,
      source: source instanceof JsonText ? source.text : source,
      ...(versionType !== "internal" && { version, versionType }),
    }),
  });
}

function deleteByQuery(call: Call): Promise<object> {
  const body = bodyOf(call);
  checkKeys(body, ["query", "slice", "sort", "conflicts", "max_docs"], "a delete by query");
  const { query, slice, sort } = body;
  const { scroll_size: size, ...params } = call.params;
  if (query === undefined && params.q === undefined) throw invalidRequest("query is missing. Say what to delete.");
  return run(call, body, {
    indices: call.path.index!,
    search: { query, slice, sort, size, _source: false, seq_no_primary_term: true },
    params,
    toWrite: ({ _index: index, _id: id, _seq_no: ifSeqNo }) => ({ action: "delete", index, id, ifSeqNo }),
  });
}

/** It always runs to its end. A client that did not want to wait gets a task that is already complete. */
async function run({ engine, params, tasks }: Call, body: JsonObject, job: Job): Promise<object> {
  const started = performance.now();
  const conflicts = body.conflicts ?? params.conflicts ?? "abort";
  if (conflicts !== "abort" && conflicts !== "proceed") throw illegalArgument("conflicts must be abort or proceed.");
  const tally = await writeMatches(engine, job, {
    maxDocs: wholeNumber(body.max_docs ?? params.max_docs, "max_docs") ?? Infinity,
    passesConflicts: conflicts === "proceed",
    refresh: wantsRefresh(params),
  });
  const response = describeTally(tally, millisecondsSince(started));
  if (params.wait_for_completion !== "false") return new Reply(tally.failures[0]?.error.status ?? 200, response);

  const id = randomInt(2 ** 31);
  if (tasks.size === MAX_TASKS) tasks.delete(tasks.keys().next().value!);
  tasks.set(`${NODE}:${id}`, { completed: true, task: { node: NODE, id, status: response }, response });
  return { task: `${NODE}:${id}` };
}

function getTask({ tasks, path }: Call): object {
  const task = tasks.get(path.id!);
  if (task) return task;
  throw refused(404, "resource_not_found_exception", `task [${path.id!}] is not among the last ${MAX_TASKS}.`);
}

function describeTally({ total, results, batches, conflicts, failures }: Tally, took: number): object {
  return {
    took,
    timed_out: false,
    total,
    updated: results.updated,
    created: results.created,
    deleted: results.deleted,
    batches,
    version_conflicts: conflicts,
    noops: results.noop,
    retries: { bulk: 0, search: 0 },
    throttled_millis: 0,
    requests_per_second: -1,
    throttled_until_millis: 0,
    failures: failures.map(({ index, id, error }) => ({ index, id, cause: causeOf(error), status: error.status })),
  };
}
