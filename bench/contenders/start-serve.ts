import { spawn } from "node:child_process";
import { once } from "node:events";
import { BIN } from "./built-package.js";

/** Disposing of it stops the process, and throws unless that closes cleanly. */
export interface Serve extends AsyncDisposable {
  readonly url: string;
  readonly pid: number;
}

/** Starts `sortwise serve` on a free port. */
export async function startServe(...flags: string[]): Promise<Serve> {
  const child = spawn(process.execPath, [BIN, "serve", "--port", "0", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
    env: { ...process.env, SORTWISE_TOKEN: "" },
  });
  const closed = once(child, "close");
  const printed = await Promise.race([once(child.stdout, "data"), closed.then(() => undefined)]);
  if (!printed) throw new Error("sortwise serve ended before it printed its address.");
  return {
    url: String(printed[0]).trim(),
    pid: child.pid!,
    async [Symbol.asyncDispose]() {
      child.kill("SIGTERM");
      await closed;
      if (child.exitCode !== 0) throw new Error("sortwise serve did not close cleanly.");
    },
  };
}
