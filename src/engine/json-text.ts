import type { SearchParams } from "../schema/request/request.js";

/** JSON that is passed on as it was written: it is never parsed, and `1.0` stays `1.0`. */
export class JsonText {
  constructor(readonly text: string) {}
}

/** A symbol, so that neither a URL nor a user of the engine can set it. */
const SOURCE_AS_TEXT = Symbol("source as text");

/** The parameters of a search whose hits are to have `JsonText` in place of each whole `_source`. */
export function withSourceAsText(params: SearchParams): SearchParams {
  return { ...params, [SOURCE_AS_TEXT]: true };
}

export function wantsSourceAsText(params: SearchParams): boolean {
  return SOURCE_AS_TEXT in params;
}
