import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { codeBlocks } from "./docs/code-blocks.js";
import { PROJECT_ROOT } from "./support/files.js";

test("the README shows how the demo's output begins", () => {
  const { scripts } = JSON.parse(readFileSync(join(PROJECT_ROOT, "package.json"), "utf8")) as {
    scripts: { demo: string };
  };
  const printed = execFileSync(process.execPath, scripts.demo.split(" ").slice(1), {
    cwd: PROJECT_ROOT,
    encoding: "utf8",
  });
  const shown = codeBlocks("text").find(({ page }) => page === "README.md")!.code;
  expect(shown).toContain("Sort the index by");
  expect(printed.slice(0, shown.length)).toBe(shown);
});
