import type { Field } from "../definition/definition.js";
import { fieldType, LONG_RANGE } from "../definition/field-types.js";
import type { Scalar } from "../json/json.js";
import type { Bound } from "../request/query.js";
import { parseBoolean } from "./boolean.js";
import { dateFormatOf } from "./dates/date-format.js";
import { parseDateMath } from "./dates/date-math.js";
import { epochNanos } from "./dates/instant.js";
import { timeZone, UTC } from "./dates/time-zone.js";
import { adjacentDouble, parseDouble } from "./floating-number.js";
import { floatingReader, outOfRange, scalingFactor, unscale } from "./number-reader.js";
import { addWhole, type Truncated, truncate } from "./whole-number.js";

/** The stored values that a query matches. Both ends are inclusive, and an open end is infinite. */
export interface StoredRange {
  readonly min: number | bigint;
  readonly max: number | bigint;
}

export interface WrittenRange {
  readonly lower: Bound | undefined;
  readonly upper: Bound | undefined;
  readonly format?: string | undefined;
  readonly timeZone?: string | undefined;
}

/** The way from a bound into its range: up from the lower, down from the upper. */
type Inward = 1 | -1;
type EndReader = (bound: Bound, inward: Inward) => number | bigint;

/** What a range matches on a numeric, date or boolean field, or `undefined` for nothing. Throws a `ValueError`. */
export function storedRange(field: Field, range: WrittenRange, now: number): StoredRange | undefined {
  const end = endReader(field, range, now);
  const min = range.lower ? end(range.lower, 1) : -Infinity;
  const max = range.upper ? end(range.upper, -1) : Infinity;
  return min <= max ? { min, max } : undefined;
}

/** What a term matches. A date matches all that it leaves unsaid: "2024-03-01" is the whole day. */
export function storedTerm(field: Field, value: Scalar, now: number, zone?: string): StoredRange | undefined {
  if (field.family === "floating") {
    const stored = floatingReader(field)(value);
    return { min: stored, max: stored };
  }
  if (field.family === "whole" && truncate(value).fraction !== 0) return undefined;
  const bound = { value, inclusive: true };
  return storedRange(field, { lower: bound, upper: bound, timeZone: zone }, now);
}

function endReader(field: Field, range: WrittenRange, now: number): EndReader {
  if (field.family === "date") return dateEnd(field, range, now);
  if (field.family === "whole") return wholeEnd(field.type);
  if (field.family === "boolean")
    return ({ value, inclusive }, inward) => Number(parseBoolean(value)) + (inclusive ? 0 : inward);
  return field.type === "scaled_float" ? scaledEnd(scalingFactor(field)) : floatingEnd(field);
}

function wholeEnd(type: string): EndReader {
  const [min, max] = fieldType(type).range ?? LONG_RANGE;
  return ({ value, inclusive }, inward) => {
    const truncated = truncate(value);
    if (truncated.whole < min || truncated.whole > max) throw outOfRange(value, type);
    return firstInside(truncated, inclusive, inward);
  };
}

function firstInside({ whole, fraction }: Truncated, inclusive: boolean, inward: Inward): number | bigint {
  const isOutside = fraction === 0 ? !inclusive : fraction === inward;
  return isOutside ? addWhole(whole, inward) : whole;
}

function floatingEnd(field: Field): EndReader {
  const read = floatingReader(field);
  return ({ value, inclusive }, inward) => (inclusive ? read(value) : adjacentDouble(read(value), inward));
}

function scaledEnd(factor: number): EndReader {
  return ({ value, inclusive }, inward) => {
    // Fifteen digits undo the error of the product: 0.07 × 100 is 7 steps, not 7.000000000000001.
    const steps = Number((parseDouble(value) * factor).toPrecision(15));
    const edge = inclusive || !Number.isFinite(steps) ? steps : adjacentDouble(steps, inward);
    return unscale(inward === 1 ? Math.ceil(edge) : Math.floor(edge), factor);
  };
}

function dateEnd(field: Field, range: WrittenRange, now: number): EndReader {
  const format = dateFormatOf(field, range.format);
  const zone = range.timeZone === undefined ? UTC : timeZone(range.timeZone);
  return ({ value, inclusive }, inward) => {
    // `gt` and `lte` reach to the end of what the date leaves unsaid.
    const roundUp = inclusive === (inward === -1);
    const instant = parseDateMath(value, format, { now, zone, roundUp });
    const stored = field.type === "date_nanos" ? epochNanos(instant) : instant.millis;
    return inclusive ? stored : addWhole(stored, inward);
  };
}
