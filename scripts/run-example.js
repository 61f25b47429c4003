// `npm run example NAME` runs examples/NAME/main.ts, from its own folder.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const EXAMPLES = new URL("../examples/", import.meta.url);

const [name, ...args] = process.argv.slice(2);
const names = readdirSync(EXAMPLES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

if (names.includes(name)) {
  const cwd = fileURLToPath(new URL(name, EXAMPLES));
  const { status } = spawnSync(process.execPath, ["--import", "tsx", "main.ts", ...args], { cwd, stdio: "inherit" });
  process.exitCode = status ?? 1;
} else {
  console.error(`Name an example, as in "npm run example shop". There are: ${names.join(", ")}.`);
  process.exitCode = 2;
}
