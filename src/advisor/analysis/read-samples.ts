import { SortwiseError } from "../../schema/sortwise-error.js";
import { readDocuments } from "../read/read-documents.js";
import type { DocumentSample, Workload } from "../workload/workload.js";

/** Bounds a sample that is larger than the reader's own. */
const MAX_CHARACTERS = 256 * 1024 * 1024;

/** Reads each `[INDEX=]FILE` of documents, by the name of the index that it belongs to. */
export async function readSamples(
  specs: readonly string[],
  workload: Workload,
  size?: number,
): Promise<Map<string, DocumentSample>> {
  const limits = size === undefined ? undefined : { documents: size, characters: MAX_CHARACTERS };
  const samples = new Map<string, DocumentSample>();
  for (const spec of specs) {
    const { index, file } = ownerOf(spec, workload);
    if (samples.has(index))
      throw new SortwiseError("bad-option", `--docs names two files for the index ${index}. Join them into one.`);
    samples.set(index, await readDocuments(file, limits));
  }
  return samples;
}

function ownerOf(spec: string, { indices }: Workload): { index: string; file: string } {
  for (const { name, members, definition } of indices) {
    const prefix = [name, ...members, ...definition.aliases].find((known) => spec.startsWith(`${known}=`));
    if (prefix !== undefined) return { index: name, file: spec.slice(prefix.length + 1) };
  }
  const defined = indices.filter((index) => index.source);
  const [only, another] = defined.length > 0 ? defined : indices;
  if (only && !another) return { index: only.name, file: spec };
  const names = indices.map((index) => index.name).join(", ");
  throw new SortwiseError(
    "bad-option",
    `--docs ${spec} does not say which index the documents belong to. Write --docs INDEX=FILE, with one of: ${names}.`,
  );
}
