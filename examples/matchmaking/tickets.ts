import { defineIndex, field, type InputOf } from "sortwise";

const REGIONS = ["eu", "us", "asia"] as const;
const MODES = ["duel", "squad"] as const;

/** A player who is waiting for a match. */
export const tickets = defineIndex("tickets", {
  fields: {
    player: field.keyword(),
    region: field.keyword({ values: REGIONS }),
    mode: field.keyword({ values: MODES }),
    rating: field.short(),
    voiceChat: field.boolean(),
    queuedAt: field.date(),
  },
  id: "player",
  // Every search pins the region and the mode, so they come first: each queue is then one run, longest wait first.
  sort: [{ field: "region" }, { field: "mode" }, { field: "queuedAt" }, { field: "player" }],
});

export type Ticket = InputOf<typeof tickets>;

/** A made-up queue, with a new player each second. */
export function* sampleTickets(): Generator<Ticket> {
  let player = 0;
  for (let round = 0; round < 500; round++) {
    for (const region of REGIONS) {
      for (const mode of MODES) {
        player++;
        const queuedAt = new Date(Date.UTC(2026, 0, 1, 20, 0, player));
        const rating = 1000 + ((player * 613) % 1001);
        yield { player: `player-${player}`, region, mode, rating, voiceChat: player % 5 === 0, queuedAt };
      }
    }
  }
}
