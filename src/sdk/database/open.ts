import { parseTarget } from "../../schema/target/target.js";
import { Recorder, type RecordTo } from "../recording/recorder.js";
import { Database } from "./database.js";

/** What `open` takes beside the folder. */
export interface OpenOptions {
  /** A server to stand in for, such as `elasticsearch@8.19`: the engine then takes its shortcuts and raises its errors. */
  readonly target?: string;
  /** Records searches for `sortwise advise`. */
  readonly record?: RecordTo;
}

/**
 * Opens the embedded engine: on a folder, which is created if need be, or in memory without one.
 *
 * @example
 * await using db = await open("./data");
 * await using standIn = await open({ target: "opensearch@3.6" });
 */
export function open(options?: OpenOptions): Promise<Database>;
export function open(path: string | undefined, options?: OpenOptions): Promise<Database>;
export async function open(first?: string | OpenOptions, second?: OpenOptions): Promise<Database> {
  const [path, options = {}] = typeof first === "object" ? [undefined, first] : [first, second];
  const target = parseTarget(options.target ?? "embedded");
  const recorder = options.record === undefined ? undefined : new Recorder(options.record);
  // Imported here, so that an application that only connects to a cluster never loads the engine.
  const { EngineBackend } = await import("../backend/engine-backend.js");
  return new Database(await EngineBackend.open(path, target, recorder?.onSearch), recorder);
}
