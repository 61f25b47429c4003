import { defineIndex, field, open } from "sortwise";

const scores = defineIndex("scores", {
  fields: { player: field.keyword(), points: field.integer(), reachedAt: field.date() },
  id: "player",
  // The board's own order: most points, then who got there first. The id comes last, so that pages follow it too.
  sort: [{ field: "points", order: "desc" }, { field: "reachedAt" }, { field: "player" }],
});

const PLAYERS = 5000;
const SEASON_START = Date.UTC(2026, 0, 1);
const MINUTE = 60_000;

await using db = await open();
const index = await db.index(scores);
await index.bulk(
  Array.from({ length: PLAYERS }, (_, n) => ({
    player: `player-${n}`,
    points: (n * 7919) % 2500,
    reachedAt: new Date(SEASON_START + n * MINUTE),
  })),
);

const board = index.search().sort("points", "desc").sort("reachedAt");

async function showTop(size: number): Promise<void> {
  const { hits } = await board.size(size).run();
  for (const [position, { source }] of hits.entries())
    console.log(`${position + 1}. ${source.player} ${source.points}`);
}

/** One more than the number of players who are ahead. */
async function rankOf(player: string): Promise<number | undefined> {
  const score = await index.get(player);
  if (!score) return undefined;
  const ahead = board.filter((q) =>
    q.bool({
      should: [
        q.range("points", { gt: score.points }),
        q.bool({ filter: [q.term("points", score.points), q.range("reachedAt", { lt: score.reachedAt })] }),
      ],
    }),
  );
  return (await ahead.count()) + 1;
}

await showTop(3);
console.log("player-42 is ranked", await rankOf("player-42"));

console.log("\nplayer-42 draws level with the leaders:");
await index.update("player-42", { points: 2499, reachedAt: new Date("2026-02-01") });
await showTop(3);
console.log("player-42 is ranked", await rankOf("player-42"));

console.log("\nOn Elasticsearch 8.19:");
console.log("Top of the board:", board.explain("elasticsearch@8.19").summary);
console.log("Bottom of the board:", index.search().sort("points", "asc").explain("elasticsearch@8.19").summary);
