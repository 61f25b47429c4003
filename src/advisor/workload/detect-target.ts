// Which server the input comes from. A log shows the server that is running; an index may be older than that.
import { basename } from "node:path";
import { isSupported, parseTarget, serverTarget, type Target } from "../../schema/target/target.js";
import type { Dialect } from "../read/found.js";
import type { DefinedIndex } from "./indices/defined-indices.js";
import type { Workload } from "./workload.js";

type Detected = NonNullable<Workload["detectedTarget"]>;

/** The releases that write each dialect, the likeliest first. The most telling dialects come first. */
const DIALECTS: readonly (readonly [Dialect, string, ...string[]])[] = [
  ["query-log", "elasticsearch@9.4"],
  ["ecs", "elasticsearch@8", "elasticsearch@9"],
  ["request-id", "opensearch@3"],
  ["request-log", "opensearch@2", "opensearch@3"],
  ["query-insights", "opensearch@2", "opensearch@3"],
  ["types-and-hits", "elasticsearch@7", "opensearch@1"],
  ["bare-hit-count", "elasticsearch@6"],
  ["no-types", "opensearch@2", "opensearch@3", "elasticsearch@7", "elasticsearch@8", "elasticsearch@9"],
];

const OLDEST = "elasticsearch@6";
const NEWEST_OPENSEARCH = "opensearch@3";
const OPENSEARCH_TYPES = new Set(["flat_object", "knn_vector", "xy_point", "xy_shape"]);

/** @param dialects Each with the first file that showed it. */
export function detectTarget(
  defined: readonly DefinedIndex[],
  dialects: ReadonlyMap<Dialect, string>,
): Detected | undefined {
  const created = fromCreation(defined);
  const [dialect, likeliest, ...others] = DIALECTS.find(([each]) => dialects.has(each)) ?? [];
  if (!dialect || !likeliest) return created ?? fromMappings(defined);
  const writers = [likeliest, ...others].map(parseTarget);
  if (created && writers.some((writer) => isSameMajor(writer, created.target))) return created;
  return { target: parseTarget(likeliest), evidence: `from the format of ${basename(dialects.get(dialect) ?? "")}` };
}

function isSameMajor(a: Target, b: Target): boolean {
  return a.product === b.product && a.version?.major === b.version?.major;
}

/** The server is at least as new as its newest index, and OpenSearch may hold indices that Elasticsearch created. */
function fromCreation(defined: readonly DefinedIndex[]): Detected | undefined {
  const [newest] = defined
    .flatMap(({ definition, source }) => (definition.createdBy ? { ...definition.createdBy, definition, source } : []))
    .sort((a, b) => b.product.localeCompare(a.product) || b.major - a.major || b.minor - a.minor);
  if (!newest) return undefined;
  const { product, major, minor, definition, source } = newest;
  const version = { product, major, minor };
  const nearest = product === "opensearch" ? NEWEST_OPENSEARCH : major <= 6 ? OLDEST : "elasticsearch@9";
  const { file } = source.locate(definition.settings.get("index.version.created")?.path ?? []);
  return {
    target: isSupported(version) ? serverTarget(version) : parseTarget(nearest),
    evidence: `from index.version.created in ${basename(file)}`,
  };
}

function fromMappings(defined: readonly DefinedIndex[]): Detected | undefined {
  for (const { definition, source } of defined) {
    const field = [...definition.mapping.fields.values()].find(({ type }) => OPENSEARCH_TYPES.has(type));
    if (field)
      return {
        target: parseTarget(NEWEST_OPENSEARCH),
        evidence: `from the field type ${field.type} in ${basename(source.file)}`,
      };
  }
  const mapped = defined.filter(({ definition }) => Object.keys(definition.mapping.options).length > 0);
  const [first] = mapped;
  if (!first || mapped.some(({ definition }) => definition.mapping.typeName === undefined)) return undefined;
  return { target: parseTarget(OLDEST), evidence: `from the mapping type in ${basename(first.source.file)}` };
}
