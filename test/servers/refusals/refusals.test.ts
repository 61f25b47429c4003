// `resolve` has to accept and refuse exactly what real servers do.
import { describe, expect, onTestFinished, test } from "vitest";
import {
  type JsonObject,
  parseDefinition,
  parseRequest,
  type Problem,
  resolveDefinition,
  resolveRequest,
  stringifyJson,
} from "../../../src/schema/index.js";
import { type RealServer, type Reply, rootCause } from "../support/real-server.js";
import { servers } from "../support/servers.js";
import { catalogue, mappingsFor } from "./catalogue.js";
import { generateDefinitions } from "./generate-definitions.js";
import { type GeneratedRequest, generateRequests } from "./generate-requests.js";

const SEED = Number(process.env.SORTWISE_SEED ?? 1);
const INDEX = "sortwise-refusals";

class Tally {
  accepted = 0;
  refused = 0;
  readonly disagreements: string[] = [];

  add(input: unknown, reply: Reply, problems: readonly Problem[]): void {
    const refused = reply.status >= 400;
    this[refused ? "refused" : "accepted"]++;
    // A doubtful problem explains a refusal, but does not predict one.
    if (refused ? problems.length > 0 : problems.every(({ doubtful }) => doubtful)) return;
    const verdict = refused
      ? `server refuses: ${reply.status} ${stringifyJson(rootCause(reply.body))}`
      : `resolve refuses: ${problems[0]?.message}`;
    this.disagreements.push(`${stringifyJson(input)} => ${verdict}`);
  }
}

async function openPit(server: RealServer): Promise<string> {
  if (!server.target.can.pointInTime) return "none";
  const path = server.target.product === "opensearch" ? "_search/point_in_time" : "_pit";
  const reply = await server.ok<{ id?: string; pit_id?: string }>("POST", `/${INDEX}/${path}?keep_alive=10m`);
  return (reply.id ?? reply.pit_id)!;
}

async function search(server: RealServer, { body, params, pit }: GeneratedRequest): Promise<Reply> {
  const query = new URLSearchParams(
    Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
  const reply = await server.send("POST", `${pit ? "" : `/${INDEX}`}/_search?${query.toString()}`, body);
  if (reply.body._scroll_id) await server.send("DELETE", "/_search/scroll", { scroll_id: reply.body._scroll_id });
  return reply;
}

describe.each(servers)("$name", (server) => {
  test("resolve accepts and refuses the definitions that the server does", async () => {
    const tally = new Tally();
    for (const body of generateDefinitions(server, 100, SEED)) {
      const reply = await server.send("PUT", `/${INDEX}?wait_for_active_shards=0`, body);
      if (reply.status < 400) await server.deleteIndex(INDEX);
      const { problems } = resolveDefinition(parseDefinition(INDEX, body), server.target);
      tally.add([body.settings, Object.keys(body.mappings as JsonObject)], reply, problems);
    }
    console.log(`${server.name}: ${tally.accepted} definitions accepted, ${tally.refused} refused`);
    expect(tally.disagreements).toEqual([]);
    expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(25);
  });

  test("resolve accepts and refuses the searches that the server does", async () => {
    const { mapping, document, names } = catalogue(server, { nested: true });
    const definition = {
      settings: { number_of_shards: 1, number_of_replicas: 0 },
      mappings: mappingsFor(server, mapping),
    };
    await server.deleteIndex(INDEX);
    await server.ok("PUT", `/${INDEX}`, definition);
    onTestFinished(() => server.deleteIndex(INDEX));
    for (const id of [1, 2]) await server.ok("PUT", `/${INDEX}/_doc/${id}?refresh=true`, document);
    const index = resolveDefinition(parseDefinition(INDEX, definition), server.target);
    const id = await openPit(server);

    const tally = new Tally();
    for (const generated of generateRequests(names, 3000, SEED)) {
      const request = generated.pit ? { ...generated, body: { ...generated.body, pit: { id } } } : generated;
      const { problems } = resolveRequest(parseRequest(request.body, request.params), index);
      tally.add(generated, await search(server, request), problems);
    }
    console.log(`${server.name}: ${tally.accepted} searches accepted, ${tally.refused} refused`);
    expect(tally.disagreements).toEqual([]);
    expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(800);
  });
});
