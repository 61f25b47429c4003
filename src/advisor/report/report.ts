import { z } from "zod";
import { adviceSchema } from "./advice.js";
import { findingSchema } from "./finding.js";
import { verificationSchema } from "./verification.js";

const shapeSchema = z.object({
  id: z.string(),
  label: z.string(),
  requests: z.number(),
  loggedMs: z.number().optional().describe("Time that the log gives for the shape, summed over shards and phases."),
  plan: z.string().describe("How the target runs it today."),
  example: z.record(z.string(), z.unknown()).describe("A search body."),
});

const indexSchema = z.object({
  name: z.string(),
  members: z.array(z.string()).describe("The concrete indices that were seen under this name."),
  requests: z.number().describe("Client requests, not log lines."),
  shapes: z.array(shapeSchema),
  advice: adviceSchema.optional(),
  verification: verificationSchema.optional(),
});

/** What `--format json` prints. */
export const reportSchema = z.object({
  version: z.literal(1),
  target: z.string(),
  targetReason: z.string(),
  workload: z.object({
    requests: z.number(),
    skipped: z
      .array(z.object({ file: z.string(), line: z.int(), reason: z.string() }))
      .describe("The first places that could not be read."),
    skippedCount: z.int(),
    notices: z.array(z.string()),
  }),
  indices: z.array(indexSchema),
  findings: z.array(findingSchema),
});

export type Report = z.infer<typeof reportSchema>;
export type IndexReport = z.infer<typeof indexSchema>;
export type ShapeReport = z.infer<typeof shapeSchema>;
