import type { NumberArray, OrdinalArray } from "../segment.js";
import { inSlices } from "./pace.js";

/** The same numbers in the narrowest array that holds them all exactly. */
export async function narrowNumbers(values: Float64Array): Promise<NumberArray> {
  const seen = { magnitudeBits: 0, allInts: true, allFloats: true };
  await inSlices(values.length, (from, to) => {
    for (let at = from; at < to; at++) {
      const value = values[at]!;
      const int = value | 0;
      seen.magnitudeBits |= int ^ (int >> 31);
      if (!Object.is(int, value)) seen.allInts = false;
      if (Math.fround(value) !== value) seen.allFloats = false;
    }
  });
  if (!seen.allInts) return seen.allFloats ? new Float32Array(values) : values;
  if (seen.magnitudeBits <= 0x7f) return new Int8Array(values);
  return seen.magnitudeBits <= 0x7fff ? new Int16Array(values) : new Int32Array(values);
}

export function narrowOrdinals(values: Uint32Array, greatest: number): OrdinalArray {
  if (greatest <= 0xff) return new Uint8Array(values);
  return greatest <= 0xffff ? new Uint16Array(values) : values;
}
