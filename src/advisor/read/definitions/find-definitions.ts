// The outer shapes in which definitions are written and replied.
import { isTypelessMapping } from "../../../schema/definition/parse-mapping.js";
import { isJsonObject, type JsonObject, valueAt } from "../../../schema/json/json.js";
import { type FoundDefinition, SECTIONS } from "../found.js";
import { childOf, itemsIn, type Located, membersIn, objectAt, textOf, textsOf } from "../json/located.js";

type Root = Located<JsonObject>;

/** Settings that no other kind of file has at its top level. */
const TELLING_SETTING =
  /^(index\.|(number_of_shards|number_of_replicas|refresh_interval|max_result_window|sort\.field|codec|similarity)$)/;
const JSON_SCHEMA_KEYS = [
  "$schema",
  "$id",
  "$ref",
  "$defs",
  "definitions",
  "required",
  "additionalProperties",
  "title",
];

export function findDefinitions(root: Root): FoundDefinition[] {
  const single = listedTemplate(root) ?? unnamedDefinition(root);
  if (single) return [single];
  const lists = [childOf(root, "index_templates"), childOf(root, "component_templates")];
  const listed = lists.flatMap(itemsIn).flatMap((item) => listedTemplate(item) ?? []);
  if (listed.length > 0) return listed;
  const state = objectAt(root, "metadata", "indices") && objectAt(root, "metadata");
  return state ? clusterState(state) : byName(root);
}

export function indexDefinition(name: string | undefined, root: Root): FoundDefinition {
  return { kind: "index", name, root, sections: sectionsOf(root) };
}

export function templateDefinition(
  kind: FoundDefinition["kind"],
  name: string | undefined,
  root: Root,
): FoundDefinition {
  return { kind, name, root, sections: sectionsOf(kind === "legacy" ? root : childOf(root, "template")) };
}

function sectionsOf(body: Located): FoundDefinition["sections"] {
  const written = SECTIONS.filter((section) => (valueAt(body.value, [section]) ?? null) !== null);
  const sections = Object.fromEntries(written.map((section) => [section, childOf(body, section)]));
  const typed = objectAt(body, "mappings", "properties");
  return typed && isTypeCalledProperties(typed.value) ? { ...sections, mappings: typed } : sections;
}

/** A field called `properties` would have a type or properties of its own, and no other objects beside them. */
function isTypeCalledProperties({ properties, ...others }: JsonObject): boolean {
  if (!isJsonObject(properties) || Object.keys(others).length > 0 || typeof properties.type === "string") return false;
  return Object.keys(properties).some((key) => key !== "properties" && key !== "meta" && isJsonObject(properties[key]));
}

/** An entry of the reply to `GET _index_template` or `GET _component_template`. */
function listedTemplate(entry: Located): FoundDefinition | undefined {
  const name = textOf(valueAt(entry.value, ["name"]));
  const composable = objectAt(entry, "index_template");
  if (composable) return templateDefinition("composable", name, composable);
  const component = objectAt(entry, "component_template");
  return component && templateDefinition("component", name, component);
}

function unnamedDefinition(root: Root): FoundDefinition | undefined {
  const template = templateKind(root.value);
  if (template) return templateDefinition(template, undefined, root);
  if (isCreateBody(root.value)) return indexDefinition(undefined, root);
  const piece = { kind: "index", name: undefined, root } as const;
  if (isBareMapping(root.value) || isTypedMapping(root.value)) return { ...piece, sections: { mappings: root } };
  return isBareSettings(root.value) ? { ...piece, sections: { settings: root } } : undefined;
}

function templateKind(json: JsonObject): FoundDefinition["kind"] | undefined {
  const { template, index_patterns: patterns } = json;
  const hasSections = SECTIONS.some((section) => isJsonObject(json[section]));
  if (textsOf(patterns).length > 0) return hasSections || json.order !== undefined ? "legacy" : "composable";
  if (typeof template === "string") return hasSections && isJsonObject(json.mappings) ? "legacy" : undefined;
  if (!isJsonObject(template) || !SECTIONS.some((section) => isJsonObject(template[section]))) return undefined;
  // The reply to `_simulate_index` is merged already.
  return json.overlapping === undefined ? "component" : "index";
}

