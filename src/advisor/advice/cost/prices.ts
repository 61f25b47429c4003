// Written by `npm run calibrate -- --write`, which fits them to bench/calibration/measurements/.
import type { ServerProduct } from "../../../schema/target/version.js";
import type { Prices } from "./work.js";

export const PRICES: Readonly<Record<ServerProduct, Prices>> = {
  elasticsearch: {
    request: 580000,
    fetch: 5300,
    match: 2.6,
    leap: 18,
    compare: 9.6,
    seek: 6.2,
    insert: 27,
    probe: 150,
    point: 1.9,
    aggregate: 17,
    score: 29,
  },
  opensearch: {
    request: 690000,
    fetch: 8800,
    match: 2,
    leap: 13,
    compare: 8.1,
    seek: 5.7,
    insert: 59,
    probe: 210,
    point: 1.4,
    aggregate: 23,
    score: 13,
  },
};
