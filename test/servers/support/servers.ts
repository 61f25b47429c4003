import { inject } from "vitest";
import { RealServer } from "./real-server.js";

/** The servers of this run, for `describe.each(servers)("$name", (server) => …)`. */
export const servers = inject("servers").map((info) => new RealServer(info));
