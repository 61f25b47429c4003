import { adviseIndex } from "../../src/advisor/advice/advise-index.js";
import { type AnalysedIndex, analyseIndex, type IndexFacts } from "../../src/advisor/analysis/analysis.js";
import type { Advice } from "../../src/advisor/report/advice.js";
import { readWorkload } from "../../src/advisor/workload/read-workload.js";
import type { Target } from "../../src/schema/target/target.js";
import { bestTime, type Measurement } from "./measurement.js";
import { definitionOf, sampleOf, type Scenario, searchesOf } from "./scenarios/scenario.js";
import { scenarioNamed } from "./scenarios/scenarios.js";

/** Enough for the reader to sample them, as it does a real log. The first hundred are the ones that were timed. */
const LOGGED_REQUESTS = 200;

/** The advice for a scenario, beside what was measured on it. */
export interface Judgement {
  readonly scenario: Scenario;
  readonly advice: Advice;
  /** As scenarios write a sort. */
  readonly advised: string;
  /** The advised sort's gain. Absent when that sort was not among those measured. */
  readonly measuredGain: number | undefined;
  readonly bestSort: string;
  readonly bestGain: number;
}

/** A scenario as the advisor gets it from a user. */
export async function analyseScenario(scenario: Scenario, target: Target, facts?: IndexFacts): Promise<AnalysedIndex> {
  const { name } = scenario;
  const lines = searchesOf(scenario, LOGGED_REQUESTS).map(({ body }) => JSON.stringify({ index: name, body }));
  const log = { file: "workload.ndjson", text: `${lines.join("\n")}\n` };
  const { indices } = await readWorkload([{ index: name, definition: definitionOf(scenario) }, log], {});
  return analyseIndex(indices[0]!, target, facts);
}

/** `run` is one scenario at one size, with the unsorted index first. */
export async function judgeAdvice(run: readonly [Measurement, ...Measurement[]], target: Target): Promise<Judgement> {
  const [unsorted] = run;
  const scenario = scenarioNamed(unsorted.scenario);
  const documents = sampleOf(scenario);
  const sample = { file: "sample", documents, seen: documents.length };
  const advice = adviseIndex(await analyseScenario(scenario, target, { documents: sample, docCount: unsorted.docs }));

  const written = advice.sort.map(
    ({ field, order, missing }) => `${field}:${order}${missing === "_first" ? ":_first" : ""}`,
  );
  const advised = written.join() || unsorted.sort;
  const gainOf = (row: Measurement) => bestTime(unsorted) / bestTime(row);
  const measured = run.find(({ sort }) => sort === advised);
  const best = run.reduce((a, b) => (gainOf(b) > gainOf(a) ? b : a));
  return {
    scenario,
    advice,
    advised,
    measuredGain: measured && gainOf(measured),
    bestSort: best.sort,
    bestGain: gainOf(best),
  };
}
