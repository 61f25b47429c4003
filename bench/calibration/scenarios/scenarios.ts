import { articles, feed, inbox, leaderboard, matchmaking } from "./basic.js";
import { catalogue, directory, listings, mixed, tickets } from "./held-out.js";
import { aggregations, audit, paging, ranges, sparse, ties, timeline } from "./mechanisms.js";
import type { Scenario } from "./scenario.js";

const SCENARIOS: readonly Scenario[] = [
  ...[feed, leaderboard, matchmaking, inbox, articles],
  ...[ties, sparse, aggregations, ranges, paging, timeline, audit],
  ...[mixed, listings, catalogue, directory, tickets],
];

export function scenarioNamed(name: string): Scenario {
  const scenario = SCENARIOS.find((known) => known.name === name);
  if (scenario) return scenario;
  throw new Error(`Unknown scenario ${name}. Choose from: ${SCENARIOS.map((known) => known.name).join(", ")}.`);
}
