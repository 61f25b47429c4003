import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const PROJECT_ROOT = join(import.meta.dirname, "../..");

export function fixturePath(...parts: string[]): string {
  return join(PROJECT_ROOT, "test/fixtures", ...parts);
}

/** A folder holding these files, removed when the test ends. Objects are written as JSON. */
export function scratchFolder(files: Record<string, string | Uint8Array | object> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "sortwise-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content, undefined, 2),
    );
  }
  return folder;
}
