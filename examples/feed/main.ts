import { sortwise } from "../sortwise.js";

// Which sort suits these searches? This is an estimate, and takes no documents.
sortwise("advise index.json slow.log --doc-count 150000");

// Build the index both ways, replay the log on each, and compare the hits and the times.
sortwise("verify index.json slow.log --doc-count 150000 --max-docs 30000");

// The requests that make the change on the cluster, for Kibana's Dev Tools.
sortwise("advise index.json slow.log --doc-count 150000 --format rollout");
