// Compiles src/ into dist/: the library file by file, and the command as a bundle.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { bundleCommand } from "./bundle-command.js";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });
// The compiler has checked the command too, but the bundle takes the place of its output.
rmSync("dist/cli", { recursive: true });
await bundleCommand();
