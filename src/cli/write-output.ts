import { mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { SortwiseError } from "../schema/sortwise-error.js";

/** Writes a file whole or not at all, so that a failure leaves an earlier one as it was. */
export async function writeOutput(path: string, content: string): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, content);
    await rename(draft, path);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => undefined);
    const reason = (cause as NodeJS.ErrnoException).code ?? String(cause);
    throw new SortwiseError(
      "cannot-write",
      `Cannot write ${path} (${reason}). Name a file in a folder that you can write to.`,
      { cause },
    );
  }
}
