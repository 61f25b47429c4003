// One plain case for each way in which an index sort pays, and one in which it does not.
import { arrival, defineScenario, filter, type Scenario, term } from "./scenario.js";

export const feed: Scenario = defineScenario({
  name: "feed",
  about: "Newest first with an exact total, over posts that arrive in time order.",
  fields: { author: "keyword", topic: "keyword", published_at: "date", likes: "integer" },
  document: (r, progress) => ({
    author: `u${r.int(200_000)}`,
    topic: `t${r.skewed(200)}`,
    published_at: arrival(r, progress),
    likes: r.skewed(50_000),
  }),
  searches: {
    newest: [8, () => ({ size: 10, track_total_hits: true, sort: [{ published_at: "desc" }] })],
    topic: [
      2,
      (r) => ({
        size: 10,
        track_total_hits: true,
        query: term("topic", `t${r.skewed(200)}`),
        sort: [{ published_at: "desc" }],
      }),
    ],
  },
  sorts: ["published_at:desc", "published_at:asc", "topic:asc,published_at:desc"],
});

export const leaderboard: Scenario = defineScenario({
  name: "leaderboard",
  about: "Top scores with no total, over scores in random order.",
  fields: { player: "keyword", game: "keyword", points: "long" },
  document: (r) => ({ player: `p${r.int(500_000)}`, game: `g${r.skewed(12)}`, points: r.int(10_000_000) }),
  searches: {
    podium: [5, () => ({ size: 3, track_total_hits: false, sort: [{ points: "desc" }] })],
    game: [
      5,
      (r) => ({
        size: 50,
        track_total_hits: false,
        query: term("game", `g${r.skewed(12)}`),
        sort: [{ points: "desc" }],
      }),
    ],
  },
  sorts: ["points:desc", "game:asc,points:desc"],
});

export const matchmaking: Scenario = defineScenario({
  name: "matchmaking",
  about: "Four low-cardinality filters at once, counted exactly, with no sort.",
  fields: { player: "keyword", region: "keyword", game: "keyword", skill: "keyword", map: "keyword" },
  document: (r) => ({
    player: `p${r.int(5_000_000)}`,
    region: `r${r.int(4)}`,
    game: `g${r.int(6)}`,
    skill: `s${r.int(8)}`,
    map: `m${r.int(12)}`,
  }),
  searches: {
    opponents: [
      1,
      (r) => ({
        size: 10,
        track_total_hits: true,
        query: filter(
          term("region", `r${r.int(4)}`),
          term("game", `g${r.int(6)}`),
          term("skill", `s${r.int(8)}`),
          term("map", `m${r.int(12)}`),
        ),
      }),
    ],
  },
  sorts: ["region:asc,game:asc,skill:asc,map:asc", "region:asc", "map:asc,skill:asc", "player:asc"],
});

export const inbox: Scenario = defineScenario({
  name: "inbox",
  about: "One tenant's newest events, where a few tenants hold most of the data.",
  fields: { tenant: "keyword", kind: "keyword", created_at: "date" },
  document: (r, progress) => ({
    tenant: `c${r.skewed(300)}`,
    kind: `k${r.skewed(10)}`,
    created_at: arrival(r, progress),
  }),
  searches: {
    tenant: [
      7,
      (r) => ({ size: 25, query: filter(term("tenant", `c${r.skewed(300)}`)), sort: [{ created_at: "desc" }] }),
    ],
    kind: [
      3,
      (r) => ({
        size: 25,
        query: filter(term("tenant", `c${r.skewed(300)}`), term("kind", `k${r.skewed(10)}`)),
        sort: [{ created_at: "desc" }],
      }),
    ],
  },
  sorts: ["created_at:desc", "tenant:asc,created_at:desc", "tenant:asc"],
});

export const articles: Scenario = defineScenario({
  name: "articles",
  about: "Full-text search by relevance. One request in twenty sorts by date.",
  fields: { title: "text", section: "keyword", written_at: "date" },
  document: (r, progress) => ({ title: r.words(6), section: `s${r.int(20)}`, written_at: arrival(r, progress) }),
  searches: {
    relevant: [19, (r) => ({ size: 10, query: { match: { title: r.words(2) } } })],
    newest: [
      1,
      (r) => ({ size: 10, query: { match: { title: `w${500 + r.int(4000)}` } }, sort: [{ written_at: "desc" }] }),
    ],
  },
  sorts: ["written_at:desc", "section:asc"],
});
