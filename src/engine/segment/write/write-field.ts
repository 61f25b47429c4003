import type { Field } from "../../../schema/definition/definition.js";
import { switchOf } from "../../../schema/definition/parse-mapping.js";
import { BitSet } from "../bit-set.js";
import type { FieldTable } from "../format/segment-table.js";
import { groupByDoc, sortWithinDocs, withoutRepeats } from "./group-by-doc.js";
import { mergeTerms } from "./merge-terms.js";
import { narrowNumbers, narrowOrdinals } from "./narrow.js";
import { inSlices } from "./pace.js";
import { type Placed, placeEntries, type Run, type TermEntries } from "./run.js";
import { type Destination, writeColumn, writeRankedColumn } from "./write-column.js";
import { writePostings } from "./write-postings.js";

type Parts = Omit<FieldTable, "name">;

/** Returns nothing when no document has the field. */
export async function writeField(
  destination: Destination,
  field: Field,
  runs: readonly Run[],
  docMaps: readonly Int32Array[],
): Promise<FieldTable | undefined> {
  const { name } = field;
  const numbers = await placeEntries(runs, docMaps, (run) => run.numbers(name));
  const terms = await placeEntries(runs, docMaps, (run) => run.terms(name));
  const parts = {
    ...(numbers.length > 0 && (await writeNumbers(destination, field, numbers))),
    ...(terms.length > 0 && (await writeTerms(destination, field, terms))),
  };
  return Object.keys(parts).length > 0 ? { name, ...parts } : undefined;
}

async function writeNumbers(destination: Destination, field: Field, sources: readonly Placed[]): Promise<Parts> {
  const { file, maxDoc } = destination;
  const grouped = await groupByDoc(sources, maxDoc, Float64Array);
  const { values, extras } = grouped;
  if (values.length === 0) return {};
  await sortWithinDocs(grouped);
  if (field.family === "geo_point") {
    const column = await writeColumn(destination, grouped, new Int32Array(values));
    return { points: { ...column, longitudes: await file.section(extras ?? new Int32Array(values.length)) } };
  }
  const column = await writeRankedColumn(destination, grouped, await narrowNumbers(values));
  return { numbers: { ...column, residuals: extras && (await file.section(new Int16Array(extras))) } };
}

async function writeTerms(
  destination: Destination,
  field: Field,
  sources: readonly Placed<TermEntries>[],
): Promise<Parts> {
  const { file, maxDoc } = destination;
  const isText = field.family === "text";
  const merged = await mergeTerms(sources);
  const termCount = merged.dictionary.offsets.length - 1;
  if (termCount === 0 && !isText) return {};

  const dictionary = {
    bytes: await file.section(merged.dictionary.bytes),
    offsets: await file.section(merged.dictionary.offsets),
  };
  const options = { termCount, norms: switchOf(field.options.norms) ?? isText, positions: isText };
  const tokens = await groupByDoc(merged.placed, maxDoc, Uint32Array);
  if (isText) {
    const postings = await writePostings(destination, tokens, options);
    return { dictionary, postings, holders: await file.section((await holdersOf(sources, maxDoc)).words) };
  }

  await sortWithinDocs(tokens);
  const distinct = await withoutRepeats(tokens);
  return {
    dictionary,
    ordinals: await writeRankedColumn(destination, distinct, narrowOrdinals(distinct.values, termCount - 1)),
    postings: field.indexed ? await writePostings(destination, distinct, options) : undefined,
  };
}

async function holdersOf(sources: readonly Placed<TermEntries>[], maxDoc: number): Promise<BitSet> {
  const docs = new BitSet(maxDoc);
  for (const { entries, docMap } of sources) {
    const holders = entries.holders ?? entries.docs;
    await inSlices(holders.length, (from, to) => {
      for (let at = from; at < to; at++) {
        const doc = docMap[holders[at]!]!;
        if (doc >= 0) docs.add(doc);
      }
    });
  }
  return docs;
}
