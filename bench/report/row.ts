/** A line of the table. Less is better in every unit. */
export interface Row {
  readonly work: string;
  readonly unit: "ms" | "bytes";
  readonly ours: number;
  /** What `theirs` is the figure of. */
  readonly against: string;
  readonly theirs: number;
  /** The most that ours ÷ theirs may be. A row without one is only shown. */
  readonly target?: number;
}

export interface Group {
  readonly title: string;
  readonly rows: readonly Row[];
}

export function ratioOf({ ours, theirs }: Row): number {
  return ours / theirs;
}

export function fallsShort(row: Row): boolean {
  return row.target !== undefined && ratioOf(row) > row.target;
}

export function rounded(value: number, digits = 3): string {
  return value.toLocaleString("en-GB", { maximumSignificantDigits: digits });
}

/** A large lead reads better as a fraction. */
export function formatRatio(ratio: number): string {
  return ratio < 0.5 ? `1/${rounded(1 / ratio)}` : `${rounded(ratio)}×`;
}
