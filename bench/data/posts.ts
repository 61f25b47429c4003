import { join } from "node:path";
import { type Dataset, DEEP_OFFSETS, type Queries, type Query, variants, type Workload } from "./dataset.js";
import { writeLines } from "./ndjson.js";
import { Random } from "./random.js";

const YEAR_START = Date.UTC(2024, 0, 1);
const YEAR_MS = 365 * 24 * 3600 * 1000;
const AUTHORS = 50_000;
const MOST_LIKES = 10_000;
const TITLE_WORDS = 8;
const VOCABULARY = 5000;
const LETTERS = "abcdefghijklmnopqrstuvwxyz".split("");

const numbered = (prefix: string, count: number) => Array.from({ length: count }, (_, n) => `${prefix}${n}`);
const CATEGORIES = numbered("category", 20);
const REGIONS = numbered("region", 8);

const FIELDS: Dataset["fields"] = {
  id: "keyword",
  publish_time: "date",
  category: "keyword",
  region: "keyword",
  status: "keyword",
  author: "keyword",
  likes: "integer",
  title: "text",
};

/** Writes generated posts into a folder. Their times are unique, and arrive in no order. */
export function generatePosts(size: number, folder: string): Workload {
  const random = new Random(42);
  const words = inventWords(random);
  const file = join(folder, `posts-${size}.ndjson`);
  writeLines(file, postLines(size, words, random));
  return {
    dataset: { name: "posts", file, size, fields: FIELDS, order: ["publish_time"] },
    queries: drawQueries(words, random),
  };
}

function inventWords(random: Random): string[] {
  const words = new Set<string>();
  while (words.size < VOCABULARY) words.add(Array.from({ length: 6 }, () => random.pick(LETTERS)).join(""));
  return [...words];
}

function* postLines(size: number, words: readonly string[], random: Random): Generator<string> {
  const step = Math.floor(YEAR_MS / size);
  const times = random.shuffle(Array.from({ length: size }, (_, n) => YEAR_START + n * step + random.between(0, step)));
  const category = random.zipf(CATEGORIES);
  const word = random.zipf(words);
  for (const [n, time] of times.entries()) {
    const status = statusOf(random.next());
    yield JSON.stringify({
      id: `d${String(n).padStart(7, "0")}`,
      publish_time: time,
      category: category(),
      region: random.pick(REGIONS),
      status,
      author: `author${random.between(0, AUTHORS)}`,
      likes: Math.floor(MOST_LIKES ** random.next()) - 1,
      title: Array.from({ length: TITLE_WORDS }, word).join(" "),
    });
  }
}

function statusOf(drawn: number): string {
  if (drawn < 0.8) return "published";
  return drawn < 0.95 ? "draft" : "archived";
}

function drawQueries(words: readonly string[], random: Random): Queries {
  const fourFilters = (): Query => ({
    equal: { category: random.pick(CATEGORIES), region: random.pick(REGIONS), status: "published" },
    atLeast: { field: "likes", value: random.between(50, 150) },
  });
  return new Map([
    ["newest", [{}]],
    ["category", variants(() => ({ equal: { category: random.pick(CATEGORIES) } }))],
    ["filters", variants(fourFilters)],
    ["after", variants(() => ({ after: [YEAR_START + random.between(0.4 * YEAR_MS, 0.6 * YEAR_MS)] }))],
    ["text", variants(() => ({ text: { field: "title", word: words[random.between(10, 200)]! } }))],
    ["offset", DEEP_OFFSETS],
    ["counts", [{ countBy: "category" }]],
    ["total", variants(() => ({ ...fourFilters(), total: true }))],
  ]);
}
