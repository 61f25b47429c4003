import { type Dataset, type Document, type FieldType, PAGE_SIZE, type Query } from "../data/dataset.js";
import { loadPeer } from "../peers/load-peer.js";
import { type Contender, MAX_BUCKETS, type Setup } from "./contender.js";

interface Results {
  readonly count: number;
  readonly hits: readonly { readonly document: Document }[];
  readonly facets?: Record<string, { readonly values: Record<string, number> }>;
}

interface Orama {
  create(options: object): unknown;
  insert(db: unknown, document: Document): unknown;
  search(db: unknown, parameters: object): Results;
}

const TYPES: Record<FieldType, string> = { keyword: "enum", date: "number", integer: "number", text: "string" };

/** Orama keeps nothing on disk. It sorts by one field, so it takes only a data set whose times are unique. */
export async function loadOrama(): Promise<(setup: Setup) => Contender> {
  const orama = (await loadPeer("@orama/orama")) as Orama;
  return ({ dataset }) => {
    // It finds documents by their id without an index of that field.
    const indexed = Object.entries(dataset.fields).filter(([name]) => name !== "id");
    const db = orama.create({
      schema: Object.fromEntries(indexed.map(([name, type]) => [name, TYPES[type]])),
      sort: { unsortableProperties: indexed.map(([name]) => name).filter((name) => name !== dataset.order[0]) },
    });
    return {
      ingest(documents) {
        for (const document of documents) orama.insert(db, document);
      },
      prepare(query) {
        const parameters = parametersOf(query, dataset);
        return () => {
          const { hits, count, facets } = orama.search(db, parameters);
          if (query.countBy) return { counts: facets![query.countBy]!.values };
          return { documents: hits.map((hit) => hit.document), total: query.total ? count : undefined };
        };
      },
      close: () => undefined,
    };
  };
}

function parametersOf({ equal = {}, atLeast, text, after, offset, countBy }: Query, { order }: Dataset): object {
  if (countBy) return { limit: 0, facets: { [countBy]: { limit: MAX_BUCKETS } } };
  const time = order[0]!;
  const where = {
    ...Object.fromEntries(Object.entries(equal).map(([field, value]) => [field, { eq: value }])),
    ...(atLeast && { [atLeast.field]: { gte: atLeast.value } }),
    ...(after && { [time]: { lt: after[0] } }),
  };
  return {
    ...(Object.keys(where).length > 0 && { where }),
    ...(text && { term: text.word, properties: [text.field] }),
    sortBy: { property: time, order: "DESC" },
    limit: PAGE_SIZE,
    offset: offset ?? 0,
  };
}
