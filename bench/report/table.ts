import { fallsShort, formatRatio, type Group, ratioOf, rounded, type Row } from "./row.js";

const line = (...cells: string[]) => `| ${cells.join(" | ")} |`;

export function renderTable(groups: readonly Group[]): string {
  return [
    line("Work", "Sortwise", "Against", "Its figure", "Ratio", "At most", "Holds"),
    line("---", "--:", "---", "--:", "--:", "--:", "---"),
    ...groups.flatMap(({ title, rows }) => [line(`**${title}**`, "", "", "", "", "", ""), ...rows.map(renderRow)]),
  ].join("\n");
}

function renderRow(row: Row): string {
  const { work, unit, ours, against, theirs, target } = row;
  const verdict = target === undefined ? ["", ""] : [formatRatio(target), fallsShort(row) ? "**no**" : "yes"];
  return line(work, figure(ours, unit), against, figure(theirs, unit), formatRatio(ratioOf(row)), ...verdict);
}

function figure(value: number, unit: Row["unit"]): string {
  if (unit === "bytes") return `${rounded(value / 2 ** 20)} MiB`;
  if (value < 1) return `${rounded(value * 1000)} µs`;
  return value < 1000 ? `${rounded(value)} ms` : `${rounded(value / 1000)} s`;
}
