import { isJsonArray, type Json, type JsonObject } from "../../../schema/json/json.js";
import type { SearchParams } from "../../../schema/request/request.js";
import { illegalArgument } from "../../refusals.js";

const words = (text: string) => text.trim().split(/\s+/);

/** Taken by every route. They shape the reply and no more. */
export const COMMON_PARAMS: readonly string[] = words("pretty filter_path human error_trace format");
/** How a list of indices is expanded. */
export const EXPANSION: readonly string[] = words(
  "ignore_unavailable allow_no_indices expand_wildcards ignore_throttled",
);
/** How long to wait for other nodes, and which to ask. One node has nothing to wait for. */
export const COORDINATION: readonly string[] = words(
  "timeout master_timeout cluster_manager_timeout wait_for_active_shards local",
);
/** Which shard or copy answers. An index has one. */
export const PLACEMENT: readonly string[] = words("routing preference");
export const SOURCE_FILTER: readonly string[] = words("_source _source_includes _source_excludes");
export const QUERY_STRING: readonly string[] = words("q df default_operator analyzer analyze_wildcard lenient");

const SWITCH = ["true", "false", ""];
const SWITCHES = words(`
  pretty human ignore_unavailable allow_no_indices rest_total_hits_as_int typed_keys request_cache flat_settings
  allow_partial_search_results only_expunge_deletes wait_for_completion require_alias create v help include_type_name`);

/** The values of the parameters that have a fixed few. */
const CHOICES = new Map<string, readonly string[]>([
  ...SWITCHES.map((name) => [name, SWITCH] as const),
  ["refresh", ["wait_for", ...SWITCH]],
  ["op_type", ["index", "create"]],
  ["conflicts", ["abort", "proceed"]],
  ["format", ["json", "text", "txt"]],
]);

const NO_PARAMS: SearchParams = {};

export function splitUrl(url = "/"): { pathname: string; params: SearchParams } {
  const mark = url.indexOf("?");
  const params = mark < 0 ? NO_PARAMS : Object.fromEntries(new URLSearchParams(url.slice(mark + 1)));
  const pathname = mark < 0 ? url : url.slice(0, mark);
  return { pathname: pathname.length > 1 && pathname.endsWith("/") ? pathname.slice(0, -1) : pathname, params };
}

/** Refuses, by name, a parameter that the route does not take or a value that the parameter does not. */
export function checkParams(url: string | undefined, params: SearchParams, known: readonly string[] = []): void {
  for (const [name, value = ""] of Object.entries(params)) {
    if (!known.includes(name) && !COMMON_PARAMS.includes(name)) {
      const fault = `request [${splitUrl(url).pathname}] contains unrecognized parameter: [${name}]`;
      throw illegalArgument(`${fault}. It is misspelt, or Sortwise does not support it.`);
    }
    const choices = CHOICES.get(name);
    if (choices && !choices.includes(value))
      throw illegalArgument(
        `Failed to parse value [${value}] of [${name}]. Give ${choices.filter(Boolean).join(" or ")}.`,
      );
  }
}

/** Options that were written in a body, spelt as they would be in a URL. */
export function asParams(options: JsonObject): SearchParams {
  const spell = (value: Json | undefined): string | undefined =>
    isJsonArray(value) ? value.map(spell).join(",") : typeof value === "object" ? undefined : value?.toString();
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, spell(value)]));
}

/** A whole number that is not negative, written in a URL or a body. */
export function wholeNumber(written: Json | undefined, name: string): number | undefined {
  if (written === undefined || written === null) return undefined;
  const number = typeof written === "string" && /^\d+$/.test(written) ? Number(written) : written;
  if (typeof number === "number" && Number.isSafeInteger(number) && number >= 0) return number;
  throw illegalArgument(`Failed to parse [${name}]. Give a whole number from 0 to ${Number.MAX_SAFE_INTEGER}.`);
}

/** Searches see a write at once under `wait_for` too, as there is no timer to wait for. */
export function wantsRefresh({ refresh }: SearchParams): boolean {
  return refresh !== undefined && refresh !== "false";
}
