import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const JVM_FOLDER = "/usr/lib/jvm";

/** The oldest installed Java that is new enough: old servers do not start on the newest. */
export function findJavaHome(minimum: number): string {
  const installed = existsSync(JVM_FOLDER) ? readdirSync(JVM_FOLDER).map((name) => join(JVM_FOLDER, name)) : [];
  const named = Object.entries(process.env).flatMap(([name, home]) =>
    name.startsWith("JAVA_HOME") && home ? [home] : [],
  );
  const [oldest] = [...named, ...installed]
    .map((home) => ({ home, major: majorVersion(home) }))
    .filter(({ major }) => major >= minimum)
    .sort((a, b) => a.major - b.major);
  if (!oldest) throw new Error(`This server needs Java ${minimum} or newer. Install it, or point JAVA_HOME at it.`);
  return oldest.home;
}

function majorVersion(home: string): number {
  const release = join(home, "release");
  return existsSync(release) ? Number(/JAVA_VERSION="(\d+)/.exec(readFileSync(release, "utf8"))?.[1]) : 0;
}
