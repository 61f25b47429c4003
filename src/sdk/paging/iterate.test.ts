import { expect, test } from "vitest";
import { parseTarget } from "../../schema/target/target.js";
import { defineIndex, field } from "../index.js";
import { planIteration } from "./iterate.js";

test.each([
  ["_first", ["rank", "_doc"]],
  ["_last", ["rank"]],
] as const)("a scroll beside nested objects, with missing values %s, sorts by %j", (missing, keys) => {
  const orders = defineIndex("orders", {
    fields: { rank: field.integer(), lines: field.nested({ sku: field.keyword() }) },
    sort: [{ field: "rank", missing }],
  });
  const state = orders.search().sort("rank", "asc", { missing })["~state"];
  const { snapshot, search } = planIteration(state, parseTarget("opensearch@3.2"), state.layout.parsed.sort);
  expect([snapshot, search.sort.map(({ name }) => name)]).toEqual(["scroll", keys]);
});
