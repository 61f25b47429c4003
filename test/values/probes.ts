import type { Probe } from "./probe.js";
import { aggregations, unsignedAggregations } from "./probes/aggregations.js";
import { bounds, scaledBounds } from "./probes/bounds.js";
import { queryStrings } from "./probes/query-strings.js";
import { scripts } from "./probes/scripts.js";
import { dates, numbers, rareNumbers } from "./probes/stored-values.js";

export const PROBES: readonly Probe[] = [
  numbers,
  rareNumbers,
  dates,
  bounds,
  scaledBounds,
  queryStrings,
  scripts,
  aggregations,
  unsignedAggregations,
];
