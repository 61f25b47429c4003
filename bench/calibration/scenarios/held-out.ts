// Applications in which several mechanisms meet. The fit never sees them.
import { arrival, between, defineScenario, filter, type Scenario, term } from "./scenario.js";

export const mixed: Scenario = defineScenario({
  name: "mixed",
  about: "An order desk, where the most frequent search is cheap and a rare one is dear.",
  heldOut: true,
  fields: { customer: "keyword", status: "keyword", total: "long", placed_at: "date" },
  document: (r, progress) => ({
    customer: `c${r.int(50_000)}`,
    status: `s${r.skewed(5)}`,
    total: r.int(500_000),
    placed_at: arrival(r, progress),
  }),
  searches: {
    customer: [
      14,
      (r) => ({ size: 10, query: filter(term("customer", `c${r.int(50_000)}`)), sort: [{ total: "desc" }] }),
    ],
    largest: [3, () => ({ size: 10, sort: [{ total: "desc" }] })],
    backlog: [
      3,
      (r) => ({ size: 30, query: filter(term("status", `s${r.skewed(5)}`)), sort: [{ placed_at: "desc" }] }),
    ],
  },
  sorts: ["placed_at:desc", "customer:asc,total:desc", "status:asc,placed_at:desc"],
});

export const listings: Scenario = defineScenario({
  name: "listings",
  about: "Homes in a city and a price band, cheapest first, with an exact total.",
  heldOut: true,
  fields: { city: "keyword", kind: "keyword", price: "integer", name: "keyword" },
  document: (r) => ({
    city: `c${r.skewed(50)}`,
    kind: `k${r.int(4)}`,
    price: r.int(1_000_000),
    name: `n${r.int(300_000)}`,
  }),
  searches: {
    band: [
      6,
      (r) => ({
        size: 24,
        track_total_hits: true,
        query: filter(
          term("city", `c${r.skewed(50)}`),
          term("kind", `k${r.int(4)}`),
          between("price", r.int(300_000), 500_000 + r.int(400_000)),
        ),
        sort: [{ price: "asc" }],
      }),
    ],
    cheapest: [3, (r) => ({ size: 24, query: filter(term("city", `c${r.skewed(50)}`)), sort: [{ price: "asc" }] })],
    alphabet: [1, () => ({ size: 24, sort: [{ name: "asc" }] })],
  },
  sorts: ["price:asc", "city:asc,kind:asc,price:asc"],
});
