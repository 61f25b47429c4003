// Prints the advice for every scenario beside the measurements, as the Markdown tables in docs/cost-model.md.
import { parseTarget } from "../../src/schema/target/target.js";
import { judgeAdvice } from "./judge-advice.js";
import { MEASURED_TARGETS, readMeasurements, runsOf } from "./measurement.js";

const times = (gain: number | undefined) => (gain === undefined ? "not measured" : `${Number(gain.toPrecision(2))}×`);
const printRow = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);

for (const target of MEASURED_TARGETS.map(parseTarget)) {
  console.log(`\n### ${target.name}\n`);
  printRow("Scenario", "Documents", "Advice", "Estimated", "Measured", "Best measured");
  printRow("---", "--:", "---", "--:", "--:", "---");
  for (const run of runsOf(readMeasurements(target.name))) {
    const { scenario, advice, advised, measuredGain, bestSort, bestGain } = await judgeAdvice(run, target);
    const notes = [scenario.heldOut && "held out", run[0].busy && "busy"].filter(Boolean).join(", ");
    printRow(
      `\`${scenario.name}\`${notes && ` (${notes})`}`,
      run[0].docs.toLocaleString("en-GB"),
      advice.action === "keep" ? "keep" : `\`${advised}\``,
      times(advice.speedup),
      times(measuredGain),
      bestSort === advised ? "the same" : `${times(bestGain)} with \`${bestSort}\``,
    );
  }
}
