import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFile, cp, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DISTRIBUTIONS } from "./distributions.js";
import { install } from "./install.js";
import { findJavaHome } from "./java.js";

export interface RunningServer {
  readonly url: string;
  /** Holds its logs, slow logs included. */
  readonly logs: string;
  /** Stops it and deletes its data. */
  stop(): Promise<void>;
}

const START_TIMEOUT_MS = 180_000;
const NOBODY = 65_534;

/** Starts a single node on a free loopback port, in a copy of the distribution that is its own. */
export async function launch(name: string, heap = "1g"): Promise<RunningServer> {
  const distribution = DISTRIBUTIONS[name];
  if (!distribution)
    throw new Error(`Unknown server ${name}. The servers are ${Object.keys(DISTRIBUTIONS).join(", ")}.`);
  const { product } = distribution;
  const java = findJavaHome(distribution.java);
  const installed = await install(distribution);
  const home = await mkdtemp(join(tmpdir(), `sortwise-${name}-`));
  await cp(installed, home, { recursive: true });

  const settings = [
    "network.host: 127.0.0.1",
    "http.port: 0",
    "transport.port: 0",
    "node.portsfile: true",
    "discovery.type: single-node",
    "cluster.routing.allocation.disk.threshold_enabled: false",
    ...(distribution.settings ?? []),
  ];
  await appendFile(join(home, "config", `${product}.yml`), `\n${settings.join("\n")}\n`);

  // Both products refuse to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) execFileSync("chown", ["-R", `${NOBODY}:${NOBODY}`, home]);
  const prefix = product === "elasticsearch" ? "ES" : "OPENSEARCH";
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    JAVA_HOME: java,
    [`${prefix}_JAVA_HOME`]: java,
    [`${prefix}_JAVA_OPTS`]: `-Xms${heap} -Xmx${heap}`,
  };
  const child = spawn(join(home, "bin", product), {
    cwd: home,
    env,
    ...user,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });

  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (chunk) => (output = (output + String(chunk)).slice(-4000)));
  const exited = once(child, "close");
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  // The launch script starts the server as its own child, so the whole process group has to go.
  const kill = () => {
    if (isRunning() && child.pid !== undefined) process.kill(-child.pid, "SIGKILL");
  };
  process.once("exit", kill);
  const stop = async () => {
    kill();
    process.off("exit", kill);
    await exited;
    await rm(home, { recursive: true, force: true });
  };

  const logs = join(home, "logs");
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (isRunning() && Date.now() < deadline) {
    const url = await healthyUrl(logs);
    if (url) return { url, logs, stop };
    await sleep(200);
  }
  await stop();
  throw new Error(`${name} did not start. Its output ends:\n${output}`);
}

async function healthyUrl(logs: string): Promise<string | undefined> {
  try {
    const url = `http://${(await readFile(join(logs, "http.ports"), "utf8")).trim()}`;
    return (await fetch(`${url}/_cluster/health?wait_for_status=yellow&timeout=1s`)).ok ? url : undefined;
  } catch {
    return undefined;
  }
}
