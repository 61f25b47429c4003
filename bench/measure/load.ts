import { mkdtemp, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Setup } from "../contenders/contender.js";
import { ContenderProcess } from "./contender-process.js";
import { median } from "./median.js";
import type { Ingest } from "./session.js";

export type Entry = Omit<Setup, "folder"> & { readonly name: string };

export interface Loaded {
  /** The process of the last ingest, still running. */
  readonly process: ContenderProcess;
  readonly ingestMs: number;
  /** The longest of all its ingests. */
  readonly longestStallMs: number;
}

/** Has each entry ingest its data set, in turns, each time in a new process and folder. */
export async function load<const Entries extends readonly Entry[]>(
  entries: Entries,
  repeats: number,
): Promise<{ [Position in keyof Entries]: Loaded }> {
  const ingests = entries.map((): Ingest[] => []);
  const processes: ContenderProcess[] = [];
  for (let repeat = 1; repeat <= repeats; repeat++) {
    for (const [position, { name, ...setup }] of entries.entries()) {
      const folder = await mkdtemp(join(dirname(setup.dataset.file), `${setup.engine}-`));
      const process = new ContenderProcess(name, { ...setup, folder });
      await process.call("open", process.setup);
      const ingest = await process.call("ingest");
      ingests[position]!.push(ingest);
      console.error(`${name} took ${setup.dataset.size} ${setup.dataset.name} in ${ingest.milliseconds.toFixed(0)} ms`);
      if (repeat === repeats) {
        processes.push(process);
      } else {
        await process.stop();
        await rm(folder, { recursive: true });
      }
    }
  }
  return processes.map((process, position) => ({
    process,
    ingestMs: median(ingests[position]!.map((ingest) => ingest.milliseconds)),
    longestStallMs: Math.max(...ingests[position]!.map((ingest) => ingest.longestStallMs)),
  })) as { [Position in keyof Entries]: Loaded };
}
