// Gives each tally to the indices that its requests searched.
import { matchesWildcard } from "../../../schema/json/wildcard.js";
import { counted, someOf } from "../../read/wording.js";
import { groupBy, sumOf } from "../collections.js";
import type { Tally } from "../counting/tally.js";
import { chooseSamples } from "../shapes/choose-samples.js";
import type { DefinedIndex } from "./defined-indices.js";
import { familyOf, isSystemIndex } from "./index-family.js";
import { IndexMatcher, partsOf } from "./index-matcher.js";

/** A definition, or the family of an index that has none. */
export type Home = DefinedIndex | string;

export interface Assignment {
  readonly portions: { readonly tally: Tally; readonly requests: number; readonly alsoSearches: readonly Home[] }[];
  readonly members: Set<string>;
}

/** For searches that name no index, when there is no definition either. */
const UNNAMED = "(unnamed)";

export function assignTallies(
  tallies: readonly Tally[],
  defined: readonly DefinedIndex[],
  notices: string[],
): Map<Home, Assignment> {
  const matcher = new IndexMatcher(defined);
  const names = [...new Set(tallies.flatMap(namesIn))].sort();
  const homes = homesByName(names, matcher, notices);
  const searched = withoutSystemSearches(tallies, homes, notices);
  const byShape = groupBy(
    searched.filter((tally) => namesIn(tally).length > 0),
    ({ shape }) => shape.key,
  );
  const allHomes = [...new Set([...homes.values()].flat())];
  const guessed = new Set<string>();

  const homesOfUnnamed = (tally: Tally): readonly Home[] => {
    // A request-level log often names no index, where the shards' lines for the same shape do.
    const alike = tally.subject.witness === "author" ? [] : (byShape.get(tally.shape.key) ?? []);
    const shown = alike
      .flatMap(namesIn)
      .sort()
      .flatMap((name) => homes.get(name) ?? []);
    if (shown.length > 0) return shown.slice(0, 1);
    if (matcher.searchable.length === 0) return allHomes.length === 1 ? allHomes : [UNNAMED];
    if (matcher.searchable.length === 1) return matcher.searchable;
    const guess = matcher.guess(chooseSamples(tally, 1)[0]?.request, tally.subject.file);
    for (const { definition } of guess) guessed.add(definition.name);
    return guess;
  };

  const assignments = new Map<Home, Assignment>(
    defined.map((index) => [index, { portions: [], members: new Set(index.members) }]),
  );
  for (const tally of searched) {
    const pairs = namesIn(tally).flatMap((name) => (homes.get(name) ?? []).map((home) => ({ name, home })));
    const reached =
      pairs.length > 0
        ? pairs.filter(({ home }) => !isExcluded(home, tally))
        : homesOfUnnamed(tally).map((home) => ({ name: "*", home }));
    const byHome = groupBy(reached, ({ home }) => home);
    const shares = new Map(
      [...byHome].map(([home, own]) => [
        home,
        requestsOn(
          tally,
          own.map(({ name }) => name),
          byHome.size,
        ),
      ]),
    );
    const spansHomes = sumOf(shares.values(), (requests) => requests) > tally.requests;
    for (const [home, own] of byHome) {
      const assignment = assignments.get(home) ?? { portions: [], members: new Set() };
      const others = spansHomes ? [...byHome.keys()].filter((other) => other !== home) : [];
      const requests = shares.get(home) ?? 0;
      if (requests > 0) assignment.portions.push({ tally, requests, alsoSearches: others });
      for (const { name } of own) if (!name.includes("*") && !isAliasOf(home, name)) assignment.members.add(name);
      assignments.set(home, assignment);
    }
  }
  if (guessed.size > 0)
    notices.push(
      `Searches that name no index were tied to ${someOf([...guessed].sort())}, by their folders and fields. Write INDEX=FILE to say otherwise.`,
    );
  return assignments;
}

function namesIn({ subject, members }: Tally): string[] {
  return subject.isFamily ? [...members.keys()] : partsOf(subject.target).included;
}

