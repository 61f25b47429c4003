import type { Field } from "../../../schema/definition/definition.js";
import { unsupported } from "../../engine-error.js";
import type { Terms } from "../../segment/segment.js";
import type { ShardContext } from "../shard-context.js";

// Every step is rounded to 32 bits where Lucene's is, so that equal scores tie here as they do there.
const float = Math.fround;
const K1 = float(1.2);
const B = 0.75;

/** Lengths below this are kept exactly in a norm. Past it, a norm holds a shift and three bits. */
const EXACT_LENGTHS = 24;

function decodeNorm(norm: number): number {
  const shift = ((norm - EXACT_LENGTHS) >> 3) - 1;
  return shift < 0 ? norm : EXACT_LENGTHS + (8 | ((norm - EXACT_LENGTHS) & 7)) * 2 ** shift;
}

/** The score of a term, or of a phrase's terms together, from the statistics of a whole shard. */
export class Bm25 {
  private readonly weight: number;
  private readonly averageLength: number;

  constructor(shard: ShardContext, field: Field, words: readonly string[], boost: number) {
    checkSimilarity(shard, field);
    const segments = shard.snapshot.leaves.flatMap(({ segment }) => segment.terms(field.name) ?? []);
    const sum = (figure: (terms: Terms) => number) => segments.reduce((total, terms) => total + figure(terms), 0);
    const docCount = sum((terms) => terms.docCount);
    let idf = 0;
    for (const word of words) {
      const docFreq = sum((terms) => frequencyOf(word, terms));
      idf += float(Math.log(1 + (docCount - docFreq + 0.5) / (docFreq + 0.5)));
    }
    this.weight = float((shard.can.legacyBm25 ? float(boost * float(1 + K1)) : boost) * float(idf));
    this.averageLength = float(sum((terms) => terms.sumTotalTermFreq) / docCount);
  }

  /** @param norms Absent for a field without them, where every document counts as one term long. */
  score(frequency: number, norms: Uint8Array | undefined, doc: number): number {
    const length = norms ? decodeNorm(norms[doc]!) : 1;
    const inverseNorm = float(1 / float(K1 * float(1 - B + float(float(B * length) / this.averageLength))));
    return float(this.weight - float(this.weight / float(1 + float(frequency * inverseNorm))));
  }
}

function frequencyOf(word: string, terms: Terms): number {
  const ordinal = terms.dictionary.seek(word);
  return ordinal < 0 ? 0 : terms.docFreq(ordinal);
}

function checkSimilarity({ definition }: ShardContext, field: Field): void {
  const { similarity = "BM25" } = field.options;
  if (similarity !== "BM25" || definition.settings.has("index.similarity.default.type")) {
    throw unsupported(
      `scoring "${field.name}" with a similarity other than the default BM25`,
      "Use the clause as a filter.",
    );
  }
}
