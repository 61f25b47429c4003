import { type Database, defineIndex, field } from "sortwise";

const notes = defineIndex("example-notes", {
  fields: { id: field.keyword(), text: field.text(), tags: field.keyword().array(), writtenAt: field.date() },
  id: "id",
  sort: [{ field: "writtenAt", order: "desc" }, { field: "id" }],
});

/** The whole application. It takes a `Database`, and cannot tell which kind it has. */
export async function runNotebook(db: Database): Promise<void> {
  const index = await db.index(notes);
  await index.bulk([
    { id: "n1", text: "Order flour and yeast", tags: ["bakery", "todo"], writtenAt: "2026-03-01" },
    { id: "n2", text: "Rye flour needs more water", tags: ["bakery"], writtenAt: "2026-03-04" },
    { id: "n3", text: "Call the plumber about the water", tags: ["todo"], writtenAt: "2026-03-02" },
  ]);
  await index.update("n1", { tags: ["bakery", "done"] });

  const { hits, aggregations } = await index
    .search()
    .filter((q) => q.match("text", "flour"))
    .sort("writtenAt", "desc")
    .aggregate((a) => ({ tags: a.terms("tags") }))
    .run();
  for (const { source } of hits) console.log(source.writtenAt, source.text);
  console.log(aggregations.tags.buckets.map(({ key, doc_count }) => `#${key} ${doc_count}`).join(", "));
}
