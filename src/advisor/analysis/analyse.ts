import { SortwiseError } from "../../schema/sortwise-error.js";
import { DEFAULT_TARGET, parseTarget } from "../../schema/target/target.js";
import type { Input } from "../read/input.js";
import { readDocuments } from "../read/read-documents.js";
import { readWorkload } from "../workload/read-workload.js";
import type { DocumentSample, Workload } from "../workload/workload.js";
import { analyseIndex, type Analysis } from "./analysis.js";

export interface AnalysisOptions {
  /** `elasticsearch@8.19`, `opensearch@3.6` or `embedded`. Taken from the input when left out. */
  readonly target?: string;
  /** Files of sample documents, each `FILE` or `INDEX=FILE`. */
  readonly docs?: readonly string[];
  /** Documents in the index. */
  readonly docCount?: number;
  /** Called as input is read. `total` is absent when the size is not known. */
  readonly onProgress?: (bytes: number, total: number | undefined) => void;
}

/** Reads the inputs and binds them to a target. */
export async function analyse(inputs: readonly Input[], options: AnalysisOptions = {}): Promise<Analysis> {
  const named = options.target === undefined ? undefined : parseTarget(options.target);
  const workload = await readWorkload(inputs, { onProgress: options.onProgress });
  const { target, evidence } = named
    ? { target: named, evidence: "as asked" }
    : (workload.detectedTarget ?? { target: DEFAULT_TARGET, evidence: "the default; set --target to change it" });
  const samples = await readSamples(options.docs ?? [], workload);
  const indices = workload.indices.map((index) =>
    analyseIndex(index, target, { documents: samples.get(index.name), docCount: options.docCount }),
  );
  return { target, targetReason: evidence, workload, indices };
}

async function readSamples(specs: readonly string[], workload: Workload): Promise<Map<string, DocumentSample>> {
  const samples = new Map<string, DocumentSample>();
  for (const spec of specs) {
    const { index, file } = ownerOf(spec, workload);
    if (samples.has(index))
      throw new SortwiseError("bad-option", `--docs names two files for the index ${index}. Join them into one.`);
    samples.set(index, await readDocuments(file));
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
