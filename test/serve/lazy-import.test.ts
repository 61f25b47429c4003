import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { PROJECT_ROOT } from "../support/files.js";

const FORBID_HONO = `export function resolve(name, context, next) {
  if (name.includes("hono")) throw new Error("hono was loaded");
  return next(name, context);
}`;

const PROGRAM = `
  import { register } from "node:module";
  register(${JSON.stringify(`data:text/javascript,${encodeURIComponent(FORBID_HONO)}`)});
  const { serve } = await import("sortwise/engine");
  const { open } = await import("sortwise");
  await (await open()).close();
  console.log("opened");
  await serve().catch((error) => console.log(error.message));`;

test("the HTTP stack is loaded by serve, and not before", async () => {
  const args = ["--input-type=module", "--eval", PROGRAM];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: PROJECT_ROOT });
  expect(stdout).toBe("opened\nhono was loaded\n");
});
