// curl commands in a script or a note. Their credentials and headers are never kept, not even in an excerpt.
import type { FileReading } from "../file-reading.js";
import { embeddedSource } from "../json/json-source.js";
import { parseValueAt, skipBlank } from "../json/lenient-json.js";
import type { Located } from "../json/located.js";
import { readApiCall } from "../requests/api-call.js";
import { Passage } from "../text/passage.js";
import { bodiesIn, recreations, reportFault, sourceAt } from "./read-console.js";
import { shellWords, type Word } from "./shell-words.js";

export const CURL_COMMAND = /^[ \t]*(?:[$>] )?curl(?:\.exe)?(?=\s)/m;

const DATA = /^(?:-d|--data(?:-raw|-binary|-ascii)?|--json)(?:=|$)|^-d/;
const METHOD = /^(?:--request(?:=|$)|-[a-zA-Z]*?X)/;
const OPTION_WITH_VALUE =
  /^(-[a-zA-Z]*[uHoAbceEmwxK]|--(user|header|output|cacert|cert|key|cookie|proxy|max-time|connect-timeout|retry|write-out|user-agent|oauth2-bearer|aws-sigv4|resolve))$/;
/** A scheme and host, a host with a port, or a variable that stands for them. */
const SERVER = /^(?:https?:\/\/[^/]*|\$\{?\w+[^/]*|%\w+%[^/]*|[^/]*(?::\d+|localhost))/i;

interface Command {
  method?: string;
  url?: Word;
  data?: Word;
}

export function readCurl(script: Passage, reading: FileReading): void {
  const commands = commandsIn(script.text);
  const passage = new Passage(masked(script.text, commands), script.origin);
  const rename = recreations();
  for (const { method, url, data } of commands) {
    if (!url) continue;
    const path = url.text.replace(SERVER, "");
    const source = sourceAt(passage, url.start, url.end - url.start);
    if (data?.text.startsWith("@")) {
      reading.skipAt(source, `the body is in ${data.text.slice(1)}; name that file instead`);
      continue;
    }
    const { bodies, fault } = data ? bodiesOf(data, passage) : { bodies: [], fault: undefined };
    if (!fault) readApiCall({ method: method ?? (data ? "POST" : "GET"), url: path, bodies, source, rename }, reading);
    else if (!path.includes("_bulk")) reportFault(fault, passage, false, reading);
  }
}

function commandsIn(script: string): (Command & { words: Word[] })[] {
  const commands = [];
  const starts = new RegExp(CURL_COMMAND, "gm");
  while (starts.test(script)) {
    const { words, input, end } = shellWords(script, starts.lastIndex);
    const command = interpret(words);
    commands.push({ ...command, words, data: command.data?.text === "@-" ? (input ?? command.data) : command.data });
    starts.lastIndex = end;
  }
  return commands;
}

function interpret(words: readonly Word[]): Command {
  const command: Command = {};
  const rest = words.toReversed();
  const valueOf = (word: Word, option: RegExp) => {
    const text = word.text.replace(option, "");
    return text === "" ? rest.pop() : { ...word, text };
  };
  for (let word = rest.pop(); word; word = rest.pop()) {
    if (DATA.test(word.text)) command.data = valueOf(word, DATA);
    else if (METHOD.test(word.text) && !/^-[uH]/.test(word.text)) command.method = valueOf(word, METHOD)?.text;
    else if (OPTION_WITH_VALUE.test(word.text)) rest.pop();
    else if (!word.text.startsWith("-") && word.text.includes("/")) command.url ??= word;
  }
  return command;
}

/** The script with the values of options, and the user in a URL, starred out. Every offset stays as it was. */
function masked(script: string, commands: ReturnType<typeof commandsIn>): string {
  const stars = (text: string) => text.replace(/[^\r\n]/g, "*");
  let result = "";
  for (const { words, url, data, method } of commands) {
    for (const word of words) {
      const written = script.slice(word.start, word.end);
      const isHarmless =
        word.start === data?.start || word.text === method || /^(-X?[a-zA-Z]|--[a-z-]+|-X[A-Z]+)$/.test(written);
      const shown = word === url ? written.replace(/[^/'"]*@/, stars) : isHarmless ? written : stars(written);
      result += script.slice(result.length, word.start) + shown;
    }
  }
  return result + script.slice(result.length);
}

function bodiesOf(data: Word, passage: Passage): ReturnType<typeof bodiesIn> {
  const verbatim = passage.text.slice(data.start, data.end).indexOf(data.text);
  if (verbatim >= 0) return bodiesIn(passage, data.start + verbatim, data.start + verbatim + data.text.length);

  const bodies: Located[] = [];
  for (let start = skipBlank(data.text, 0); start < data.text.length;) {
    const parsed = parseValueAt(data.text, start);
    if ("fault" in parsed) {
      const cause = /\$[\w{(]/.test(data.text)
        ? "the body uses a shell variable; fill it in first"
        : parsed.fault.cause;
      return { bodies, fault: { offset: data.start, cause } };
    }
    bodies.push({
      value: parsed.value,
      source: embeddedSource(passage, data.text.slice(start, parsed.end), () => data),
    });
    start = skipBlank(data.text, parsed.end);
  }
  return { bodies };
}
