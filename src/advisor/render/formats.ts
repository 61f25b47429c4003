import { SortwiseError } from "../../schema/sortwise-error.js";

export const REPORT_FORMATS = ["terminal", "json", "html", "markdown", "rollout"] as const;
export const LINT_FORMATS = ["terminal", "json", "markdown", "sarif", "github", "gitlab"] as const;

/** How `renderReport` writes a report. */
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** How `renderLint` writes a report. */
export type LintFormat = (typeof LINT_FORMATS)[number];

export function unknownFormat(format: unknown, known: readonly string[]): SortwiseError {
  return new SortwiseError(
    "unknown-format",
    `${JSON.stringify(format)} is not a format. Use one of ${known.join(", ")}.`,
  );
}
