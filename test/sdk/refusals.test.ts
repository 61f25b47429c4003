import { beforeAll, expect, test } from "vitest";
import { compile } from "./compile.js";

const PRELUDE = `import { defineIndex, field } from "sortwise";
const fields = {
  title: field.text({ fields: { raw: field.keyword() } }), body: field.text(), topic: field.keyword(), likes: field.integer(),
  note: field.keyword({ doc_values: false }), half: field.halfFloat(), place: field.geoPoint(), subject: field.alias("topic"),
  tags: field.keyword().array(), author: field.object({ name: field.keyword() }), reviews: field.nested({ stars: field.byte() }),
};
const search = defineIndex("posts", { fields }).search();`.split("\n");

const REFUSALS = Object.entries({
  'search.sort("title")': '"title" is a text field; sort by "title.raw"',
  'search.sort("body")': '"body" is a text field; sort by a keyword multi-field, which you need to add',
  'search.sort("reviews.stars")':
    '"reviews.stars" needs its nested path; add the option { nested: { path: "reviews" } }',
  'search.sort("topik")': '"topik" is not a field of this index',
  'search.sort("note")': '"note" has no doc values; remove doc_values: false to sort by it',
  'search.sort("author")': '"author" is an object field; name one of the fields inside it',
  'search.sort("place")': '"place" is a geo_point field; use sortByDistance("place", origin)',
  'search.sort("tags", "asc", { mode: "median" })':
    '"tags" is not a number, so it has no avg, sum or median; use min or max',
  'search.sortByDistance("likes", [0, 0])': '"likes" is a number field; a distance sort needs a geo_point field',
  'search.filter((q) => q.term("title", "a"))': '"title" is a text field; use q.match, or compare with "title.raw"',
  'search.filter((q) => q.term("reviews.stars", 5))':
    '"reviews.stars" needs its nested path; put it inside q.nested("reviews", ...)',
  'search.filter((q) => q.nested("reviews", (q) => q.term("topic", "a")))':
    '"topic" is not in the nested object "reviews"; move it out of q.nested',
  'search.aggregate((a) => ({ x: a.terms("title") }))': '"title" is a text field; aggregate on "title.raw"',
  'search.aggregate((a) => ({ x: a.avg("topic") }))':
    '"topic" is a keyword field; this aggregation needs a number or a date',
  'search.aggregate((a) => ({ x: a.sum("reviews.stars") }))': 'put it inside a.nested("reviews", ...)',
  'search.select("topic", "title.raw")': '"title.raw" is not stored in documents',
  'search.collapse("tags")': '"tags" is a list; collapse on a field with one value',
  'defineIndex("a", { fields, sort: [{ field: "topic" }, { field: "title" }] })':
    '"title" is a text field; sort the index by "title.raw"',
  'defineIndex("a", { fields, sort: [{ field: "half" }] })': '"half" is a half_float or a scaled_float',
  'defineIndex("a", { fields, sort: [{ field: "subject" }] })': '"subject" is an alias; sort the index by "topic"',
  'defineIndex("a", { fields, sort: [{ field: "reviews.stars" }] })': '"reviews.stars" is in a nested object',
  'defineIndex("a", { fields, id: "tags" })': '"tags" cannot be the id',
});

let diagnostics: { line: number; message: string }[];
beforeAll(() => {
  diagnostics = compile([[...PRELUDE, ...REFUSALS.map(([code]) => `${code};`)].join("\n")])[0]!;
});

test.each(REFUSALS.map(([code, sentence], position) => ({ code, sentence, position })))(
  "$code",
  ({ sentence, position }) => {
    const messages = diagnostics.filter(({ line }) => line === PRELUDE.length + position).map(({ message }) => message);
    expect(messages).toEqual([expect.stringContaining(sentence)]);
  },
);
