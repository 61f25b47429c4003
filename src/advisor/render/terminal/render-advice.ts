import { stringifyJson } from "../../../schema/json/exact-json.js";
import type { Advice, Alternative, Rewrite } from "../../report/advice.js";
import type { IndexReport } from "../../report/report.js";
import { count, counted, duration, percent, times } from "../figures.js";
import { describeAssumption, describeRewrite, effectName, sortName } from "../phrases.js";
import type { TerminalStyle } from "./terminal-style.js";
import { bullet, code, figureTable, jsonBlock, paragraph, section, stack } from "./layout.js";

const SHAPES_SHOWN = 12;

/** Everything behind one index's verdict, in the order in which a reader asks for it. */
export function renderAdvice(index: IndexReport, advice: Advice, style: TerminalStyle): string {
  const bullets = (texts: readonly string[]) => texts.map((text) => bullet(style, text));
  const gains = advice.contributions.map(({ field, gain }) => `${field}: ${times(gain)}`);
  return stack(
    section(style, "Why", ...bullets(advice.reasons)),
    renderChange(advice, style),
    advice.writeCost && section(style, "What it costs", paragraph(style, advice.writeCost.summary)),
    renderShapes(index, advice, style),
    section(style, "What each field adds", ...bullets(gains.length > 1 ? gains : [])),
    section(
      style,
      "Rewrites that change the answer",
      ...advice.unsafeRewrites.flatMap((rewrite) => renderRewrite(rewrite, style)),
    ),
    section(style, "Other sorts", ...bullets(advice.alternatives.map(describeAlternative))),
    section(style, "Assumptions", ...bullets(advice.assumptions.map(describeAssumption))),
  );
}

/** What the user has to change. */
export function renderChange(advice: Advice, style: TerminalStyle): string {
  return stack(
    advice.settings && section(style, "Settings for the new index", ...jsonBlock(advice.settings)),
    section(
      style,
      "Rewrites that the gain depends on",
      ...advice.rewrites.flatMap((rewrite) => renderRewrite(rewrite, style)),
    ),
  );
}

function renderShapes(index: IndexReport, advice: Advice, style: TerminalStyle): string {
  const changes = advice.action === "sort";
  const effects = new Map(advice.shapes.map((effect) => [effect.id, effect]));
  const logged = index.shapes.some((shape) => shape.loggedMs !== undefined);
  const ranked = logged
    ? index.shapes
    : index.shapes.toSorted((a, b) => (effects.get(b.id)?.share ?? 0) - (effects.get(a.id)?.share ?? 0));
  // A shape that gets slower is shown however little it costs today.
  const shown = ranked.filter((shape, rank) => rank < SHAPES_SHOWN || effects.get(shape.id)?.effect === "slower");
  const loggedMs = index.shapes.reduce((sum, shape) => sum + (shape.loggedMs ?? 0), 0);

  const rows = shown.map((shape) => {
    const effect = effects.get(shape.id);
    const share = logged ? (shape.loggedMs ?? 0) / (loggedMs || 1) : effect?.share;
    const estimates = [effect && duration(effect.before.ms), ...(changes ? [effect && effectName(effect)] : [])];
    return [
      share === undefined ? "-" : percent(share),
      count(shape.requests),
      ...estimates.map((cell) => cell ?? "-"),
      shape.label,
    ];
  });
  if (rows.length === 0) return "";
  const head = [
    logged ? "logged time" : "est. time",
    "requests",
    "est. each",
    ...(changes ? ["with the sort"] : []),
    "shape",
  ];
  const more = ranked.length - shown.length;
  return section(
    style,
    "Where the time goes",
    figureTable(style, head, rows),
    more > 0 ? paragraph(style, `${counted(more, "more shape")} in --format json.`) : "",
  );
}

function renderRewrite(rewrite: Rewrite, style: TerminalStyle): string[] {
  const { before, after } = rewrite;
  const changed = [...new Set([...Object.keys(before), ...Object.keys(after)])].filter(
    (key) => stringifyJson(before[key] ?? null) !== stringifyJson(after[key] ?? null),
  );
  const side = (sign: string, body: Rewrite["before"]) =>
    changed
      .filter((key) => key in body)
      .map((key) => code(`${sign} ${JSON.stringify(key)}: ${stringifyJson(body[key])}`, 3));
  return [
    bullet(style, describeRewrite(rewrite)),
    ...side("-", before).map((line) => style.paint("faint", line)),
    ...side("+", after),
  ];
}

function describeAlternative({ sort, origin, verdict }: Alternative): string {
  return `${sortName(sort)}${origin === "yours" ? " (yours)" : ""}: ${verdict}`;
}
