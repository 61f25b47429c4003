/** A user's program, which touches each entry point that needs no optional peer. */
export const PROGRAM = `
import { defineIndex, field, open } from "sortwise";
import { lint } from "sortwise/advisor";
import { serve } from "sortwise/engine";
import { parseTarget } from "sortwise/schema";

export const posts = defineIndex("posts", {
  fields: { id: field.keyword(), title: field.text(), likes: field.integer() },
  id: "id",
  sort: [{ field: "likes", order: "desc" }, { field: "id" }],
});

export const summary = posts.search().select("id").aggregate((a) => ({
  ids: a.terms("id", {}, (a) => ({ likes: a.stats("likes"), most: a.max("likes") })),
}));

const db = await open("./data");
const index = await db.index(posts);
await index.bulk([{ id: "a", title: "Quiet", likes: 1 }, { id: "b", title: "Loud", likes: 9 }]);
const { hits } = await index.search().sort("likes", "desc").run();
const titles: string[] = hits.map((hit) => hit.source.title);
await db.close();

// @ts-expect-error a text field cannot be sorted
posts.search().sort("title");

const server = await serve({ path: "./data" });
const { count } = (await (await fetch(server.url + "/posts/_count")).json()) as { count: number };
await server.close();

const searches = [{ index: "posts", body: { sort: ["title"] } }];
const { findings } = await lint([{ index: "posts", definition: posts.body }, { searches }]);

const rules = findings.map(({ rule }) => rule);
console.log(JSON.stringify({ titles, count, rules, target: parseTarget("opensearch@3.6").name }));
`;
