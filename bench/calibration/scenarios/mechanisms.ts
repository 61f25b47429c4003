// Each takes one mechanism apart, with searches that differ in one thing at a time.
import type { Random } from "./random.js";
import { arrival, between, DAY, day, defineScenario, filter, type Scenario, term } from "./scenario.js";

const bestRated = [{ stars: "desc" }, { reviews: "desc" }];
const category = (r: Random) => term("category", `c${r.skewed(40)}`);

export const ties: Scenario = defineScenario({
  name: "ties",
  about: "Sorts whose first key has two, five or forty values, so that the second key decides.",
  fields: { category: "keyword", stars: "integer", reviews: "long", featured: "boolean" },
  document: (r) => ({
    category: `c${r.skewed(40)}`,
    stars: 1 + r.int(5),
    reviews: r.int(1_000_000),
    featured: r.int(10) === 0,
  }),
  searches: {
    twoKeys: [3, () => ({ size: 20, sort: bestRated })],
    filtered: [3, (r) => ({ size: 20, query: filter(category(r)), sort: bestRated })],
    oneKey: [1, () => ({ size: 20, sort: [{ stars: "desc" }] })],
    flagFirst: [1, () => ({ size: 20, sort: [{ featured: "desc" }, { reviews: "desc" }] })],
    keywordFirst: [1, () => ({ size: 20, sort: [{ category: "desc" }, { reviews: "desc" }] })],
    secondKey: [1, (r) => ({ size: 20, query: filter(category(r)), sort: [{ reviews: "desc" }] })],
  },
  sorts: ["stars:desc,reviews:desc", "stars:desc", "category:asc,stars:desc,reviews:desc"],
});

const queue = (r: Random) => term("queue", `q${r.int(8)}`);
const undatedFirst = [{ due_at: { order: "asc", missing: "_first" } }];

export const sparse: Scenario = defineScenario({
  name: "sparse",
  about: "Sorts on fields that one document in five has, with the others first or last.",
  fields: { queue: "keyword", due_at: "date", closed_at: "date" },
  document: (r, progress) => ({
    queue: `q${r.int(8)}`,
    ...(r.int(5) === 0 && { due_at: day(r.float() * 365) }),
    ...(r.int(5) === 0 && { closed_at: arrival(r, progress) }),
  }),
  searches: {
    missingFirst: [2, () => ({ size: 20, sort: undatedFirst })],
    missingFirstFiltered: [2, (r) => ({ size: 20, query: filter(queue(r)), sort: undatedFirst })],
    missingLast: [2, () => ({ size: 20, sort: [{ due_at: "asc" }] })],
    lastClosed: [2, () => ({ size: 20, sort: [{ closed_at: "desc" }] })],
    exists: [
      2,
      (r) => ({ size: 20, query: filter(queue(r), { exists: { field: "closed_at" } }), sort: [{ closed_at: "desc" }] }),
    ],
  },
  sorts: ["due_at:asc:_first", "closed_at:desc"],
});

const shop = (r: Random) => term("shop", `s${r.skewed(100)}`);
const byChannel = { channels: { terms: { field: "channel" } } };
const newestSale = [{ sold_at: "desc" }];

export const aggregations: Scenario = defineScenario({
  name: "aggregations",
  about: "A shop's dashboard: counts and buckets over every match, with and without hits.",
  fields: { shop: "keyword", channel: "keyword", amount: "long", sold_at: "date" },
  document: (r, progress) => ({
    shop: `s${r.skewed(100)}`,
    channel: `c${r.int(6)}`,
    amount: r.int(100_000),
    sold_at: arrival(r, progress),
  }),
  searches: {
    buckets: [2, (r) => ({ size: 0, query: filter(shop(r)), aggs: byChannel })],
    histogram: [
      2,
      (r) => ({
        size: 0,
        query: filter(shop(r)),
        aggs: {
          weeks: {
            date_histogram: { field: "sold_at", fixed_interval: "30d" },
            aggs: { revenue: { sum: { field: "amount" } } },
          },
        },
      }),
    ],
    hitsAndBuckets: [2, (r) => ({ size: 10, query: filter(shop(r)), sort: newestSale, aggs: byChannel })],
    count: [2, (r) => ({ size: 0, track_total_hits: true, query: filter(shop(r), term("channel", `c${r.int(6)}`)) })],
    exactTotal: [
      2,
      (r) => ({
        size: 10,
        track_total_hits: true,
        query: filter(shop(r), term("channel", `c${r.int(6)}`)),
        sort: newestSale,
      }),
    ],
    wholeIndex: [0.5, () => ({ size: 0, aggs: byChannel })],
  },
  sorts: ["sold_at:desc", "shop:asc,channel:asc,sold_at:desc"],
});

const service = (r: Random) => term("service", `s${r.skewed(30)}`);
const newestLine = [{ logged_at: "desc" }];

function days(r: Random, count: number) {
  const start = day(r.float() * (365 - count));
  return between("logged_at", start, start + count * DAY);
}

function slowness(r: Random) {
  const least = r.int(80_000);
  return between("micros", least, least + 20_000);
}

