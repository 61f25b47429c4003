/** A buffer that is filled from the front. */
export class GrowingBytes {
  bytes: Buffer = Buffer.alloc(0);
  length = 0;

  /** Makes room for this many more bytes, which may replace `bytes`. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(this.length + count, this.bytes.length * 2));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }

  /** Returns a copy of the contents, and starts again. */
  take(): Buffer {
    const contents = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return contents;
  }
}

/** An array of twice the length, which starts with these values. */
export function grown<Values extends Uint32Array | Int32Array | Float64Array>(
  values: Values,
  Values: new (length: number) => Values,
): Values {
  const doubled = new Values(values.length * 2);
  doubled.set(values);
  return doubled;
}
