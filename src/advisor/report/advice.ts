import { z } from "zod";

export const sortKeySchema = z.object({
  field: z.string(),
  order: z.enum(["asc", "desc"]),
  missing: z.enum(["_first", "_last"]),
  mode: z.enum(["min", "max"]).optional().describe("Given only where it is not the default for the order."),
});

export const adviceSchema = z.object({
  action: z.enum(["sort", "keep"]),
  sort: z.array(sortKeySchema).describe("The sort that the index should have. Empty is none."),
  speedup: z.number().describe("The workload's cost today divided by its cost with the sort and its safe rewrites."),
  reasons: z.array(z.string()),
});

export type Advice = z.infer<typeof adviceSchema>;
