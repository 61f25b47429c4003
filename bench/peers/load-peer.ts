import { execSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const FOLDER = import.meta.dirname;

const changedAt = (file: string) => statSync(join(FOLDER, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The first install can take minutes, where SQLite has to be compiled. */
export function installPeers(): void {
  if (changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json")) return;
  execSync("npm ci", { cwd: FOLDER, stdio: ["ignore", process.stderr, process.stderr] });
}

/** The caller declares the little that it uses, so that the project type-checks without the peers. */
export function loadPeer(name: string): Promise<unknown> {
  return import(name);
}

export function peerFile(name: string, path: string): string {
  return join(FOLDER, "node_modules", name, path);
}

export function peerVersion(name: string): string {
  return (JSON.parse(readFileSync(peerFile(name, "package.json"), "utf8")) as { version: string }).version;
}
