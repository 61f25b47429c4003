// Written by `npm run calibrate -- --write`, which fits them to bench/calibration/measurements/.
import type { ServerProduct } from "../../../schema/target/version.js";
import type { Prices } from "./work.js";

export const PRICES: Readonly<Record<ServerProduct, Prices>> = {
  elasticsearch: {
    request: 600000,
    fetch: 3400,
    match: 2.9,
    leap: 19,
    compare: 10,
    seek: 8.5,
    insert: 30,
    lookup: 470,
    probe: 300,
    point: 1.8,
    aggregate: 18,
    score: 25,
  },
  opensearch: {
    request: 690000,
    fetch: 7700,
    match: 2.3,
    leap: 14,
    compare: 12,
    seek: 8.7,
    insert: 58,
    lookup: 250,
    probe: 330,
    point: 2,
    aggregate: 33,
    score: 13,
  },
};
