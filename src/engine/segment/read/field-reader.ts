import { BitSet } from "../bit-set.js";
import type { ColumnTable, FieldTable, RankedTable } from "../format/segment-table.js";
import type {
  Blocks,
  Column,
  NumberArray,
  NumberColumn,
  OrdinalArray,
  OrdinalColumn,
  PointColumn,
} from "../segment.js";
import { DictionaryReader } from "./dictionary-reader.js";
import { PostingsReader } from "./postings-reader.js";
import type { SegmentFile } from "./segment-file.js";

/** One field of a segment. Each part is loaded on first use and kept. */
export class FieldReader {
  private loadedNumbers: NumberColumn | undefined;
  private loadedPoints: PointColumn | undefined;
  private loadedOrdinals: OrdinalColumn | undefined;
  private loadedDictionary: DictionaryReader | undefined;
  private loadedTerms: PostingsReader | undefined;
  private loadedHolders: BitSet | undefined;

  constructor(
    private readonly file: SegmentFile,
    private readonly table: FieldTable,
  ) {}

  numbers(): NumberColumn | undefined {
    const { numbers } = this.table;
    return (this.loadedNumbers ??= numbers && {
      ...this.rankedColumn(numbers),
      residuals: numbers.residuals && this.file.load(numbers.residuals),
    });
  }

  points(): PointColumn | undefined {
    const { points } = this.table;
    return (this.loadedPoints ??= points && { ...this.column(points), longitudes: this.file.load(points.longitudes) });
  }

  ordinals(): OrdinalColumn | undefined {
    const { ordinals } = this.table;
    return (this.loadedOrdinals ??= ordinals && { ...this.rankedColumn(ordinals), dictionary: this.dictionary()! });
  }

  dictionary(): DictionaryReader | undefined {
    const { dictionary } = this.table;
    this.loadedDictionary ??=
      dictionary && new DictionaryReader(this.file.load(dictionary.bytes), this.file.load(dictionary.offsets));
    return this.loadedDictionary;
  }

  terms(): PostingsReader | undefined {
    const { postings } = this.table;
    return (this.loadedTerms ??= postings && new PostingsReader(this.file, postings, this.dictionary()!));
  }

  docsWithField(): BitSet {
    const { holders } = this.table;
    return (this.loadedHolders ??= holders ? this.file.loadDocs(holders) : this.docsInColumn());
  }

  private docsInColumn(): BitSet {
    const { maxDoc } = this.file.table;
    const section = (this.table.numbers ?? this.table.ordinals ?? this.table.points)?.offsets;
    if (!section) return BitSet.full(maxDoc);
    const offsets = this.file.load(section);
    const docs = new BitSet(maxDoc);
    for (let doc = 0; doc < maxDoc; doc++) if (offsets[doc + 1]! > offsets[doc]!) docs.add(doc);
    return docs;
  }

  private column<Values extends NumberArray | OrdinalArray>(table: ColumnTable<Values>): Column<Values> {
    const { values, offsets, singleValued, dense } = table;
    return { values: this.file.load(values), offsets: offsets && this.file.load(offsets), singleValued, dense };
  }

  private rankedColumn<Values extends NumberArray | OrdinalArray>(table: RankedTable<Values>): Column<Values> & Blocks {
    return {
      ...this.column(table),
      blockMin: this.file.load(table.blockMin),
      blockMax: this.file.load(table.blockMax),
      blockHasMissing: table.blockHasMissing && this.file.load(table.blockHasMissing),
    };
  }
}
