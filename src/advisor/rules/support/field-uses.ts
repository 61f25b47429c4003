import type { Field } from "../../../schema/definition/definition.js";
import { lookupField } from "../../../schema/definition/lookup-field.js";
import type { FieldUse, ResolvedRequest } from "../../../schema/resolve/resolved.js";
import { groupBy } from "../../shared/collections.js";

export type MappedUse = FieldUse & { readonly field: Field };

/** The mentions of fields that the mapping declares, behind any alias. */
export function mappedUses({ fields }: ResolvedRequest): MappedUse[] {
  return fields.flatMap((use) => {
    const { lookup } = use;
    const declared = lookup.kind === "field" && (lookup.via === "mapping" || lookup.via === "alias");
    return declared ? [{ ...use, field: lookup.field }] : [];
  });
}

export function fieldNamed(name: string, { index, request }: ResolvedRequest): Field | undefined {
  const lookup = lookupField(index.definition, name, request.runtimeFields);
  return lookup.kind === "field" ? lookup.field : undefined;
}

/** The use depends on the order of the field's values. */
export function isOrderedUse({ use, by }: FieldUse): boolean {
  return use === "sort" || by === "range";
}

const ID_WORDS = new Set(["id", "ids", "uid", "uuid", "guid", "ulid", "pk", "key", "sku", "isbn", "hash", "slug"]);

/** The words of a field's own name, without its objects or multi-field: `order.customerId` has "customer" and "id". */
export function wordsOf(field: Pick<Field, "name" | "parent">): string[] {
  const leaf = (field.parent ?? field.name).split(".").at(-1) ?? "";
  const spaced = leaf.replaceAll(/([a-z\d])([A-Z])/g, "$1 $2").toLowerCase();
  return spaced.split(/[^a-z\d]+/).filter(Boolean);
}

export function isNamedLikeId(field: Pick<Field, "name" | "parent">): boolean {
  return ID_WORDS.has(wordsOf(field).at(-1) ?? "");
}

/** Every mention of each mapped field, across searches. */
export function usesOf(searches: readonly { readonly resolved: ResolvedRequest }[]): Map<Field, MappedUse[]> {
  const uses = searches.flatMap(({ resolved }) => mappedUses(resolved));
  return groupBy(uses, ({ field }) => field);
}
