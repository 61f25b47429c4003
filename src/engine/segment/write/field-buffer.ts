import { residualOf } from "../../../schema/values/whole-number.js";
import type { FieldPlan } from "../../document/document-plan.js";
import type { FieldValue, GridPoint } from "../../document/value-reader.js";
import { grown } from "./growing.js";
import type { Entries, TermEntries } from "./run.js";
import { TermTable } from "./term-table.js";

const FIRST_CAPACITY = 4;

/** One field's values, in order of arrival. */
export class FieldBuffer {
  private readonly numberList = new EntryList();
  private readonly termList = new EntryList();
  private readonly termTable = new TermTable();
  private readonly holders: number[] = [];
  private nextPosition = 0;

  /** An estimate of the memory held. */
  get bytes(): number {
    return this.numberList.bytes + this.termList.bytes + this.termTable.bytes;
  }

  add(doc: number, plan: FieldPlan, value: FieldValue): void {
    switch (plan.storage) {
      case "number": {
        this.numberList.add(doc, Number(value), residualOf(value as number | bigint));
        return;
      }
      case "boolean":
        this.addTerm(doc, value === 0 ? "F" : "T", 0);
        {
          this.numberList.add(doc, value as number, 0);
          return;
        }
      case "point": {
        this.numberList.add(doc, (value as GridPoint).latitude, (value as GridPoint).longitude);
        return;
      }
      case "term": {
        this.addTerm(doc, value as string, 0);
        return;
      }
      case "text": {
        this.addText(doc, plan, value as string);
        return;
      }
    }
  }

  numbers(): Entries | undefined {
    return this.numberList.length > 0 ? this.numberList.contents() : undefined;
  }

  terms(): TermEntries | undefined {
    if (this.termList.length === 0 && this.holders.length === 0) return undefined;
    return { ...this.termList.contents(), terms: this.termTable.contents(), holders: new Uint32Array(this.holders) };
  }

  private addText(doc: number, { analyzer, positionGap }: FieldPlan, text: string): void {
    if (this.holders.at(-1) !== doc) {
      this.holders.push(doc);
      this.nextPosition = 0;
    }
    for (const token of analyzer.tokens(text)) this.addTerm(doc, token, this.nextPosition++);
    this.nextPosition += positionGap;
  }

  private addTerm(doc: number, term: string, position: number): void {
    this.termList.add(doc, this.termTable.numberOf(term), position);
  }
}

class EntryList {
  length = 0;
  private docs = new Uint32Array(FIRST_CAPACITY);
  private values = new Float64Array(FIRST_CAPACITY);
  private extras: Int32Array | undefined;

  get bytes(): number {
    return this.docs.byteLength + this.values.byteLength + (this.extras?.byteLength ?? 0);
  }

  add(doc: number, value: number, extra: number): void {
    if (this.length === this.docs.length) this.grow();
    const at = this.length++;
    this.docs[at] = doc;
    this.values[at] = value;
    if (extra !== 0) (this.extras ??= new Int32Array(this.docs.length))[at] = extra;
  }

  contents(): Entries {
    const { docs, values, extras, length } = this;
    return { docs: docs.subarray(0, length), values: values.subarray(0, length), extras: extras?.subarray(0, length) };
  }

  private grow(): void {
    this.docs = grown(this.docs, Uint32Array);
    this.values = grown(this.values, Float64Array);
    this.extras &&= grown(this.extras, Int32Array);
  }
}
