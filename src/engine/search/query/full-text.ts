import type { Field } from "../../../schema/definition/definition.js";
import type { MatchPhraseQuery, MatchQuery } from "../../../schema/request/query.js";
import { analysisOf } from "../../analysis/index-analysis.js";
import { allOf } from "../match/boolean.js";
import { NOTHING } from "../match/matcher.js";
import { Phrase, type PhraseWord } from "../match/phrase.js";
import { Bm25 } from "./bm25.js";
import { minimumShouldMatch } from "./minimum-should-match.js";
import { anyWeight, termWeight, valueWeight, withSearchable } from "./term-level.js";
import { postingsAt } from "./term-weights.js";
import { leniently, MATCH_ALL, MATCH_NONE, mismatch, type Place, type Weight } from "./weight.js";

export function compileMatch(query: MatchQuery, place: Place): Weight {
  return leniently(query.lenient ?? false, () =>
    analysed(query, place, (field, words) => {
      const weights = words.map((word) => termWeight(field, word, place));
      const optional = query.operator === "or" ? words.length : 0;
      const minimum = minimumShouldMatch(query.minimumShouldMatch, optional);
      if (minimum > optional) return MATCH_NONE;
      if (optional > 0) return anyWeight(weights, Math.max(minimum, 1));
      return (segment) => allOf(weights.map((weight) => weight(segment)));
    }),
  );
}

export function compileMatchPhrase(query: MatchPhraseQuery, place: Place): Weight {
  return analysed(query, place, (field, words) => phraseWeight(field, words, query.slop, place));
}

/** Handles every case but that of several words, which is left to `combine`. */
function analysed(
  query: MatchQuery | MatchPhraseQuery,
  place: Place,
  combine: (field: Field, words: readonly string[]) => Weight,
): Weight {
  return withSearchable(query.field, place, (field) => {
    const words = wordsOf(query, field, place);
    place.countClauses(query.kind === "match" ? (words?.length ?? 1) : 1);
    if (!words) return valueWeight(field, query.text, place);
    if (words.length === 0) return query.zeroTermsQuery === "all" ? place.constant(MATCH_ALL) : MATCH_NONE;
    return words.length === 1 ? termWeight(field, words[0]!, place) : combine(field, words);
  });
}

/** Absent where the text is taken as one value. */
function wordsOf(query: MatchQuery | MatchPhraseQuery, field: Field, { shard }: Place): string[] | undefined {
  const analysis = analysisOf(shard.definition);
  const text = String(query.text);
  const named = query.analyzer === undefined ? undefined : analysis.analyzer(query.analyzer);
  if (field.family === "text") {
    return (named ?? (query.kind === "match" ? analysis.searchAnalyzer(field) : analysis.quoteAnalyzer(field))).tokens(
      text,
    );
  }
  if (field.family !== "keyword" || field.name === "_id") return undefined;
  if (named) return named.tokens(text);
  if (String(field.options.split_queries_on_whitespace) !== "true" || query.kind !== "match") return undefined;
  return text.match(/\S+/g)?.map((word) => analysis.searchAnalyzer(field).normalize(word)) ?? [];
}

function phraseWeight(field: Field, words: readonly string[], slop: number, { shard, boost }: Place): Weight {
  const { index_options: kept = "positions" } = field.options;
  if (field.family !== "text" || (kept !== "positions" && kept !== "offsets")) {
    throw mismatch(`field:[${field.name}] was indexed without position data; cannot run PhraseQuery.`);
  }
  const bm25 = boost === undefined ? undefined : new Bm25(shard, field, words, boost);
  return (segment) => {
    const terms = segment.terms(field.name);
    if (!terms) return NOTHING;
    const found: PhraseWord[] = [];
    for (const [offset, term] of words.entries()) {
      const ordinal = terms.dictionary.seek(term);
      const occurrences = ordinal < 0 ? undefined : terms.occurrences(ordinal);
      if (!occurrences) return NOTHING;
      found.push({ term, offset, postings: postingsAt(terms, ordinal), occurrences });
    }
    return new Phrase(found, slop, (doc, frequency) => bm25?.score(frequency, terms.norms, doc) ?? 0);
  };
}
