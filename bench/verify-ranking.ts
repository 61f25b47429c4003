// Does `verify` on the embedded engine rank sorts as the real servers did? `npm run bench:ranking [DOCS] [SCENARIO…]`
import { sortedIndex } from "../src/advisor/advice/candidates/sorted-index.js";
import { buildCandidates } from "../src/advisor/verify/build-candidates.js";
import { checkShapes } from "../src/advisor/verify/replay/check-shapes.js";
import { timeTrials } from "../src/advisor/verify/replay/time-trials.js";
import { summarise } from "../src/advisor/verify/summarise.js";
import { EmbeddedTestbed } from "../src/advisor/verify/testbed/embedded-testbed.js";
import { parseTarget, type Target } from "../src/schema/target/target.js";
import { analyseScenario } from "./calibration/judge-advice.js";
import { bestTime, MEASURED_TARGETS, type Measurement, readMeasurements, runsOf } from "./calibration/measurement.js";
import { documentsOf, sortOf, UNSORTED } from "./calibration/scenarios/scenario.js";
import { scenarioNamed } from "./calibration/scenarios/scenarios.js";

/** Two sorts are clearly different when the server took this many times as long under one. */
const CLEAR_RATIO = 2.5;

const [size = "250000", ...names] = process.argv.slice(2);

async function engineTimes(run: readonly [Measurement, ...Measurement[]], target: Target): Promise<number[]> {
  const scenario = scenarioNamed(run[0].scenario);
  const analysed = await analyseScenario(scenario, target);
  const candidates = run.map(({ sort }) => ({
    role: sort === UNSORTED ? ("today" as const) : ("yours" as const),
    index: sortedIndex(analysed.index, sortOf(sort)),
    multiValued: new Set<string>(),
  }));
  const testbed = await EmbeddedTestbed.open(target);
  const { built } = await buildCandidates(candidates, [...documentsOf(scenario, Number(size))], testbed);
  const { checked } = await checkShapes(analysed.shapes, built);
  const rounds = await timeTrials(
    checked.flatMap(({ trials }) => trials),
    built,
    testbed.warmUpMs,
  );
  await testbed.dispose();
  return summarise(built, checked, rounds).map(({ ms }) => ms.median);
}

for (const name of MEASURED_TARGETS) {
  const runs = runsOf(readMeasurements(name)).filter(
    ([{ scenario }]) => names.length === 0 || names.includes(scenario),
  );
  let [pairs, agreeing] = [0, 0];
  for (const run of runs) {
    const times = await engineTimes(run, parseTarget(name));
    for (const [i, slow] of run.entries()) {
      for (const [j, fast] of run.entries()) {
        const onServer = bestTime(slow) / bestTime(fast);
        if (onServer < CLEAR_RATIO) continue;
        const onEngine = times[i]! / times[j]!;
        pairs++;
        if (onEngine > 1) agreeing++;
        else
          console.log(
            `${name}, ${slow.scenario}: ${fast.sort} beats ${slow.sort} by ${onServer.toFixed(1)}×, and by ${onEngine.toFixed(2)}× on the engine`,
          );
      }
    }
  }
  console.log(`${name}: the engine agrees on ${agreeing} of ${pairs} clearly different pairs`);
}
