import { describe, expect, it } from "vitest";
import { differences } from "./compare.js";
import { playOnEngine } from "./play-on-engine.js";
import { readRecording, recordedTargets } from "./recording.js";

describe.each(recordedTargets())("the engine, beside a recording of %s", (target) => {
  it.each(readRecording(target))(
    "gives the same answers in scenario $scenario.seed",
    async ({ scenario, transcript }) => {
      expect(differences(scenario, transcript, await playOnEngine(target, scenario))).toEqual([]);
    },
  );
});
