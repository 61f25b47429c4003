// git is run with an argument list, never through a shell.
import { execFile } from "node:child_process";
import { realpath } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { promisify } from "node:util";
import { SortwiseError } from "../../../schema/sortwise-error.js";

const MAX_OUTPUT_BYTES = 256 * 2 ** 20;

/** A file's bytes at a revision of the repository that holds it. Absent when it did not exist then. */
export async function readAtRevision(file: string, revision: string): Promise<Buffer | undefined> {
  const path = await realpath(file);
  const folder = dirname(path);
  const commit = await resolveCommit(revision, folder);
  const listed = await git(["--literal-pathspecs", "ls-tree", commit, "--", basename(path)], folder);
  const [, blob] = /^\d+ blob (\w+)/.exec(listed.toString()) ?? [];
  return blob === undefined ? undefined : git(["cat-file", "blob", blob], folder);
}

async function resolveCommit(revision: string, folder: string): Promise<string> {
  try {
    const hash = await git(["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`], folder);
    return hash.toString().trim();
  } catch (cause) {
    throw new SortwiseError("bad-base", `--base ${revision}: ${describeFailure(cause, folder)}`, { cause });
  }
}

function describeFailure(cause: unknown, folder: string): string {
  const { code, stderr } = cause as { code?: unknown; stderr?: Buffer };
  if (code === "ENOENT") return "git was not found. Install it, or put it on the PATH.";
  const complaint = stderr?.toString().split("\n")[0]?.trim();
  if (complaint) return `git cannot read ${folder} (${complaint}).`;
  return "git knows no such commit. In a shallow clone, fetch it first.";
}

async function git(args: readonly string[], cwd: string): Promise<Buffer> {
  const { stdout } = await promisify(execFile)("git", args, { cwd, encoding: "buffer", maxBuffer: MAX_OUTPUT_BYTES });
  return stdout;
}
