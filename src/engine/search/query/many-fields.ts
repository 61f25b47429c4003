import type { Field } from "../../../schema/definition/definition.js";
import { settingList } from "../../../schema/definition/settings.js";
import { boostedField } from "../../../schema/request/parse-full-text-query.js";
import type { BoostedField, MultiMatchQuery, QueryStringQuery } from "../../../schema/request/query.js";
import { unsupported } from "../../engine-error.js";
import type { ShardContext } from "../shard-context.js";
import { compileMatch, compileMatchPhrase } from "./full-text.js";
import { anyWeight } from "./term-level.js";
import { leniently, type Place, type Weight } from "./weight.js";

/** The mapped fields that a list of names and patterns stands for. */
export interface FieldChoice {
  readonly boosts: ReadonlyMap<Field, number>;
  /** The list asks for every field. A query is then lenient unless it says otherwise. */
  readonly everything: boolean;
}

/** An empty list stands for `index.query.default_field`. */
export function chooseFields(written: readonly BoostedField[], shard: ShardContext): FieldChoice {
  const defaults = settingList(shard.definition.settings, "index.query.default_field");
  const patterns = written.length > 0 ? written : (defaults.length > 0 ? defaults : ["*"]).map(boostedField);
  const boosts = new Map<Field, number>();
  for (const { name: pattern, boost } of patterns) {
    const fields = new Set(shard.namesMatching(pattern).flatMap((name) => shard.field(name) ?? []));
    for (const field of fields) {
      if (pattern.includes("*") && field.family === "geo_point") continue;
      boosts.set(field, (boosts.get(field) ?? 1) * boost);
    }
  }
  return { boosts, everything: patterns.some(({ name }) => name === "*") };
}

export function compileMultiMatch(query: MultiMatchQuery, place: Place): Weight {
  const { type } = query;
  if (type !== "best_fields" && type !== "most_fields" && type !== "phrase") {
    throw unsupported(
      `multi_match of type ${type}`,
      "Use best_fields, most_fields or phrase, or run against a cluster.",
    );
  }
  const { boosts, everything } = chooseFields(query.fields, place.shard);
  const weights = [...boosts].map(([{ name: field }, boost]) =>
    leniently(query.lenient ?? everything, () =>
      type === "phrase"
        ? compileMatchPhrase({ ...query, kind: "match_phrase", field }, place.boosted(boost))
        : compileMatch({ ...query, kind: "match", field }, place.boosted(boost)),
    ),
  );
  return anyWeight(weights, 1, tieBreakerOf(query));
}

export function tieBreakerOf({ tieBreaker, type }: MultiMatchQuery | QueryStringQuery): number {
  return Math.fround(tieBreaker ?? (type === "most_fields" ? 1 : 0));
}
