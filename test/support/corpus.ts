import { join } from "node:path";

const root = process.env.SORTWISE_CORPUS;

/** Public files are read in place. Guard their tests with `describe.skipIf(!hasCorpus)`, so that they skip visibly. */
export const hasCorpus = Boolean(root);

export function corpusPath(...parts: string[]): string {
  return join(root ?? "SORTWISE_CORPUS is not set", ...parts);
}