export const ranges: Scenario = defineScenario({
  name: "ranges",
  about: "Windows of time, which follow arrival order, and windows of a number that does not.",
  fields: { service: "keyword", micros: "long", logged_at: "date" },
  document: (r, progress) => ({ service: `s${r.skewed(30)}`, micros: r.int(100_000), logged_at: arrival(r, progress) }),
  searches: {
    quarter: [2, (r) => ({ size: 50, query: filter(days(r, 90)), sort: newestLine })],
    week: [2, (r) => ({ size: 50, query: filter(days(r, 7), service(r)), sort: newestLine })],
    counted: [2, (r) => ({ size: 10, track_total_hits: true, query: filter(slowness(r), service(r)) })],
    slowest: [2, (r) => ({ size: 10, query: filter(slowness(r)), sort: [{ micros: "desc" }] })],
    slowNewest: [1, (r) => ({ size: 10, query: filter(slowness(r)), sort: newestLine })],
    slowestOfMonth: [1, (r) => ({ size: 10, query: filter(days(r, 30)), sort: [{ micros: "desc" }] })],
  },
  sorts: ["logged_at:desc", "micros:desc", "service:asc,logged_at:desc"],
});

const newestEvent = [{ at: "desc" }, { serial: "asc" }];

export const paging: Scenario = defineScenario({
  name: "paging",
  about: "Cursors near the start and far from it, deep offsets, and sorts that can skip nothing.",
  fields: { at: "date", serial: "long", stream: "keyword" },
  document: (r, progress) => ({ at: arrival(r, progress), serial: r.int(2 ** 30), stream: `s${r.int(20)}` }),
  searches: {
    firstPage: [1, () => ({ size: 20, sort: newestEvent })],
    nearCursor: [1, (r) => ({ size: 20, sort: newestEvent, search_after: [day(364 - r.float() * 3), 0] })],
    farCursor: [1, (r) => ({ size: 20, sort: newestEvent, search_after: [day(r.float() * 200), 0] })],
    oldestFirst: [1, () => ({ size: 20, sort: [{ at: "asc" }] })],
    randomCursor: [1, (r) => ({ size: 20, sort: [{ serial: "asc" }], search_after: [r.int(2 ** 30)] })],
    offset: [1, () => ({ from: 2000, size: 20, sort: [{ serial: "asc" }] })],
    largePage: [1, (r) => ({ size: 500, query: filter(term("stream", `s${r.int(20)}`)), sort: newestEvent })],
    unsorted: [1, (r) => ({ size: 10, query: filter(term("stream", `s${r.int(20)}`)) })],
  },
  sorts: ["at:desc,serial:asc", "serial:asc"],
});

const latest = [{ "@timestamp": "desc" }];
const host = (r: Random) => term("host", `h${r.skewed(20)}`);

export const timeline: Scenario = defineScenario({
  name: "timeline",
  about:
    "Newest first by a field named @timestamp, which servers treat apart, and by one that follows arrival loosely.",
  fields: { host: "keyword", "@timestamp": "date", seen_at: "date" },
  document: (r, progress) => ({
    host: `h${r.skewed(20)}`,
    "@timestamp": arrival(r, progress),
    seen_at: arrival(r, progress) + r.int(20 * DAY),
  }),
  searches: {
    latest: [2, () => ({ size: 20, sort: latest })],
    exactTotal: [1, () => ({ size: 20, track_total_hits: true, sort: latest })],
    host: [3, (r) => ({ size: 20, query: filter(host(r)), sort: latest })],
    oldest: [1, (r) => ({ size: 20, query: filter(host(r)), sort: [{ "@timestamp": "asc" }] })],
    looseOrder: [2, (r) => ({ size: 20, query: filter(host(r)), sort: [{ seen_at: "desc" }] })],
    looseOrderAll: [1, () => ({ size: 20, sort: [{ seen_at: "desc" }] })],
  },
  sorts: ["@timestamp:desc"],
});

const newestEntry = [{ at: "desc" }, { id: "asc" }];
const action = (r: Random) => `a${r.skewed(40)}`;

export const audit: Scenario = defineScenario({
  name: "audit",
  about: "An audit trail with lists of values, exclusions, windows of time and a unique tiebreaker.",
  fields: { id: "keyword", actor: "keyword", action: "keyword", at: "date" },
  document: (r, progress) => ({
    id: `e${r.int(2 ** 30)}`,
    actor: `u${r.skewed(20_000)}`,
    action: action(r),
    at: arrival(r, progress),
  }),
  searches: {
    someActions: [
      4,
      (r) => ({ size: 50, query: filter({ terms: { action: [action(r), action(r), action(r)] } }), sort: newestEntry }),
    ],
    butNoise: [
      3,
      (r) => {
        const start = day(r.int(300));
        const query = { bool: { filter: between("at", start, start + 60 * DAY), must_not: term("action", "a0") } };
        return { size: 50, query, sort: newestEntry };
      },
    ],
    actor: [3, (r) => ({ size: 50, query: filter(term("actor", `u${r.skewed(20_000)}`)), sort: newestEntry })],
  },
  sorts: ["at:desc,id:asc", "at:desc", "actor:asc,at:desc,id:asc"],
});
