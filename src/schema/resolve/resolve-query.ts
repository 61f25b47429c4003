import { SHARD_ILLEGAL_ARGUMENT } from "../problem.js";
import { childrenOf, fieldOf, type InnerHits, type NestedQuery, type Query } from "../request/query.js";
import type { Binding } from "./binding.js";
import { checkShardDoc } from "./resolve-paging.js";
import { resolveSort } from "./resolve-sort.js";
import type { ClauseUse } from "./resolved.js";

export function resolveQuery(
  query: Query,
  section: ClauseUse["section"],
  scope: string | undefined,
  scoring: boolean,
  binding: Binding,
): void {
  binding.clauses.push({ query, section, scope, scoring });
  for (const name of fieldsNamedBy(query))
    binding.field(name, "query", query.kind === "opaque" ? query.name : query.kind, scope, query.path);

  if (query.kind === "nested") {
    resolveNestedQuery(query, section, scoring, binding);
    return;
  }
  const filters = new Set(query.kind === "bool" ? [...query.filter, ...query.mustNot] : []);
  for (const child of childrenOf(query)) {
    const isScored = scoring && query.kind !== "constant_score" && !filters.has(child);
    resolveQuery(child, section, scope, isScored, binding);
  }
}

function resolveNestedQuery(
  query: NestedQuery,
  section: ClauseUse["section"],
  scoring: boolean,
  binding: Binding,
): void {
  const { nestedPath, innerHits } = query;
  const isObject = binding.index.definition.mapping.objects.has(nestedPath);
  const ignored =
    query.ignoreUnmapped && !binding.isNested(nestedPath) && (!isObject || binding.can.plainObjectIsUnmappedPath);
  if (ignored) {
    if (innerHits) checkInnerWindow(innerHits, "inner_hits", binding);
    return;
  }
  binding.requireNested(nestedPath, [...query.path, "path"]);
  resolveQuery(query.query, section, nestedPath, scoring, binding);
  if (innerHits) resolveInnerHits(innerHits, "inner_hits", nestedPath, binding);
}

/** Patterns are left out: they may match nothing and be right. */
function fieldsNamedBy(query: Query): string[] {
  const names = "fields" in query ? query.fields.map(({ name }) => name) : [fieldOf(query)];
  return names.filter((name): name is string => name !== undefined && !name.includes("*"));
}

export function resolveInnerHits(
  hits: InnerHits,
  kind: "inner_hits" | "top_hits",
  scope: string | undefined,
  binding: Binding,
): void {
  checkInnerWindow(hits, kind, binding);
  checkShardDoc(hits.sort, false, binding);
  binding.innerSorts.push(resolveSort(hits.sort, scope, binding));
}

function checkInnerWindow(hits: InnerHits, kind: "inner_hits" | "top_hits", binding: Binding): void {
  const limit = binding.index.definition.limits.innerResultWindow;
  if (hits.from + hits.size > limit) {
    binding.refuse({
      code: "inner-result-window",
      path: [...hits.path, "size"],
      message: `${kind} asks for from + size = ${hits.from + hits.size}, past the inner result window of ${limit}.`,
      help: "Ask for fewer, fetch the rest with a search of their own, or raise index.max_inner_result_window.",
      refusal: SHARD_ILLEGAL_ARGUMENT,
      phrase: kind === "top_hits" ? "Top hits result window is too large" : "Inner result window is too large",
      doubtful: binding.index.definition.completeness === "partial",
    });
  }
}
