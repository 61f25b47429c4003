// Written by `npm run calibrate -- --write`, which fits them to bench/calibration/measurements/.
import type { ServerProduct } from "../../../schema/target/version.js";
import type { Prices } from "./work.js";

export const PRICES: Readonly<Record<ServerProduct, Prices>> = {
  elasticsearch: {
    request: 560000,
    fetch: 5400,
    match: 2.9,
    leap: 21,
    compare: 9.7,
    seek: 12,
    insert: 31,
    probe: 230,
    point: 1.8,
    aggregate: 16,
    score: 25,
  },
  opensearch: {
    request: 670000,
    fetch: 8700,
    match: 2.3,
    leap: 14,
    compare: 12,
    seek: 8.6,
    insert: 58,
    probe: 300,
    point: 1.7,
    aggregate: 32,
    score: 14,
  },
};