function requestsOn({ subject, members, requests }: Tally, names: readonly string[], homes: number): number {
  const onMembers = sumOf(names, (name) => members.get(name) ?? 0);
  return subject.isFamily && homes > 1 && onMembers > 0 ? Math.min(requests, onMembers) : requests;
}

function isExcluded(home: Home, { subject }: Tally): boolean {
  const name = typeof home === "string" ? home : home.definition.name;
  return partsOf(subject.target).excluded.some((pattern) => matchesWildcard(pattern, name));
}

function isAliasOf(home: Home, name: string): boolean {
  return typeof home !== "string" && home.definition.aliases.includes(name);
}

function homesByName(names: readonly string[], matcher: IndexMatcher, notices: string[]): Map<string, readonly Home[]> {
  const unmatched = names.filter((name) => matcher.match(name).length === 0);
  const used = new Set(names.flatMap((name) => matcher.match(name)));
  const unused = matcher.searchable.filter((index) => !used.has(index));
  const strays = unmatched.filter((name) => !isSystemIndex(familyOf(name)));
  const [only, another] = matcher.searchable;
  const servesAll = only?.isNamedByFile && !another && isOneFamily(used.size > 0 ? names : strays);

  const standIns = new Map<string, readonly DefinedIndex[]>();
  for (const [family, members] of groupBy(strays, familyOf)) {
    const similar = servesAll ? [only] : unused.filter((index) => resembles(index, family));
    if (similar.length === 0) continue;
    for (const member of members) standIns.set(member, similar);
    const chosen = someOf(similar.map(({ definition }) => definition.name));
    if (servesAll && only.template)
      notices.push(`The patterns of ${chosen} do not match ${family}, but it is the only definition, so it was used.`);
    else if (!servesAll)
      notices.push(
        `No definition is called ${family}, so its searches were tied to ${chosen}, by the likeness of the names.`,
      );
  }
  const patterns = strays.filter((name) => name.includes("*") && name !== "*");
  const familyFor = (name: string) => patterns.find((pattern) => matchesWildcard(pattern, name)) ?? familyOf(name);
  return new Map(
    names.map((name) => {
      const matched = standIns.get(name) ?? matcher.match(name);
      return [name, matched.length > 0 ? matched : [familyFor(name)]];
    }),
  );
}

/** `orders`, `orders-*` and `orders-2025.01` may all be said of one family. */
function isOneFamily(names: readonly string[]): boolean {
  const stems = names.filter((name) => name !== "*").map((name) => familyOf(name).replace(/[._-]?\*$/, ""));
  return new Set(stems).size <= 1;
}

/** One name is the other with an environment before it or a version after it. */
function resembles({ names, patterns }: DefinedIndex, family: string): boolean {
  const bare = (name: string) => name.replace(/[._-]?\*$/, "").replace(/[._-]v\d+$/, "");
  const isPrefixed = (long: string, short: string) =>
    long === short || (long.endsWith(short) && /[._-]/.test(long.charAt(long.length - short.length - 1)));
  return [...names, ...patterns]
    .map(bare)
    .some((name) => name !== "" && (isPrefixed(name, bare(family)) || isPrefixed(bare(family), name)));
}

/** The stack's searches of its own indices are left out, unless they are all there is or their definitions were given. */
function withoutSystemSearches(
  tallies: readonly Tally[],
  homes: ReadonlyMap<string, readonly Home[]>,
  notices: string[],
): readonly Tally[] {
  const isSystem = (tally: Tally) => {
    const reached = namesIn(tally).flatMap((name) => homes.get(name) ?? []);
    return (
      tally.subject.witness !== "author" &&
      reached.length > 0 &&
      reached.every((home) => typeof home === "string" && isSystemIndex(home))
    );
  };
  const own = tallies.filter((tally) => !isSystem(tally));
  if (own.length === 0 || own.length === tallies.length) return tallies;
  const requests = sumOf(tallies.filter(isSystem), (tally) => tally.ownRequests);
  notices.push(`Left out ${counted(requests, "request")} to the stack's own indices, whose names start with a dot.`);
  return own;
}
