import { z } from "zod";

export const findingSchema = z.object({
  rule: z.string(),
  severity: z.enum(["error", "warning", "info"]),
  index: z.string(),
  message: z.string(),
  help: z.string(),
  location: z.object({ file: z.string(), line: z.int(), column: z.int() }),
  excerpt: z
    .object({ text: z.string(), start: z.int(), length: z.int() })
    .optional()
    .describe("The line that the finding points at, and the span in it."),
  requests: z.number().optional().describe("How many requests have this fault."),
});

export type Finding = z.infer<typeof findingSchema>;
export type Severity = Finding["severity"];