function isCreateBody(json: JsonObject): boolean {
  const { mappings, settings } = json;
  // An index may itself be called `mappings` or `settings`.
  if (Object.values(json).every(isReplyEntry)) return false;
  if (isJsonObject(mappings)) return isTypelessMapping(mappings) || isTypedMapping(mappings) || hasOnlySections(json);
  if (mappings !== undefined && hasOnlySections(json)) return true;
  // A slip for `mappings`, which must not pass for the name of a mapping type.
  if (isJsonObject(json.mapping) && isBareMapping(json.mapping)) return true;
  return isJsonObject(settings) && (isBareSettings(settings) || isJsonObject(settings.sort));
}

function hasOnlySections(json: JsonObject): boolean {
  return Object.keys(json).every((key) => (SECTIONS as readonly string[]).includes(key));
}

function isBareMapping(json: JsonObject): boolean {
  const { properties, dynamic_templates: templates, type } = json;
  if (typeof type === "string" || JSON_SCHEMA_KEYS.some((key) => key in json)) return false;
  if (Array.isArray(templates)) return true;
  if (!isJsonObject(properties)) return false;
  const fields = Object.values(properties);
  const isField = (field: unknown) => isJsonObject(field) && (typeof field.type === "string" || "properties" in field);
  return fields.length === 0 ? Object.keys(json).length <= 2 : fields.some(isField);
}

function isTypedMapping(json: JsonObject): boolean {
  const types = Object.values(json);
  return types.length > 0 && types.every((type) => isJsonObject(type) && isBareMapping(type));
}

function isBareSettings(json: JsonObject): boolean {
  const { index, analysis, sort } = json;
  if (Object.keys(json).some((key) => TELLING_SETTING.test(key) && !/\.(html|[cm]?[jt]sx?|css|md)$/.test(key)))
    return true;
  if (isJsonObject(analysis) && ["analyzer", "normalizer", "filter", "tokenizer"].some((key) => key in analysis))
    return true;
  if (isJsonObject(sort) && "field" in sort && "order" in sort) return true;
  return isJsonObject(index) && (isJsonObject(index.sort) || isJsonObject(index.mapping) || isBareSettings(index));
}

function isReplyEntry(json: unknown): boolean {
  if (!isJsonObject(json)) return false;
  const { mappings, settings, aliases } = json;
  if (isJsonObject(mappings)) return !("type" in mappings && typeof mappings.type === "string");
  return (isJsonObject(settings) && isBareSettings(settings)) || (isJsonObject(aliases) && hasOnlySections(json));
}

/** The replies to `GET /index`, `_mapping`, `_settings`, `_alias` and `_template`. */
function byName(reply: Located): FoundDefinition[] {
  const members = membersIn(reply);
  const isTemplate = (entry: Root) => templateKind(entry.value) !== undefined;
  if (!members.every(([, entry]) => isTemplate(entry) || isReplyEntry(entry.value))) return [];
  return members.map(([name, entry]) => {
    const kind = templateKind(entry.value);
    return kind ? templateDefinition(kind, name, entry) : { ...indexDefinition(name, entry), live: true };
  });
}

function clusterState(metadata: Root): FoundDefinition[] {
  const templates = [
    childOf(metadata, "templates"),
    childOf(metadata, "index_template", "index_template"),
    childOf(metadata, "component_template", "component_template"),
  ];
  const indices = membersIn(childOf(metadata, "indices")).map(([name, entry]): FoundDefinition => {
    const { settings, mappings } = sectionsOf(entry);
    const names = textsOf(entry.value.aliases);
    const aliases = { ...childOf(entry, "aliases"), value: Object.fromEntries(names.map((alias) => [alias, {}])) };
    // The cluster state keeps the level of the type name even on servers that have no types.
    const sections = { settings, mappings: objectAt(entry, "mappings", "_doc") ?? mappings, aliases };
    return { kind: "index", name, root: entry, sections, live: true };
  });
  return [...indices, ...templates.flatMap(byName)];
}
