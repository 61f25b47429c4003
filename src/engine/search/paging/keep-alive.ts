import { ILLEGAL_ARGUMENT } from "../../../schema/problem.js";
import { DAY, HOUR, MINUTE, SECOND } from "../../../schema/values/dates/calendar.js";
import { EngineError } from "../../engine-error.js";
import { MAX_KEEP_ALIVE_HOURS } from "../limits.js";

const MILLISECONDS = new Map(
  Object.entries({ d: DAY, h: HOUR, m: MINUTE, s: SECOND, ms: 1, micros: 1e-3, nanos: 1e-6 }),
);

/** The milliseconds in a time such as "30s" or "5m". */
export function parseKeepAlive(written: string): number {
  const [, amount, unit = ""] = /^(\d+)\s*([a-z]+)$/.exec(written.trim().toLowerCase()) ?? [];
  const milliseconds = written === "0" ? 0 : Number(amount) * (MILLISECONDS.get(unit) ?? NaN);
  if (Number.isNaN(milliseconds)) {
    const message = `failed to parse the keep-alive [${written}] as a time value: unit is missing or unrecognized. Write it like 30s or 5m.`;
    throw new EngineError(ILLEGAL_ARGUMENT, message);
  }
  if (milliseconds > MAX_KEEP_ALIVE_HOURS * HOUR) {
    const message = `Keep alive for request (${written}) is too large. It must be less than (${MAX_KEEP_ALIVE_HOURS}h). It only has to last until the next page.`;
    throw new EngineError(ILLEGAL_ARGUMENT, message);
  }
  return milliseconds;
}
