import { Agent, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import type { Document, Query } from "../data/dataset.js";
import type { Entrant } from "../measure/race.js";
import { type Checked, Stopwatch } from "../measure/stopwatch.js";

/** The path and body of the search for a query. */
export type WriteSearch = (query: Query) => { readonly path: string; readonly body: object };

/** Elasticsearch or `sortwise serve`, asked over one kept-alive connection. */
export class HttpServer implements Entrant {
  readonly #agent = new Agent({ keepAlive: true, maxSockets: 1 });
  #stopwatch = new Stopwatch([]);

  constructor(
    readonly name: string,
    private readonly url: string,
    private readonly writeSearch: WriteSearch,
  ) {}

  async send(method: string, path: string, body?: string): Promise<unknown> {
    const options = { method, agent: this.#agent, headers: { "content-type": "application/json" } };
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      request(new URL(path, this.url), options, resolve).on("error", reject).end(body),
    );
    const reply = await text(response);
    if (response.statusCode !== 200) throw new Error(`${this.name} refused ${method} ${path}: ${reply.slice(0, 500)}`);
    return JSON.parse(reply);
  }

  check(variants: readonly Query[]): Promise<Checked> {
    const calls = variants.map(this.writeSearch).map(({ path, body }) => async () => {
      const reply = (await this.send("POST", path, JSON.stringify(body))) as {
        hits: { hits: { _source: Document }[] };
      };
      return { documents: reply.hits.hits.map((hit) => hit._source) };
    });
    this.#stopwatch = new Stopwatch(calls);
    return this.#stopwatch.check();
  }

  sample(budgetMs: number): Promise<number[]> {
    return this.#stopwatch.sample(budgetMs);
  }
}
