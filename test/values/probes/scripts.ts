import { answerEach, type Probe } from "../probe.js";

const TYPES = {
  n: "integer",
  big: "long",
  f: "float",
  k: "keyword",
  d: "date",
  b: "boolean",
  ip: "ip",
  g: "geo_point",
};
const documents = [
  {
    n: [7, 9],
    big: 2n ** 53n + 1n,
    f: 1.1,
    k: ["Pear", "apple"],
    d: "2024-03-01T10:20:30.120Z",
    b: true,
    ip: "::1",
    g: "48.85,2.35",
  },
  { n: -7, big: 2n ** 63n - 1n, f: 2, d: "1969-12-31T23:59:00Z", b: false, ip: "1.2.3.4", g: "0,0" },
];
const params = { two: 2, half: 0.5, huge: 5_000_000_000, name: "n", ranks: { Pear: 1 }, list: [7, "Pear"], yes: true };

/** Servers limit how often they compile, so the expressions of one line run as one script. As text, each shows its type. */
const EXPRESSIONS = [
  [
    "doc['n'].value / 2",
    "doc['n'].value % 2",
    "doc['n'].value / 2.0",
    "doc.n.value * params.half",
    "doc[params.name].value / params.two",
  ],
  [
    "2147483647 + 1",
    "2147483647L + 1",
    "params.two * 2147483647",
    "params.huge * params.huge",
    "-2147483648 / -1",
    "0x10 + 010",
    "1e7",
    "1 / 0.0",
  ],
  [
    "doc['big'].value + 1",
    "doc['big'].value * 3",
    "doc['big'].value / 3",
    "doc['big'].value % 10",
    "-doc['big'].value",
    "doc['big'].value + 0.0",
  ],
  [
    "(int) doc['big'].value",
    "(int) doc['f'].value",
    "(long) 1e30",
    "(int) -1e30",
    "(float) doc['f'].value",
    "(double) 1 / 2",
    "1.1f * 3",
    "doc['f'].value",
  ],
  [
    "(doc['b'].value ? 1 : 2.0) / 2",
    "(doc['b'].value ? doc['n'].value : 0.5) / 2",
    "doc['b'].value && !params.yes || 1 < 2",
  ],
  [
    "Math.max(1, 2)",
    "Math.abs(doc['n'].value)",
    "Math.round(-2.5)",
    "Math.floor(doc['f'].value)",
    "Math.pow(2, 10)",
    "Math.sqrt(2)",
    "Math.rint(2.5)",
    "Math.PI",
    "Long.MAX_VALUE",
  ],
  [
    "doc['n'].size()",
    "doc['n'].length",
    "doc['k'].empty",
    "doc['k'].isEmpty()",
    "doc['n'][0]",
    "doc['n'][-1]",
    "doc.containsKey('k')",
    "doc.containsKey('x')",
    "doc['k'].contains('Pear')",
    "doc['n'].contains(7)",
  ],
  [
    "doc['d'].value.toInstant().toEpochMilli()",
    "doc['d'].value.toInstant().getEpochSecond()",
    "doc['d'].value.year",
    "doc['d'].value.getMonthValue()",
    "doc['d'].value.hour",
    "doc['d'].value",
  ],
  [
    "params.ranks['Pear']",
    "params.ranks.Plum",
    "params.ranks.Plum ?: 9",
    "params.ranks.getOrDefault('x', 3)",
    "params.list.indexOf('Pear')",
    "params.list.contains(doc['n'].value)",
    "params['two']",
    "params.nothing == null",
    "params.constructor",
  ],
  [
    "1 + 2 + 'a' + 1 + 2",
    "'It\\'s'.toUpperCase().substring(1)",
    "\"a\" == 'a'",
    "1 == 1.0",
    "doc['big'].value == 9007199254740992L",
    "doc['ip'].value",
    "Integer.parseInt('12') / 5",
  ],
  [
    "doc['g'].lat",
    "doc['g'].value.lon",
    "Math.round(doc['g'].arcDistance(51.5, 0))",
    "Math.round(doc['g'].planeDistance(51.5, 0))",
  ],
].map((line) => ({ type: "string", source: `'' + ${line.map((expression) => `(${expression})`).join(" + ' ' + ")}` }));

const NUMBERS = [
  "return doc['n'].value * 2; // twice",
  "doc['k'].size() == 0 ? -1 : doc['k'].value.length()",
  "if (doc['k'].empty) { return 0; } else if (params.yes) { return 1.5; } else { return 2; }",
  "doc['d'].value.millis",
  "doc['d'].value.toEpochSecond()",
  "if (doc['b'].value) return 1; return _score",
  ...[
    "doc['k'].value.length()",
    "doc['x'].value",
    "doc['n'].value / 0",
    "params.nothing + 1",
    "'a'",
    "doc['b'].value",
    "1 +",
    "3000000000",
    "likes",
  ],
].map((source) => ({ type: "number", source }));

export const scripts: Probe = {
  name: "scripts",
  needs: "lang-painless",
  differences: { "value.millis": "Elasticsearch documents it, and OpenSearch 3 has dropped it." },
  async ask(backend) {
    await backend.create({
      mappings: { properties: Object.fromEntries(Object.entries(TYPES).map(([name, type]) => [name, { type }])) },
    });
    await backend.index(documents);
    return answerEach([...EXPRESSIONS, ...NUMBERS], async ({ type, source }) => {
      const found = await backend.search({ sort: ["_doc", { _script: { type, script: { source, params } } }] });
      return typeof found === "string" ? found : found.hits.hits.map(({ sort }) => sort![1]!);
    });
  },
};
