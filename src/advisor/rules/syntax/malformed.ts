import { defineRule } from "../define-rule.js";

export const malformed = defineRule({
  id: "malformed",
  severity: "error",
  summary: "A value has a form that the server cannot parse.",
  why: "The server refuses the whole definition or search.",
  whenNotToUse: "When the file is a template with placeholders for values. Lint what it renders to instead.",
  examples: {
    bad: [{ search: { sort: [{ price: "descending" }] } }],
    good: [{ search: { sort: [{ price: "desc" }] } }],
  },
  refusals: ["malformed"],
});
