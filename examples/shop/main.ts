import { open } from "sortwise";
import { sampleShops, shops } from "./shops.js";

const UTRECHT_STATION = { lat: 52.0894, lon: 5.11 };

await using db = await open();
const index = await db.index(shops);
await index.bulk(sampleShops());

const nearby = index.search().filter((q) => q.geoDistance("location", UTRECHT_STATION, "25km"));

const affordable = nearby
  .filter((q) =>
    q.nested("offers", (q) => [q.term("offers.product", "bicycle"), q.range("offers.price", { lte: 450 })]),
  )
  .sortByDistance("location", UTRECHT_STATION, "asc", { unit: "km" })
  .select("town")
  .size(3);

console.log("A bicycle for €450 at most, nearest first:");
let cursor: string | undefined;
do {
  // A web application would put `next` in the link to the next page, and read it back from the URL.
  const { hits, next } = await affordable.page(cursor);
  console.log(" ", hits.map(({ source, sort }) => `${source.town} (${Number(sort[0]).toFixed(1)} km)`).join(", "));
  cursor = next;
} while (cursor);

const { hits } = await nearby
  .sort("offers.price", "asc", { nested: { path: "offers", filter: (q) => q.term("offers.product", "helmet") } })
  .size(3)
  .run();
console.log("The cheapest helmets:");
for (const { source, sort } of hits) console.log(`  €${Number(sort[0])} in ${source.town}`);
