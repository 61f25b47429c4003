import { join } from "node:path";
import { type Dataset, type Document, PAGE_SIZE, type Query } from "../data/dataset.js";
import { loadPeer } from "../peers/load-peer.js";
import type { Call, Contender, Setup } from "./contender.js";

type Value = string | number;

interface Statement {
  run(...values: Value[]): unknown;
  all(...values: Value[]): Document[];
}

interface Database {
  exec(sql: string): unknown;
  prepare(sql: string): Statement;
  close(): unknown;
}

/** One transaction writes each page once under a rollback journal, and an exclusive lock spares reads a system call. */
const PRAGMAS = `
  pragma locking_mode = exclusive;
  pragma journal_mode = truncate;
  pragma synchronous = full;
  pragma cache_size = -1048576;
  pragma temp_store = memory;`;

export async function loadSqlite(): Promise<(setup: Setup) => Contender> {
  const peer = (await loadPeer("better-sqlite3")) as { default: new (path: string) => Database };
  return (setup) =>
    new Sqlite(new peer.default(join(setup.folder, "data.sqlite")), setup.dataset, setup.examples ?? []);
}

class Sqlite implements Contender {
  readonly #statements = new Map<string, Statement>();

  constructor(
    private readonly db: Database,
    private readonly dataset: Dataset,
    private readonly examples: readonly Query[],
  ) {
    db.exec(PRAGMAS);
  }

  /** Indexes are built after the load, which is the faster way. */
  ingest(documents: Iterable<Document>): void {
    const { fields } = this.dataset;
    const names = Object.keys(fields);
    const typeOf = (name: string) => (fields[name] === "keyword" || fields[name] === "text" ? "text" : "integer");
    const keyOf = (name: string) => (name === "id" && fields.id === "integer" ? " primary key" : "");
    this.db.exec(`begin; create table docs (${names.map((name) => `${name} ${typeOf(name)}${keyOf(name)}`).join()})`);
    const insert = this.db.prepare(`insert into docs values (${names.map(() => "?").join()})`);
    for (const document of documents) insert.run(...Object.values(document));
    const indexes = new Set(this.examples.map((query) => this.#idealIndex(query)));
    for (const sql of indexes) this.db.exec(sql);
    this.db.exec("commit");
  }

  prepare(query: Query): Call {
    if (query.countBy) return this.#countBy(query.countBy);
    if (query.text) return this.#withWord(query.text.word);
    const { where, values } = this.#conditions(query);
    const order = this.dataset.order.map((field) => `${field} desc`).join();
    const select = `select * from docs ${where} order by ${order} limit ${PAGE_SIZE}`;
    const { offset } = query;
    if (offset) {
      const deep = this.#statement(`${select} offset ?`);
      return () => ({ documents: deep.all(...values, offset) });
    }
    const page = this.#statement(select);
    if (!query.total) return () => ({ documents: page.all(...values) });
    const count = this.#statement(`select count(*) as total from docs ${where}`);
    return () => ({ documents: page.all(...values), total: count.all(...values)[0]!.total as number });
  }

  close(): void {
    this.db.close();
  }

  /** Equalities, then the order, then the range, so that the index covers a count. */
  #idealIndex({ equal = {}, atLeast, text, countBy }: Query): string {
    const { order } = this.dataset;
    // With the time as its rowid, FTS5 yields the newest matches first. That best case needs unique times.
    if (text)
      return `create virtual table words using fts5(${text.field}, content = '', columnsize = 0, detail = none);
        insert into words (rowid, ${text.field}) select ${order[0]!}, ${text.field} from docs order by 1;
        insert into words (words) values ('optimize')`;
    const columns = [...(countBy ? [countBy] : Object.keys(equal)), ...order, ...(atLeast ? [atLeast.field] : [])];
    return `create index by_${columns.join("_")} on docs (${columns.join()})`;
  }

  #conditions({ equal = {}, atLeast, after }: Query): { where: string; values: Value[] } {
    const { order } = this.dataset;
    const conditions = Object.keys(equal).map((field) => `${field} = ?`);
    if (atLeast) conditions.push(`${atLeast.field} >= ?`);
    if (after) conditions.push(`(${order.join()}) < (${order.map(() => "?").join()})`);
    return {
      where: conditions.length > 0 ? `where ${conditions.join(" and ")}` : "",
      values: [...Object.values(equal), ...(atLeast ? [atLeast.value] : []), ...(after ?? [])],
    };
  }

  #withWord(word: string): Call {
    const page = this.#statement(
      `select docs.* from words cross join docs on ${this.dataset.order[0]!} = words.rowid
       where words match ? order by words.rowid desc limit ${PAGE_SIZE}`,
    );
    return () => ({ documents: page.all(word) });
  }

  #countBy(field: string): Call {
    const groups = this.#statement(`select ${field} as value, count(*) as count from docs group by 1`);
    return () => ({ counts: Object.fromEntries(groups.all().map((row) => [row.value!, row.count as number])) });
  }

  /** Refuses a statement that would sort or read the table row by row, so that a missed index cannot flatter us. */
  #statement(sql: string): Statement {
    const known = this.#statements.get(sql);
    if (known) return known;
    const steps = this.db.prepare(`explain query plan ${sql.replaceAll("?", "'1'")}`).all();
    const slow = steps.find(({ detail }) => /TEMP B-TREE|^SCAN docs$/.test(String(detail)));
    if (slow) throw new Error(`SQLite has no ideal index for "${sql}": its plan has ${String(slow.detail)}.`);
    const statement = this.db.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
