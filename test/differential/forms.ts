const group = (name: string, forms: string) => forms.split(/\s+/).map((form) => `${name}:${form}`);

/** What a run has to cover on every server. */
export const FORMS = [
  ...group(
    "query",
    `match_all match_none term term_on_text terms ids range date_math exists prefix wildcard bool constant_score nested
    match match_on_value match_phrase multi_match query_string geo_distance geo_bounding_box`,
  ),
  ...group(
    "sort",
    `relevance field bare several_keys _score _doc fielddata unmapped_type numeric_type nested _geo_distance`,
  ),
  ...group("type", "keyword boolean byte short integer long half_float float double date date_nanos ip"),
  ...group("mode", "default min max sum avg median"),
  ...group("missing", "default _first _last value"),
  ...group("nested", "path filter max_children deeper skipping_a_level"),
  ...group("distance", "one_origin several_origins nested ignore_unmapped arc plane"),
  ...group("point", "object string array wkt geohash"),
  ...group("paging", "from search_after scroll pit"),
  ...group("total", "default exact none bounded"),
  ...group("indices", "one several"),
  ...group("option", "track_scores post_filter collapse _source"),
  ...group(
    "aggregation",
    "terms terms_by_metric range histogram date_histogram filter nested min max sum avg stats value_count cardinality sub",
  ),
];

/** And where the server has them. */
export const OPTIONAL_FORMS = {
  painless: ["sort:_script", ...group("script", "number string score")],
  scaledFloat: ["type:scaled_float"],
  unsignedLong: ["type:unsigned_long"],
  // Every generated mapping has nested objects.
  indexSortWithNested: ["sort:index_sort", "sort:index_sort_reversed"],
  sortOnId: ["sort:_id"],
  sortFormat: ["sort:format"],
  legacyNestedSort: ["nested:legacy", "nested:without_context"],
};
