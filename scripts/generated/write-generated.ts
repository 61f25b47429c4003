import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { format, resolveConfig } from "prettier";

export const ROOT = join(import.meta.dirname, "../..");

interface Generated {
  /** Texts by their paths from the project's root. */
  readonly texts: Record<string, string>;
  /** Nothing but generated files may be in these. */
  readonly ownedFolders: readonly string[];
  /** What brings the files up to date. */
  readonly command: string;
}

/** Formats and writes the files. Under `--check` it writes nothing, and fails if any is out of date. */
export async function writeGenerated({ texts, ownedFolders, command }: Generated): Promise<void> {
  const files = await formatted(texts);
  const changed = [...files].filter(([path, text]) => textOnDisk(path) !== text);
  const surplus = ownedFolders.flatMap(filesIn).filter((path) => !files.has(path));

  if (process.argv.includes("--check")) {
    const stale = [...changed.map(([path]) => path), ...surplus];
    if (stale.length > 0) {
      console.error(`Out of date: ${stale.join(", ")}. Run "${command}".`);
      process.exitCode = 1;
    }
    return;
  }
  for (const path of surplus) rmSync(join(ROOT, path));
  for (const [path, text] of changed) {
    mkdirSync(dirname(join(ROOT, path)), { recursive: true });
    writeFileSync(join(ROOT, path), text);
  }
}

async function formatted(texts: Record<string, string>): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const [path, text] of Object.entries(texts)) {
    const filepath = join(ROOT, path);
    files.set(path, await format(text, { ...(await resolveConfig(filepath)), filepath }));
  }
  return files;
}

function textOnDisk(path: string): string | undefined {
  return existsSync(join(ROOT, path)) ? readFileSync(join(ROOT, path), "utf8") : undefined;
}

function filesIn(folder: string): string[] {
  return existsSync(join(ROOT, folder)) ? readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`) : [];
}
