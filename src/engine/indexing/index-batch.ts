import { parseJson, stringifyJson } from "../../schema/json/exact-json.js";
import { isJsonObject, type JsonObject } from "../../schema/json/json.js";
import type { ResolvedIndex } from "../../schema/resolve/resolved.js";
import { checkBlocks } from "../catalog/blocks.js";
import { invalidRequest, refused } from "../catalog/catalog-errors.js";
import { type ParsedDocument, parseDocument } from "../document/parse-document.js";
import type { DocumentSource, WriteOperation, WriteSuccess } from "../writes.js";
import { checkId, generateId } from "./document-id.js";
import type { IndexWriter } from "./index-writer.js";
import { type PreparedWrite, type Revision, revisionOf } from "./revision.js";
import { updateDocument } from "./update-document.js";

type Update = Extract<WriteOperation, { action: "update" }>;

/**
 * The writes of one batch to one index, checked and staged but not applied. Each sees those before it.
 * A document is staged only once it has passed every check, so a bad one has nothing to undo.
 */
export class IndexBatch {
  readonly writes: PreparedWrite[] = [];
  private readonly latest = new Map<string, PreparedWrite>();
  /** With the fields that this batch's documents add. */
  private index: ResolvedIndex;

  constructor(readonly writer: IndexWriter) {
    checkBlocks(writer.index, "write");
    this.index = writer.index;
  }

  /** Throws for this operation alone. */
  prepare(operation: WriteOperation): WriteSuccess {
    const { action } = operation;
    if (operation.id === undefined && operation.ifSeqNo === undefined && (action === "index" || action === "create"))
      return this.put(generateId(), operation.source, undefined);

    const id = operation.id!;
    checkId(id);
    const pending = this.latest.get(id);
    const current = pending ? revisionOf(pending) : this.writer.find(id);
    if (action === "update") return this.update(operation, current);
    this.checkSeqNo(operation, current);
    if (action === "delete") return this.delete(id, current);
    if (action === "create" && current?.source)
      throw this.conflict(
        id,
        `document already exists (current version [${current.version}]). Index it to replace it.`,
      );
    if (action !== "create" && (action as string) !== "index")
      throw invalidRequest(`the action [${String(action)}] is none of index, create, update and delete.`);
    return this.put(id, operation.source, current);
  }

  private put(id: string, source: DocumentSource, current: Revision | undefined): WriteSuccess {
    const document = parseDocument(this.index, id, source);
    this.index = document.index;
    return this.record(current?.source ? "updated" : "created", { id, document, current });
  }

  private delete(id: string, current: Revision | undefined): WriteSuccess {
    return this.record(current?.source ? "deleted" : "not_found", { id, document: undefined, current });
  }

  private update(operation: Update, current: Revision | undefined): WriteSuccess {
    const { id, doc, upsert } = operation;
    const { name } = this.writer.metadata;
    if (!isJsonObject(doc)) throw invalidRequest("script or doc is missing. Give the fields to change as doc.");
    if (!current?.source && !upsert) {
      const message = `[${id}]: document missing. Index it first, or give an upsert.`;
      throw refused(404, "document_missing_exception", message, name);
    }
    this.checkSeqNo(operation, current);
    if (!current?.source) return this.put(id, upsert!, current);

    const source = parseJson(current.source()) as JsonObject;
    // Through JSON first, so that a Date counts as its text and not as an empty object to merge.
    const updated = updateDocument(source, parseJson(stringifyJson(doc)) as JsonObject);
    if (updated !== source) return this.put(id, updated, current);
    return { index: name, id, result: "noop", version: current.version, seqNo: current.seqNo };
  }

  private record(result: WriteSuccess["result"], { id, document, current }: Outcome): WriteSuccess {
    const version = (current?.version ?? 0) + 1;
    const seqNo = this.writer.nextSeqNo + this.writes.length;
    const arrival = document && this.writer.stage(document, version, seqNo);
    const supersedes = current !== undefined;
    const write = { id, version, seqNo, source: document?.source, arrival, index: this.index, supersedes };
    this.writes.push(write);
    this.latest.set(id, write);
    return { index: this.writer.metadata.name, id, result, version, seqNo };
  }

  private checkSeqNo({ id = "", ifSeqNo }: WriteOperation, current: Revision | undefined): void {
    if (ifSeqNo === undefined || ifSeqNo === current?.seqNo) return;
    const found = current ? `current document has seqNo [${current.seqNo}]` : "but no document was found";
    throw this.conflict(id, `required seqNo [${ifSeqNo}], ${found}. Read it again, and retry.`);
  }

  private conflict(id: string, cause: string): Error {
    const { name } = this.writer.metadata;
    return refused(409, "version_conflict_engine_exception", `[${id}]: version conflict, ${cause}`, name);
  }
}

interface Outcome {
  readonly id: string;
  /** Absent for a delete. */
  readonly document: ParsedDocument | undefined;
  readonly current: Revision | undefined;
}
