import { CAT_PARAMS, catTable, type Column } from "../reply/cat-table.js";
import { NODE } from "../reply/shapes.js";
import { COORDINATION } from "../request/params.js";
import type { Call, Route } from "../route.js";
import { fielddataOf, type NamedStats, statsOf } from "./stats.js";

const LOOPBACK = "127.0.0.1";

const INDEX_COLUMNS: readonly Column<NamedStats>[] = [
  { name: "health", aliases: ["h"], about: "always green", value: () => "green" },
  { name: "status", aliases: ["s"], about: "always open", value: () => "open" },
  { name: "index", aliases: ["i", "idx"], about: "its name", value: ({ name }) => name },
  { name: "uuid", aliases: ["id"], about: "tells it from an earlier index of the name", value: ({ uuid }) => uuid },
  { name: "pri", aliases: ["p"], about: "shards", value: () => 1 },
  { name: "rep", aliases: ["r"], about: "replicas", value: () => 0 },
  {
    name: "docs.count",
    aliases: ["dc"],
    about: "live documents, nested ones included",
    value: (index) => index.documents + index.nestedDocuments,
  },
  { name: "docs.deleted", aliases: ["dd"], about: "awaiting a merge", value: (index) => index.deletedDocuments },
  { name: "store.size", aliases: ["ss"], about: "size of the segments", value: ({ bytes }) => bytes, isBytes: true },
  { name: "pri.store.size", about: "the same", value: ({ bytes }) => bytes, isBytes: true },
];

const FIELDDATA_COLUMNS: readonly Column<[field: string, bytes: number]>[] = [
  { name: "id", about: "the node's id", value: () => NODE },
  { name: "host", aliases: ["h"], about: "the node's host", value: () => LOOPBACK },
  { name: "ip", about: "the node's address", value: () => LOOPBACK },
  { name: "node", aliases: ["n"], about: "the node's name", value: () => NODE },
  { name: "field", aliases: ["f"], about: "the field's name", value: ([field]) => field },
  { name: "size", aliases: ["s"], about: "the memory that it takes", value: ([, bytes]) => bytes, isBytes: true },
];

export const CAT_ROUTES: readonly Route[] = [
  {
    methods: ["GET"],
    paths: ["/_cat/indices", "/_cat/indices/:index"],
    params: [...CAT_PARAMS, ...COORDINATION, "expand_wildcards"],
    answer: async (call) => catTable(INDEX_COLUMNS, await statsOf(call), call.params),
  },
  {
    methods: ["GET"],
    paths: ["/_cat/fielddata", "/_cat/fielddata/:name"],
    params: [...CAT_PARAMS, "fields"],
    answer: listFielddata,
  },
];

async function listFielddata(call: Call): Promise<object> {
  const rows = fielddataOf(await statsOf(call), call.path.name ?? call.params.fields);
  return catTable(FIELDDATA_COLUMNS, rows, call.params);
}
