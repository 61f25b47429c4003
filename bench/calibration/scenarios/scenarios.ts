import { articles, feed, inbox, leaderboard, matchmaking } from "./basic.js";
import { listings, mixed } from "./held-out.js";
import { aggregations, paging, ranges, sparse, ties, timeline } from "./mechanisms.js";
import type { Scenario } from "./scenario.js";

const SCENARIOS: readonly Scenario[] = [
  ...[feed, leaderboard, matchmaking, inbox, articles],
  ...[ties, sparse, aggregations, ranges, paging, timeline],
  ...[mixed, listings],
];

export function scenarioNamed(name: string): Scenario {
  const scenario = SCENARIOS.find((known) => known.name === name);
  if (scenario) return scenario;
  throw new Error(`Unknown scenario ${name}. Choose from: ${SCENARIOS.map((known) => known.name).join(", ")}.`);
}
