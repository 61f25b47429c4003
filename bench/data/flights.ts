// Flights of January to June 2001, from the US Bureau of Transportation Statistics, as vega-datasets ships them.
import { join } from "node:path";
import { loadPeer, peerFile } from "../peers/load-peer.js";
import { type Dataset, DEEP_OFFSETS, type Queries, type Query, variants, type Workload } from "./dataset.js";
import { writeLines } from "./ndjson.js";
import { Random } from "./random.js";

interface Flight {
  readonly date: Date;
  readonly delay: bigint;
  readonly distance: bigint;
  readonly origin: string;
  readonly destination: string;
}

interface Hyparquet {
  asyncBufferFromFile(path: string): Promise<unknown>;
  parquetReadObjects(options: { file: unknown; compressors: unknown }): Promise<Flight[]>;
}

const FIELDS: Dataset["fields"] = {
  id: "integer",
  date: "date",
  origin: "keyword",
  destination: "keyword",
  delay: "integer",
  distance: "integer",
};

/** Writes at most `limit` flights into a folder, shuffled, and numbered as they arrive. The number breaks ties. */
export async function shuffleFlights(limit: number, folder: string): Promise<Workload> {
  const random = new Random(42);
  const flights = random.shuffle(await readFlights()).slice(0, limit);
  const file = join(folder, "flights.ndjson");
  writeLines(file, flightLines(flights));
  return {
    dataset: { name: "flights", file, size: flights.length, fields: FIELDS, order: ["date", "id"] },
    queries: drawQueries(flights, random),
  };
}

async function readFlights(): Promise<Flight[]> {
  const parquet = (await loadPeer("hyparquet")) as Hyparquet;
  const { compressors } = (await loadPeer("hyparquet-compressors")) as { compressors: unknown };
  const file = await parquet.asyncBufferFromFile(peerFile("vega-datasets", "data/flights-3m.parquet"));
  return parquet.parquetReadObjects({ file, compressors });
}

function* flightLines(flights: readonly Flight[]): Generator<string> {
  for (const [id, { date, origin, destination, delay, distance }] of flights.entries()) {
    const numbers = { delay: Number(delay), distance: Number(distance) };
    yield JSON.stringify({ id, date: date.getTime(), origin, destination, ...numbers });
  }
}

/** Airports and routes are those of flights drawn at random, so the busy ones are asked for more often. */
function drawQueries(flights: readonly Flight[], random: Random): Queries {
  const delayedOnRoute = (): Query => {
    const { origin, destination } = random.pick(flights);
    return { equal: { origin, destination }, atLeast: { field: "delay", value: random.between(0, 30) } };
  };
  const [march, may] = [Date.UTC(2001, 2), Date.UTC(2001, 4)];
  return new Map([
    ["newest", [{}]],
    ["category", variants(() => ({ equal: { origin: random.pick(flights).origin } }))],
    ["filters", variants(delayedOnRoute)],
    ["after", variants(() => ({ after: [random.between(march, may), random.between(0, flights.length)] }))],
    ["offset", DEEP_OFFSETS],
    ["counts", [{ countBy: "origin" }]],
    ["total", variants(() => ({ ...delayedOnRoute(), total: true }))],
  ]);
}
