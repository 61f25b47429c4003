import { beforeAll, expect, test } from "vitest";
import { completions } from "./compile.js";

const PRELUDE = `import { defineIndex, field } from "sortwise";
const fields = { id: field.keyword(), topic: field.keyword(), author: field.object({ name: field.keyword() }) };
const search = defineIndex("posts", { fields }).search();`;

const PLACES = [
  'search.sort("‸")',
  'search.filter((q) => q.term("‸", "a"))',
  'search.query((q) => q.multiMatch(["id", "‸"], "a"))',
  'search.aggregate((a) => ({ x: a.terms("‸") }))',
  'search.collapse("‸")',
  'search.select("‸")',
  'search.select("to‸")',
  'search.select("id", "‸")',
  'search.select("id", "to‸")',
  'defineIndex("a", { fields, id: "‸" })',
  'defineIndex("a", { fields, sort: [{ field: "‸" }] })',
  'defineIndex("a", { fields, sort: [{ field: "id" }, { field: "‸" }] })',
];

let suggested: string[][];
beforeAll(() => {
  suggested = completions([PRELUDE, ...PLACES].join(";\n"));
});

test.each(PLACES.map((code, position) => ({ code, position })))(
  "an editor suggests fields in $code",
  ({ position }) => {
    expect(suggested[position]).toContain("topic");
  },
);
