// The servers read a number as it is spelt: 1.0 makes a new field a float, and is the keyword "1.0".
// `JSON.parse` loses that, so the few documents where it matters are parsed again.
import { type Node, parseTree } from "jsonc-parser";
import { exactNumber } from "../../schema/json/exact-json.js";

const DECIMAL_LITERAL = /[:,[]\s*(-?\d+[.eE][\d.eE+-]*)(?=\s*[,}\]])/g;

/** A number that JavaScript would spell otherwise. */
export class WrittenNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

export function mayHaveWrittenNumbers(json: string): boolean {
  for (const [, literal] of json.matchAll(DECIMAL_LITERAL)) if (String(Number(literal)) !== literal) return true;
  return false;
}

/** Parses valid JSON, with a `WrittenNumber` wherever a spelling would be lost. */
export function parseKeepingSpellings(json: string): unknown {
  const valueOf = ({ type, children = [], offset, length, value }: Node): unknown => {
    if (type === "array") return children.map(valueOf);
    if (type === "object") return Object.fromEntries(children.map((member) => member.children!.map(valueOf)));
    if (type !== "number") return value;
    const literal = json.slice(offset, offset + length);
    return /[.eE]/.test(literal) && String(value) !== literal ? new WrittenNumber(literal) : exactNumber(literal);
  };
  return valueOf(parseTree(json)!);
}
