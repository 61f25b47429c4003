// What every fixture of the disk format holds.

export const DEFINITION = {
  settings: { "sort.field": ["published", "id"], "sort.order": ["desc", "asc"] },
  aliases: { library: {} },
  mappings: {
    properties: {
      id: { type: "keyword" },
      title: { type: "text" },
      tags: { type: "keyword" },
      published: { type: "date" },
      serial: { type: "long" },
      price: { type: "double" },
      inPrint: { type: "boolean" },
      printedAt: { type: "geo_point" },
      addedFrom: { type: "ip" },
      reviews: { type: "nested", properties: { by: { type: "keyword" }, stars: { type: "byte" } } },
    },
  },
};

export const TEMPLATE = {
  index_patterns: ["loans-*"],
  template: { mappings: { properties: { book: { type: "keyword" } } } },
};

export const FIRST_SEGMENT = [
  {
    id: "a",
    title: "The red river",
    tags: ["travel", "water"],
    published: "2001-01-01",
    serial: 9007199254740993n,
    price: 12.5,
    inPrint: true,
    printedAt: { lat: 52.37, lon: 4.9 },
    addedFrom: "192.0.2.1",
    reviews: [
      { by: "ann", stars: 5 },
      { by: "bob", stars: 1 },
    ],
  },
  { id: "b", title: "Deleted before a commit", published: "2002-01-01", reviews: [{ by: "ann", stars: 5 }] },
  { id: "c", title: "A river, red at dawn", tags: ["water"], published: "2005-01-01", serial: -3, price: 7.25 },
];

export const SECOND_SEGMENT = [
  {
    id: "d",
    title: "Ünïcode 川 🙂",
    tags: ["travel"],
    published: "2003-01-01",
    inPrint: false,
    printedAt: { lat: 35.68, lon: 139.69 },
    addedFrom: "2001:db8::1",
    reviews: [
      { by: "ann", stars: 2 },
      { by: "bob", stars: 5 },
    ],
  },
  { id: "e", title: "Deleted in the log", published: "2006-01-01" },
  { id: "f", title: "Never published" },
];

export const LOGGED = [{ id: "g", title: "Only in the log", published: "2004-01-01", shelfMark: 7 }];

export const DELETED = { committed: "b", logged: "e" };
