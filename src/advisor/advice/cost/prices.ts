// Written by `npm run calibrate -- --write`, which fits them to bench/calibration/measurements/.
import type { ServerProduct } from "../../../schema/target/version.js";
import type { Prices } from "./work.js";

export const PRICES: Readonly<Record<ServerProduct, Prices>> = {
  elasticsearch: {
    request: 570000,
    fetch: 5500,
    match: 2.8,
    leap: 20,
    compare: 9.1,
    seek: 6.6,
    insert: 29,
    probe: 130,
    point: 1.9,
    aggregate: 16,
    score: 29,
  },
  opensearch: {
    request: 670000,
    fetch: 10000,
    match: 2.2,
    leap: 14,
    compare: 8.8,
    seek: 6.7,
    insert: 61,
    probe: 170,
    point: 1.6,
    aggregate: 24,
    score: 14,
  },
};
