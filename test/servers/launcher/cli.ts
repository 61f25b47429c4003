// `npm run server -- es8 [HEAP]` runs a real server until Ctrl-C.
import { once } from "node:events";
import { launch } from "./launch.js";

const [name = "es8", heap] = process.argv.slice(2);
const interrupted = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
const server = await launch(name, heap);
console.log(server.url);
console.error(`Its logs are in ${server.logs}. Ctrl-C stops it and deletes its data.`);
await interrupted;
await server.stop();
