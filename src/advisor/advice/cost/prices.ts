// Written by `npm run calibrate -- --write`, which fits them to bench/calibration/measurements/.
import type { ServerProduct } from "../../../schema/target/version.js";
import type { Prices } from "./work.js";

export const PRICES: Readonly<Record<ServerProduct, Prices>> = {
  elasticsearch: {
    request: 500000,
    fetch: 5000,
    match: 3,
    leap: 18,
    compare: 8,
    insert: 40,
    point: 3,
    aggregate: 15,
    score: 20,
  },
  opensearch: {
    request: 550000,
    fetch: 5000,
    match: 3,
    leap: 18,
    compare: 8,
    insert: 60,
    point: 3,
    aggregate: 15,
    score: 20,
  },
};
