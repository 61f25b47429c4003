import { fallsShort, formatRatio, type Group, ratioOf, type Row } from "./row.js";

const WIDTH = 960;
const LINE = 18;
const TOP = 64;
const PLOT = { left: 500, right: 890 };
/** The axis runs between these powers of ten. A bar past either end is cut off there. */
const POWERS = { least: -4, most: 2 };
const COLOURS = { holds: "#2166ac", short: "#d6604d", shown: "#999999" };

/** A bar for each row, on a logarithmic axis from "level", with a tick at the row's target. */
export function renderChart(groups: readonly Group[]): string {
  const lines = groups.flatMap(({ title, rows }) => [title, ...rows]);
  const height = TOP + lines.length * LINE;
  const body = lines.map((line, position) => {
    const y = TOP + position * LINE;
    return typeof line === "string" ? label(line, 10, y, 'font-weight="bold"') : bar(line, y);
  });
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" role="img">`,
    "<title>Sortwise's time or memory as a ratio to each peer's</title>",
    `<rect width="${WIDTH}" height="${height}" fill="white"/>`,
    label(
      "Sortwise's time or memory ÷ the other's. Left is better. A tick marks the target, and a red bar misses it.",
      10,
      20,
    ),
    ...axis(height),
    ...body,
    "</svg>",
  ].join("\n")}\n`;
}

function xOf(ratio: number): number {
  const power = Math.min(Math.max(Math.log10(ratio), POWERS.least), POWERS.most);
  return Math.round(PLOT.left + ((power - POWERS.least) / (POWERS.most - POWERS.least)) * (PLOT.right - PLOT.left));
}

function* axis(height: number): Generator<string> {
  for (let power = POWERS.least; power <= POWERS.most; power++) {
    const x = xOf(10 ** power);
    yield `<path d="M${x} ${TOP - 14}V${height - 8}" stroke="${power === 0 ? "#555555" : "#e2e2e2"}"/>`;
    yield label(formatRatio(10 ** power), x, TOP - 20, 'text-anchor="middle"');
  }
}

function bar(row: Row, y: number): string {
  const { work, against, target } = row;
  const [level, end] = [xOf(1), xOf(ratioOf(row))];
  return [
    label(`${work} ÷ ${against}`, 20, y),
    `<rect x="${Math.min(level, end)}" y="${y - 10}" width="${Math.max(Math.abs(end - level), 1)}" height="11" fill="${colourOf(row)}"/>`,
    target === undefined ? "" : `<path d="M${xOf(target)} ${y - 12}v15" stroke="black" stroke-width="2"/>`,
    label(formatRatio(ratioOf(row)), WIDTH - 10, y, 'text-anchor="end"'),
  ].join("");
}

function colourOf(row: Row): string {
  if (row.target === undefined) return COLOURS.shown;
  return fallsShort(row) ? COLOURS.short : COLOURS.holds;
}

function label(markdown: string, x: number, y: number, attributes = ""): string {
  const text = markdown.replaceAll("`", "").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" ${attributes}>${text}</text>`;
}
