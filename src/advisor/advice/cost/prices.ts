// Written by `npm run calibrate -- --write`, which fits them to bench/calibration/measurements/.
import type { ServerProduct } from "../../../schema/target/version.js";
import type { Prices } from "./work.js";

export const PRICES: Readonly<Record<ServerProduct, Prices>> = {
  elasticsearch: {
    request: 570000,
    fetch: 5300,
    match: 2.9,
    leap: 20,
    compare: 8.9,
    seek: 5.5,
    insert: 26,
    probe: 150,
    point: 1.7,
    aggregate: 16,
    score: 28,
  },
  opensearch: {
    request: 680000,
    fetch: 8800,
    match: 2.2,
    leap: 14,
    compare: 7.9,
    seek: 5,
    insert: 57,
    probe: 220,
    point: 1.3,
    aggregate: 22,
    score: 14,
  },
};
