import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { PROJECT_ROOT } from "../support/files.js";

export interface CodeBlock {
  readonly page: string;
  /** The line of the opening fence. */
  readonly line: number;
  readonly language: string;
  readonly code: string;
}

export const PAGES = globSync(["README.md", "docs/**/*.md", "examples/**/*.md"], {
  cwd: PROJECT_ROOT,
  ignore: ["**/node_modules/**"],
}).sort();

export const readPage = (page: string) => readFileSync(join(PROJECT_ROOT, page), "utf8");

export function codeBlocks(...languages: string[]): CodeBlock[] {
  const blocks = PAGES.flatMap((page) => {
    const text = readPage(page);
    return [...text.matchAll(/^( *)```(\w*)\n(.*?)^\1```$/gms)].map((match) => ({
      page,
      line: text.slice(0, match.index).split("\n").length,
      language: match[2]!,
      code: match[3]!,
    }));
  });
  return blocks.filter(({ language }) => languages.includes(language));
}
