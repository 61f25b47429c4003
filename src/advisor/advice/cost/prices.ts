// Written by `npm run calibrate -- --write`, which fits them to bench/calibration/measurements/.
import type { ServerProduct } from "../../../schema/target/version.js";
import type { Prices } from "./work.js";

export const PRICES: Readonly<Record<ServerProduct, Prices>> = {
  elasticsearch: {
    request: 560000,
    fetch: 5600,
    match: 3,
    leap: 20,
    compare: 8.6,
    seek: 6.4,
    insert: 31,
    probe: 240,
    point: 1.5,
    aggregate: 14,
    score: 29,
  },
  opensearch: {
    request: 650000,
    fetch: 10000,
    match: 2.2,
    leap: 14,
    compare: 8.6,
    seek: 6.5,
    insert: 65,
    probe: 310,
    point: 1.3,
    aggregate: 22,
    score: 14,
  },
};
