/** Terms in UTF-8, end to end. Term `n` runs from `offsets[n]` up to `offsets[n + 1]`. */
export interface TermBytes {
  readonly bytes: Uint8Array;
  readonly offsets: Uint32Array;
}

export function encodeTerms(terms: readonly string[]): TermBytes {
  const joined = terms.join("");
  const isAscii = Buffer.byteLength(joined) === joined.length;
  const offsets = new Uint32Array(terms.length + 1);
  for (let n = 0; n < terms.length; n++)
    offsets[n + 1] = offsets[n]! + (isAscii ? terms[n]!.length : Buffer.byteLength(terms[n]!));
  const bytes = Buffer.alloc(offsets[terms.length]!);
  if (isAscii) bytes.write(joined, "latin1");
  // One at a time, or two terms' lone surrogates could join into a pair.
  else terms.forEach((term, n) => bytes.write(term, offsets[n]!));
  return { bytes, offsets };
}

/** Compares term `a` of `left` with term `b` of `right`, as unsigned bytes. */
export function compareTerms(left: TermBytes, a: number, right: TermBytes, b: number): number {
  const leftEnd = left.offsets[a + 1]!;
  const rightEnd = right.offsets[b + 1]!;
  let leftAt = left.offsets[a]!;
  let rightAt = right.offsets[b]!;
  while (leftAt < leftEnd && rightAt < rightEnd) {
    const difference = left.bytes[leftAt++]! - right.bytes[rightAt++]!;
    if (difference !== 0) return difference;
  }
  return leftEnd - leftAt - (rightEnd - rightAt);
}
