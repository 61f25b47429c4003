import { EMBEDDED, parseTarget, type Target } from "../schema/target/target.js";
import { illegalArgument } from "./catalog/catalog-errors.js";
import type { Directory } from "./store/directory.js";
import { DiskDirectory } from "./store/disk-directory.js";
import { DurableStore } from "./store/durable-store.js";
import type { Store } from "./store/store.js";
import { volatileStore } from "./store/volatile-store.js";

/** Without a `path` or a `directory`, the data is kept in memory and ends with the engine. */
export interface EngineOptions {
  /** The folder for the data. It is created if it is missing. */
  readonly path?: string;
  /** Storage of your own, in place of `path`. */
  readonly directory?: Directory;
  /** The server whose shortcuts and refusals to follow, such as `opensearch@3.6`. By default `embedded`. */
  readonly target?: Target | string;
  /** The most memory that fielddata may take, in bytes. */
  readonly fielddataLimit?: number;
  /** The most scrolls that may be open at once, and the most points in time. */
  readonly maxOpenSnapshots?: number;
}

export function targetOf({ target = EMBEDDED }: EngineOptions): Target {
  return typeof target === "string" ? parseTarget(target) : target;
}

export function storeOf({ path, directory }: EngineOptions): Store {
  if (path !== undefined && directory) throw illegalArgument("Both a path and a directory were given. Give one.");
  if (path === "")
    throw illegalArgument("The path is empty. Name a folder, or leave it out to keep the data in memory.");
  if (path !== undefined) return new DurableStore(new DiskDirectory(path));
  return directory ? new DurableStore(directory) : volatileStore();
}
