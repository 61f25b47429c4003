// Writes the pages and JSON Schemas that come from the code. With --check, it only says which are out of date.
import { commandReference } from "./generated/command-reference.js";
import { jsonSchemas } from "./generated/json-schemas.js";
import { rulePages } from "./generated/rule-pages.js";
import { writeGenerated } from "./generated/write-generated.js";

await writeGenerated({
  texts: { ...rulePages(), ...jsonSchemas(), ...commandReference() },
  ownedFolders: ["docs/rules", "schemas"],
  command: "npm run generate",
});
