import type { ScriptSort } from "../../../schema/request/sort.js";
import { compareUtf8 } from "../../../schema/values/utf8.js";
import { unsupported } from "../../engine-error.js";
import { compileScript } from "../../script/compile-script.js";
import type { ScriptScope } from "../../script/script-scope.js";
import { NO_MORE_DOCS } from "../../segment/bit-set.js";
import { TermList } from "../fielddata/term-list.js";
import { MatchWalker } from "../match/match-walker.js";
import type { SegmentSearch } from "../segment-search.js";
import type { ShardContext } from "../shard-context.js";
import { TermCoding } from "./codings.js";
import { holdersOf, type HoldersIn } from "./nested-holders.js";
import { NUMBER_TYPES, NumberReducer } from "./number-type.js";
import { keyOrder, numericSortField } from "./numeric-sort-field.js";
import { ComputedKey } from "./segment-keys.js";
import type { SortField } from "./sort-field.js";

export function scriptSortField(key: ScriptSort, scope: string | undefined, shard: ShardContext): SortField {
  if (key.type === "version") throw unsupported("a script sort of type version");
  const script = compileScript(key.script);
  const { usesScore } = script;
  const holders = holdersOf(key.nested, scope, shard);
  const bind = <Value>(
    search: SegmentSearch,
    compile: (scope: ScriptScope) => Run<Value>,
    add: (value: Value) => void,
  ) => runner(search, holders, usesScore, compile(scopeOf(search)), add);

  if (key.type === "number") {
    const missing = key.order === "asc" ? Infinity : -Infinity;
    const sortField = numericSortField(NUMBER_TYPES.double, key.order, (search, coding) => {
      const reducer = new NumberReducer(NUMBER_TYPES.double, key.mode);
      const run = bind(
        search,
        (scope) => script.numbers(scope),
        (value) => reducer.add(value),
      );
      return new ComputedKey(coding, (doc) => {
        run(doc);
        return reducer.take() ?? missing;
      });
    });
    return { ...sortField, usesScore };
  }

  const order = keyOrder(key.order);
  return {
    ...order,
    usesScore,
    // Rows hold numbers, so the script runs on every match first and its results are numbered in order.
    inSegment(search) {
      const strings = new Map<number, string>();
      const walker = new MatchWalker(search.matcher, 0, search.maxDoc);
      let doc = walker.next();
      const run = bind(
        search,
        (scope) => script.strings(scope),
        (value) => {
          const best = strings.get(doc);
          if (best === undefined || compareUtf8(value, best) < 0 === (key.mode === "min")) strings.set(doc, value);
        },
      );
      for (; doc !== NO_MORE_DOCS; doc = walker.next()) run(doc);
      return new ComputedKey(
        new TermCoding(new TermList(strings.values()), order, null),
        (hit) => strings.get(hit) ?? null,
      );
    },
    format: (value) => value,
    parse: (written) => (written === null ? null : String(written)),
  };
}

type Run<Value> = (doc: number, score: number) => Value;

/** Runs a script on a hit, or on each of its nested documents, and hands the results to `add`. */
function runner<Value>(
  { leaf, matcher }: SegmentSearch,
  holdersIn: HoldersIn,
  usesScore: boolean,
  run: Run<Value>,
  add: (value: Value) => void,
): (doc: number) => void {
  const holders = holdersIn(leaf.segment, () => true);
  let score = 0;
  const visit = (holder: number) => add(run(holder, score));
  return (doc) => {
    if (usesScore) score = matcher.score(doc);
    holders(doc, visit);
  };
}

function scopeOf({ shard, leaf: { segment } }: SegmentSearch): ScriptScope {
  return { segment, field: (name) => shard.field(name), ordinals: (field) => shard.ordinals(field, segment) };
}
