import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Setup } from "../contenders/contender.js";
import type { Query } from "../data/dataset.js";
import type { Entrant } from "./race.js";
import type { Session } from "./session.js";
import type { Checked } from "./stopwatch.js";

/** Orama outgrows the default heap. The others keep Node's defaults. */
const ORAMA_HEAP = "--max-old-space-size=16384";

/** A contender in a process of its own, so that none pays for another's garbage or compiled code. */
export class ContenderProcess implements Entrant {
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;

  constructor(
    readonly name: string,
    readonly setup: Setup,
  ) {
    const execArgv = [...process.execArgv, "--expose-gc", ...(setup.engine === "orama" ? [ORAMA_HEAP] : [])];
    this.#child = fork(join(import.meta.dirname, "worker.ts"), { execArgv, serialization: "advanced" });
    this.#exited = once(this.#child, "exit");
  }

  async call<Method extends keyof Session>(
    method: Method,
    ...[argument]: Parameters<Session[Method]>
  ): Promise<Awaited<ReturnType<Session[Method]>>> {
    this.#child.send({ method, argument });
    const reply = await Promise.race([once(this.#child, "message"), this.#exited.then(() => undefined)]);
    if (!reply) throw new Error(`The process of ${this.name} ended during "${method}".`);
    return (reply[0] as { result: Awaited<ReturnType<Session[Method]>> }).result;
  }

  check(variants: readonly Query[]): Promise<Checked> {
    return this.call("check", variants);
  }

  sample(budgetMs: number): Promise<number[]> {
    return this.call("sample", budgetMs);
  }

  async stop(): Promise<void> {
    await this.call("close");
    this.#child.disconnect();
    await this.#exited;
  }
}
