import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Distribution } from "./distributions.js";

const run = promisify(execFile);

/** Outside the checkout, since a server may have to run as another user. */
const CACHE = process.env.SORTWISE_SERVER_CACHE ?? join(tmpdir(), "sortwise-servers");

/** Downloads and unpacks a server once, and returns its folder. Needs `mvn` and `unzip`. */
export async function install({ product, version }: Distribution): Promise<string> {
  const name = `${product}-${version}`;
  const home = join(CACHE, name);
  if (existsSync(home)) return home;

  await mkdir(CACHE, { recursive: true });
  const staging = await mkdtemp(join(CACHE, "download-"));
  try {
    const artifact = `org.${product}.distribution.integ-test-zip:${product}:${version}:zip`;
    await run("mvn", ["-q", "-B", "dependency:copy", `-Dartifact=${artifact}`, `-DoutputDirectory=${staging}`], {
      cwd: staging,
    });
    await run("unzip", ["-q", `${name}.zip`], { cwd: staging });
    await dropRetiredJvmOptions(join(staging, name, "config/jvm.options"));
    await rename(join(staging, name), home);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return home;
}

/** Elasticsearch 6 asks for a garbage collector that Java 17 no longer has. */
async function dropRetiredJvmOptions(file: string): Promise<void> {
  const lines = (await readFile(file, "utf8")).split("\n");
  await writeFile(file, lines.filter((line) => !/CMS|ConcMarkSweep|UseAVX/.test(line)).join("\n"));
}
