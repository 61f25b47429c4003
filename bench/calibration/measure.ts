// Measures scenarios on a running server, and prints a line for measurements/ for each index sort.
//
//   npm run -s calibrate:measure -- URL SCENARIO… [--docs N] [--busy] [--sort FIELD:ORDER,…]…
import { parseArgs } from "node:util";
import { rewriteSafely } from "../../src/advisor/advice/rewrite/rewrite-safely.js";
import { parseDefinition, withIndexSort } from "../../src/schema/definition/parse-definition.js";
import { resolveDefinition } from "../../src/schema/resolve/resolve-definition.js";
import type { Measurement, Timing } from "./measurement.js";
import { definitionOf, documentsOf, type Scenario, searchesOf, sortOf, UNSORTED } from "./scenarios/scenario.js";
import { scenarioNamed } from "./scenarios/scenarios.js";
import { Server } from "./server.js";

/** The early passes warm the JVM and the query cache, and lose to the later ones. */
const PASSES = 5;

/** A workload on one index, with each request's fastest time so far. */
interface Run {
  readonly index: string;
  readonly requests: readonly { readonly name: string; readonly body: string; fastest: number }[];
}

async function measure(server: Server, scenario: Scenario, sorts: string[], docs: number): Promise<Measurement[]> {
  const target = await server.target();
  const searches = searchesOf(scenario);
  const unsorted = parseDefinition(scenario.name, definitionOf(scenario));
  const indexName = (position: number) => `sortwise-calibration-${process.pid}-${scenario.name}-${position}`;
  try {
    const loaded = [];
    for (const [position, sort] of sorts.entries()) {
      const index = indexName(position);
      const resolved = resolveDefinition(withIndexSort(unsorted, sortOf(sort)), target);
      const load = await server.load(index, resolved.definition.body, documentsOf(scenario, docs));
      const asSent = searches.map(({ name, body }) => ({ name, body: JSON.stringify(body), fastest: Infinity }));
      const rewritten = searches.map(({ body }, at) => {
        const rewrite = rewriteSafely(body, resolved);
        return rewrite === body ? asSent[at]! : { ...asSent[at]!, body: JSON.stringify(rewrite) };
      });
      const changed = rewritten.filter((request) => !asSent.includes(request));
      loaded.push({ sort, load, asSent, rewritten, changed, index });
    }
    const runs = loaded.map(({ index, asSent, changed }) => ({ index, requests: [...asSent, ...changed] }));
    await timeInTurns(server, runs);
    return loaded.map(({ sort, load, asSent, rewritten, changed }) => ({
      scenario: scenario.name,
      sort,
      docs,
      ...load,
      asSent: timingOf(asSent),
      ...(changed.length > 0 && { rewritten: timingOf(rewritten) }),
    }));
  } finally {
    await server.call("DELETE", `/${sorts.map((_, position) => indexName(position)).join()}?ignore_unavailable=true`);
  }
}

/** The indices take turns, so that a busy moment or a cold JVM does not count against one of them. */
async function timeInTurns(server: Server, runs: readonly Run[]): Promise<void> {
  for (let pass = 0; pass < PASSES; pass++) {
    for (const { index, requests } of runs) {
      for (const request of requests) {
        request.fastest = Math.min(request.fastest, await server.time(index, request.body));
      }
    }
  }
}

function timingOf(requests: Run["requests"]): Timing {
  const mean = (some: Run["requests"]) =>
    Number((some.reduce((sum, { fastest }) => sum + fastest, 0) / some.length).toPrecision(3));
  const names = [...new Set(requests.map(({ name }) => name))].sort();
  const byName = names.map((name) => [name, mean(requests.filter((request) => request.name === name))] as const);
  return { all: mean(requests), ...Object.fromEntries(byName) };
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    busy: { type: "boolean" },
    docs: { type: "string", default: "1000000" },
    sort: { type: "string", multiple: true },
  },
});
const [url, ...names] = positionals;
if (url === undefined || names.length === 0) throw new Error("Give a server's URL and the scenarios to measure.");

using server = new Server(url);
for (const scenario of names.map(scenarioNamed)) {
  const sorts = [UNSORTED, ...(values.sort ?? scenario.sorts)];
  for (const row of await measure(server, scenario, sorts, Number(values.docs)))
    console.log(JSON.stringify({ ...row, busy: values.busy }));
}
