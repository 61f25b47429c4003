import { readFileSync } from "node:fs";

/** One request. Its text may hold `<scroll>`, `<pit>` and `<after>`, which stand for what the last replies gave. */
export interface Step {
  /** Such as `GET /talk-shop/_search`. */
  readonly line: string;
  readonly body: string | undefined;
}

/** The start of every name in a conversation. */
export const PREFIX = "talk-";

/** Reads requests as the Dev Tools console has them: a method and a path, then any body, until the next method. */
export function readConversation(file: URL): Step[] {
  const requests = readFileSync(file, "utf8").split(/^(?=GET|PUT|POST|DELETE|HEAD)/m);
  return requests.map((request) => {
    const [, line = "", body = ""] = /^(\S+ \S+)\s(.*)$/s.exec(request) ?? [];
    return { line, body: body === "" ? undefined : body };
  });
}
