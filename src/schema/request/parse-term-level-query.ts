import * as z from "zod";
import { isJsonObject, type Scalar } from "../json/json.js";
import { flag, number, oneOrMany, scalar, text } from "../json/spellings.js";
import { type ClauseParser, fieldAmongOptions, onField } from "./clause-parser.js";
import type { Bound } from "./query.js";

export const boost: z.ZodType<number> = number
  .refine((value) => value >= 0, "a number that is not negative")
  .default(1);
const caseInsensitive = flag.default(false);
const limit = scalar.nullish();

const boosted = z.object({ boost });
const term = z.object({ value: scalar, case_insensitive: caseInsensitive, boost });
const termValues = z.array(scalar);
const ids = z.object({ values: oneOrMany(text).default([]), type: oneOrMany(text).optional(), boost });
const exists = z.object({ field: text, boost });
const prefix = z.object({ value: text, case_insensitive: caseInsensitive, rewrite: text.optional(), boost });
const wildcard = prefix.extend({ value: text.optional(), wildcard: text.optional() });
const range = z.object({
  gt: limit,
  gte: limit,
  lt: limit,
  lte: limit,
  from: limit,
  to: limit,
  include_lower: flag.default(true),
  include_upper: flag.default(true),
  format: text.optional(),
  time_zone: text.optional(),
  relation: text.optional(),
  boost,
});

const constant =
  (kind: "match_all" | "match_none"): ClauseParser =>
  (json, path, parsing) => {
    const options = parsing.options(boosted, json, path);
    return options && { kind, boost: options.boost, path };
  };

function bound(value: Scalar | null | undefined, inclusive: boolean): Bound | undefined {
  return value === undefined || value === null ? undefined : { value, inclusive };
}

export const TERM_LEVEL_CLAUSES: Record<string, ClauseParser> = {
  match_all: constant("match_all"),
  match_none: constant("match_none"),
  term: onField(term, "value", (field, { value, case_insensitive, boost }, path) => ({
    kind: "term",
    field,
    value,
    caseInsensitive: case_insensitive,
    boost,
    path,
  })),
  terms(json, path, parsing) {
    const clause = fieldAmongOptions(boosted, json, path, parsing);
    // An object is a terms lookup, whose values live in another document.
    if (!clause || isJsonObject(clause.value)) return undefined;
    const { field, value, options } = clause;
    const values = parsing.read(termValues, value, [...path, field]);
    return values && { kind: "terms", field, values, boost: options.boost, path: [...path, field] };
  },
  ids(json, path, parsing) {
    const options = parsing.options(ids, json, path);
    return options && { kind: "ids", values: options.values, boost: options.boost, path };
  },
  exists(json, path, parsing) {
    const options = parsing.options(exists, json, path);
    return options && { kind: "exists", field: options.field, boost: options.boost, path };
  },
  prefix: onField(prefix, "value", (field, { value, case_insensitive, boost }, path) => ({
    kind: "prefix",
    field,
    value,
    caseInsensitive: case_insensitive,
    boost,
    path,
  })),
  wildcard: onField(wildcard, "value", (field, options, path) => ({
    kind: "wildcard",
    field,
    value: options.value ?? options.wildcard ?? "",
    caseInsensitive: options.case_insensitive,
    boost: options.boost,
    path,
  })),
  range: onField(range, undefined, (field, options, path) => ({
    kind: "range",
    field,
    lower: bound(options.gte, true) ?? bound(options.gt, false) ?? bound(options.from, options.include_lower),
    upper: bound(options.lte, true) ?? bound(options.lt, false) ?? bound(options.to, options.include_upper),
    format: options.format,
    timeZone: options.time_zone,
    boost: options.boost,
    path,
  })),
};
