import { monitorEventLoopDelay } from "node:perf_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { loadSdk } from "../contenders/built-package.js";
import type { Contender, Setup } from "../contenders/contender.js";
import { loadOrama } from "../contenders/orama.js";
import { loadSqlite } from "../contenders/sqlite.js";
import { openSortwise } from "../contenders/sortwise.js";
import type { Query } from "../data/dataset.js";
import { readDocuments } from "../data/ndjson.js";
import { type Checked, Stopwatch } from "./stopwatch.js";

export interface Ingest {
  readonly milliseconds: number;
  readonly longestStallMs: number;
}

const IDLE_WINDOW_MS = 100;
const IDLE_UTILISATION = 0.1;

/** What is measured inside a contender's own process. */
export class Session {
  #setup!: Setup;
  #contender!: Contender;
  #stopwatch = new Stopwatch([]);

  /** Returns the time that opening took, without that of loading the engine's code. */
  async open(setup: Setup): Promise<number> {
    const open = await loadEngine(setup);
    const start = performance.now();
    this.#setup = setup;
    this.#contender = await open(setup);
    return performance.now() - start;
  }

  /** From the first byte of the file until background work, such as merging, has ended. */
  async ingest(): Promise<Ingest> {
    const delay = monitorEventLoopDelay({ resolution: 5 });
    delay.enable();
    // The monitor measures between its ticks, so it needs one before the work starts.
    await sleep(20);
    const start = performance.now();
    await this.#contender.ingest(readDocuments(this.#setup.dataset.file));
    const end = await whenIdle();
    delay.disable();
    return { milliseconds: end - start, longestStallMs: delay.max / 1e6 };
  }

  /** Also makes these the queries that `sample` times. */
  check(variants: readonly Query[]): Promise<Checked> {
    this.#stopwatch = new Stopwatch(variants.map((query) => this.#contender.prepare(query)));
    return this.#stopwatch.check();
  }

  sample(budgetMs: number): Promise<number[]> {
    return this.#stopwatch.sample(budgetMs);
  }

  /** Resident bytes, once garbage has been collected. */
  async memory(): Promise<number> {
    for (let pass = 0; pass < 2; pass++) {
      globalThis.gc!();
      await sleep(200);
    }
    return process.memoryUsage.rss();
  }

  async close(): Promise<void> {
    await this.#contender.close();
  }
}

async function loadEngine({ engine }: Setup): Promise<(setup: Setup) => Contender | Promise<Contender>> {
  if (engine === "sqlite") return loadSqlite();
  if (engine === "orama") return loadOrama();
  const sdk = await loadSdk();
  return (setup) => openSortwise(sdk, setup);
}

/** The start of the first window in which the event loop had next to nothing to do. */
async function whenIdle(): Promise<number> {
  for (;;) {
    const start = performance.now();
    const before = performance.eventLoopUtilization();
    await sleep(IDLE_WINDOW_MS);
    if (performance.eventLoopUtilization(before).utilization < IDLE_UTILISATION) return start;
  }
}
