import fc from "fast-check";

/** `rare` about once in `odds + 1`, so that a generated case seldom has more than one fault. */
export function rarely<Rare, Usual = undefined>(
  rare: fc.Arbitrary<Rare>,
  usual?: fc.Arbitrary<Usual>,
  odds = 8,
): fc.Arbitrary<Rare | Usual> {
  return fc.oneof(
    { arbitrary: usual ?? fc.constant(undefined as Usual), weight: odds },
    { arbitrary: rare, weight: 1 },
  );
}
