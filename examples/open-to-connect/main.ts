// Your application would import "@elastic/elasticsearch". This is its version 8, which servers 8 and 9 both accept.
import { Client } from "elasticsearch-8";
import { connect, open } from "sortwise";
import { runNotebook } from "./notebook.js";

const [url] = process.argv.slice(2);

// The one line that differs.
await using db = url ? await connect(new Client({ node: url })) : await open();

await runNotebook(db);
