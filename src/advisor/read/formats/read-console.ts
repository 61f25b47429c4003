// Dev Tools text: a line with a method and a path, then any number of JSON bodies.
import type { FileReading } from "../file-reading.js";
import { locatedJson } from "../json/json-source.js";
import { type Fault, parseValueAt, skipBlank } from "../json/lenient-json.js";
import type { Located } from "../json/located.js";
import { readApiCall } from "../requests/api-call.js";
import type { Source } from "../source.js";
import type { Passage } from "../text/passage.js";
import { placeholderIn, unrendered } from "./placeholders.js";
import { brokenDefinition } from "./read-json.js";

/** Prose may start with "Get" or "Put" too, so in small letters the path must look like one. */
export const REQUEST_LINE =
  /^[ \t]*(?:(GET|POST|PUT|DELETE|HEAD|PATCH)[ \t]+([^\s{][^\r\n]*)|([Gg]et|[Pp]ost|[Pp]ut|[Dd]elete)[ \t]+([^\s{]+)[ \t]*$)/m;

const BLOCK_COMMENT = /^[ \t]*\/\*[^]*?(?:\*\/|$(?![^]))/;
const DEFINES = /^\/?(_(index_|component_)?template\/|[^_/][^/]*\/?($|_mapping))/;

export function readConsole(passage: Passage, reading: FileReading): void {
  const lines = new RegExp(`${BLOCK_COMMENT.source}|${REQUEST_LINE.source}`, "gm");
  const requests = [...passage.text.matchAll(lines)].filter((match) => match[1] ?? match[3]);
  const rename = recreations();
  requests.forEach((request, position) => {
    const method = (request[1] ?? request[3] ?? "").toUpperCase();
    const rest = request[2] ?? request[4] ?? "";
    const url = rest.replace(/\s(\{|#|\/\/|HTTP\/).*/, "").trim();
    const urlEnd = request.index + request[0].length - rest.length + url.length;
    const { bodies, fault } = bodiesIn(passage, urlEnd, requests[position + 1]?.index ?? passage.text.length);
    const source = sourceAt(passage, urlEnd - url.length, url.length);
    if (!fault) readApiCall({ method, url, bodies, source, rename }, reading);
    else if (!url.includes("_bulk")) reportFault(fault, passage, method === "PUT" && DEFINES.test(url), reading);
  });
}

export function bodiesIn(passage: Passage, from: number, to: number): { bodies: Located[]; fault?: Fault } {
  const text = passage.text.slice(from, to);
  const bodies: Located[] = [];
  // A raw HTTP request has its headers before the body.
  const headers = /^(?: HTTP\/[\d.]+)?(?:\r?\n[\w-]+: .*)*/.exec(text)?.[0].length ?? 0;
  for (let start = skipBlank(text, headers); text[start] === "{";) {
    const parsed = parseValueAt(text, start);
    if ("fault" in parsed) {
      const placeholder = placeholderIn(text, start);
      const { offset, cause } = placeholder ? { ...placeholder, cause: unrendered(placeholder) } : parsed.fault;
      return { bodies, fault: { offset: from + offset, cause } };
    }
    bodies.push(locatedJson(parsed.value, passage, { start: from + start, end: from + parsed.end }));
    start = skipBlank(text, parsed.end);
  }
  return { bodies };
}

export function reportFault(fault: Fault, passage: Passage, isDefinition: boolean, reading: FileReading): void {
  const { line, column } = passage.placeAt(fault.offset);
  if (isDefinition && !fault.cause.includes("render it first"))
    throw brokenDefinition(`${reading.file}:${line}:${column}`, fault.cause);
  reading.resemblesInput = true;
  reading.skip(line, fault.cause);
}

/** For a request without a body: every path is at its URL. */
export function sourceAt(passage: Passage, offset: number, length: number): Source {
  const { file, kind } = passage.origin;
  return { file, kind, locate: () => passage.placeAt(offset, length), editable: () => undefined };
}

/** A script may create an index again with another mapping. Each creation is an index of its own: `books (2)`. */
export function recreations(): (index: string, isCreated: boolean) => string {
  const creations = new Map<string, number>();
  return (index, isCreated) => {
    const count = (creations.get(index) ?? 0) + Number(isCreated);
    creations.set(index, count);
    return count > 1 ? `${index} (${count})` : index;
  };
}
