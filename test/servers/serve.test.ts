import { describe, expect, it, onTestFinished } from "vitest";
import { type Answer, ask, served } from "../../src/engine/http/testing/ask.js";
import { entriesOf, isJsonArray, isJsonObject, type Json } from "../../src/schema/json/json.js";
import { servers } from "./support/servers.js";

const A = `serve-${crypto.randomUUID().slice(0, 8)}`;
const B = `${A}-sharded`;
const properties = {
  title: { type: "text" },
  tag: { type: "keyword" },
  n: { type: "long" },
  price: { type: "double" },
};
const aggs = {
  tags: { terms: { field: "tag" }, aggs: { top: { top_hits: { size: 1, sort: "n" } }, most: { max: { field: "n" } } } },
  ns: { terms: { field: "n" } },
  some: { filter: { match_all: {} }, aggs: { prices: { terms: { field: "price" } } } },
};
const letters = "a b c d e f g h é 日本語".split(" ").flatMap((_id, n) => [{ index: { _id } }, { n }]);

const REQUESTS: [line: string, body?: object][] = [
  [`HEAD /${A}`],
  [`PUT /${A}`, { settings: { number_of_replicas: 0 }, mappings: { properties } }],
  [`PUT /${A}`],
  [`PUT /${A}/_mapping`, { properties: { extra: { type: "date" } } }],
  [`GET /${A}/_mapping`],
  [`PUT /${A}/_settings`, { index: { max_result_window: 50 } }],
  [`GET /${A}/_settings/index.max_*`],
  [`GET /${A}/_settings/index.max_*?flat_settings`],
  [`PUT /${A}/_alias/${A}-alias`],
  [`GET /_alias/${A}-*`],
  [`GET /${A}/_alias/absent`],
  [`DELETE /${A}/_alias/absent`],
  [`PUT /${A}/_doc/1?refresh`, { title: "One", tag: "x", n: 1, price: 2 }],
  [`PUT /${A}/_create/1`, {}],
  [`PUT /${A}/_doc/2?version=7&version_type=external`, { tag: "y", n: 2 }],
  [`PUT /${A}/_doc/2?version=7&version_type=external`, {}],
  [`PUT /${A}/_doc/2?version=7`, {}],
  [`PUT /${A}/_doc/2?if_seq_no=0&if_primary_term=1`, {}],
  [`POST /${A}/_update/1`, { doc: { n: 1 }, _source: ["n"] }],
  [`POST /${A}/_update/1`, { doc: { n: 1 }, detect_noop: false }],
  [`POST /${A}/_update/3`, { doc: { n: 3 } }],
  [`POST /${A}/_update/3`, { doc: { n: 3 }, doc_as_upsert: true }],
  [`GET /${A}-alias/_doc/1?_source_excludes=t*`],
  [`GET /${A}/_doc/9`],
  [`GET /${A}/_source/9`],
  [`DELETE /${A}/_doc/9`],
  [`POST /${A}/_mget`, { docs: [{ _id: "1", _source: false }, { _id: "9" }, { _index: `${A}-no`, _id: "1" }] }],
  [
    `POST /${A}/_bulk?refresh`,
    [{ delete: { _id: "3" } }, { index: { _id: "4" } }, { n: "x" }, { create: { _id: "1" } }, {}],
  ],
  [`POST /${A}/_bulk`, [{ remove: {} }]],
  [`POST /${A}/_refresh`],
  [`POST /${A}/_flush`],
  [`POST /${A}/_forcemerge?max_num_segments=1`],
  [`GET /${A}/_search?sort=n:desc&_source=n&rest_total_hits_as_int&typed_keys`, { aggs }],
  [`GET /${A}/_search?sort=n&track_total_hits=false&rest_total_hits_as_int&filter_path=hits.total,**._id`],
  [`GET /${A}/_search?sort=title`],
  [`GET /${A}/_search?colour=red`],
  [`GET /${A}-no/_search`],
  [`GET /${A}-no/_search?ignore_unavailable=true&filter_path=hits.hits,_shards`],
  [`GET /${A}/_count?q=tag:x`],
  [`POST /${A}/_count`, { size: 1 }],
  [`POST /${A}/_msearch`, [{}, { sort: "n" }, { index: `${A}-no` }, {}]],
  [`GET /_cat/indices/${A}?format=json&h=index,status,docs.count`],
  [`GET /${A}/_stats/docs?filter_path=_shards,**.count`],
  [`PUT /_template/${A}`, { index_patterns: `${A}-old*`, settings: { number_of_replicas: 0 } }],
  [`GET /_template/${A}`],
  [`DELETE /_template/${A}`],
  [`GET /_template/${A}`],
  [`PUT /_index_template/${A}`, { index_patterns: [`${A}-new*`], template: { mappings: { properties } } }],
  [`GET /_index_template/${A}`],
  [`DELETE /_index_template/${A}`],
  [`GET /_index_template/${A}`],
  [`PUT /${A}/_block/write`],
  [`PUT /${A}/_doc/5`, {}],
  [`PUT /${B}`, { settings: { number_of_shards: 3, number_of_replicas: 0 } }],
  [`POST /${B}/_bulk?refresh&filter_path=errors`, letters],
  [`POST /${B}/_search?scroll=1s&sort=n&filter_path=**._id`, { slice: { id: 1, max: 2 } }],
  [`DELETE /${A},${B}`],
];

/** Times, ids and wording, whose presence is compared and whose value is not. */
const ANY_VALUE = new Set(["took", "reason", "node"]);
/** Details of an error that `serve` gives less often, or more. */
const ERROR_DETAILS = new Set([
  "index",
  "index_uuid",
  "shard",
  "caused_by",
  "resource.type",
  "resource.id",
  "line",
  "col",
]);

function outline(value: Json, inError = false): Json {
  if (isJsonArray(value)) return value.map((item) => outline(item, inError));
  if (!isJsonObject(value)) return value;
  const members = entriesOf(value).filter(([key]) => !(inError && ERROR_DETAILS.has(key)));
  return Object.fromEntries(
    members.map(([key, member]) => [
      key,
      ANY_VALUE.has(key) && !isJsonObject(member) ? typeof member : outline(member, inError || key === "error"),
    ]),
  );
}

const summary = ({ status, body }: Answer) => ({ status, body: outline(body) });

describe.each(servers)("serve, beside $name", (server) => {
  it("gives the same statuses and replies", async () => {
    const askOurs = await served({ target: server.name });
    onTestFinished(() => server.deleteIndex(`${A},${B}`));
    for (const [line, body] of REQUESTS) {
      const [theirs, ours] = [await ask(server.url, line, body), await askOurs(line, body)];
      expect.soft(summary(ours), line).toEqual(summary(theirs));
    }
  });
});
