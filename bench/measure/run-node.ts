import { spawn } from "node:child_process";
import { once } from "node:events";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";

export interface Finished {
  readonly milliseconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

/**
 * Times a whole Node process, which must succeed. Its environment is empty, since a variable such as
 * `NODE_EXTRA_CA_CERTS` slows every start and would flatter a ratio to `node -e 0`.
 */
export async function runNode(args: readonly string[], input: Iterable<string> = []): Promise<Finished> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { env: {} });
  const [stdout, stderr] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
    // A process that stops reading has failed, and its own message says more than a broken pipe.
    pipeline(Readable.from(input), child.stdin).catch(() => undefined),
  ]);
  if (child.exitCode !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return { milliseconds: performance.now() - start, stdout, stderr };
}
