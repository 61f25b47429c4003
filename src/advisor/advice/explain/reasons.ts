import { describeIndexSort } from "../../../schema/definition/index-sort.js";
import type { PayingSize } from "../candidates/paying-size.js";
import { type Candidate, type Contest, LEAST_GAIN } from "../candidates/rank-sorts.js";
import { shardOf } from "../cost/shard.js";
import { type Change, changesBetween } from "./effects.js";
import { whyItCosts, whyItGains, whyItLoses } from "./mechanisms.js";
import { capitalised, count, milliseconds, percent, quoted, roughCount, sorting, times } from "./wording.js";

const MOST_SHAPES = 3;
/** After the dearest, a shape is worth a sentence from this share of the cost. */
const NOTABLE_SHARE = 0.1;
/** Up to this many documents in a shard, size alone explains why no sort pays. */
const SMALL_SHARD = 20_000;

export function reasonsToSort({ model, today }: Contest, winner: Candidate): string[] {
  const [before, after] = [shardOf(today.index, model), shardOf(winner.index, model)];
  const changes = changesBetween(today, winner);
  const gainers = notable(changes.filter(({ effect }) => effect === "faster")).map(
    (change) =>
      `${introduce(change)}: ${whyItCosts(change.before, before)}. ` +
      `${winner.sort.length > 0 ? "With the new sort" : "Without the sort"}${change.after.sent === change.after.original ? "" : " and its rewrite"}, ` +
      `${whyItGains(change.after, after)} (${fromTo(change)}).`,
  );
  const extraCost = (change: Change) => change.share / change.speedup - change.share;
  const losers = changes
    .filter(({ effect }) => effect === "slower")
    .sort((a, b) => extraCost(b) - extraCost(a))
    .slice(0, MOST_SHAPES)
    .map((change) => `${labelOf(change)} gets slower (${fromTo(change)}): ${whyItLoses(change.after, after)}.`);
  const unmoved = changes
    .filter(({ effect, share }) => effect === "same" && share * winner.speedup >= 0.5)
    .slice(0, 1)
    .map(
      (change) =>
        `${labelOf(change)} gains nothing, and is then most of what is left: ${whyItCosts(change.after, after)}.`,
    );
  return [...gainers, ...losers, ...unmoved];
}

export function reasonsToKeep(contest: Contest, paying: PayingSize | undefined): string[] {
  const { model, today, kept } = contest;
  const shard = shardOf(today.index, model);
  const shapes =
    shard.documents <= SMALL_SHARD
      ? [
          `With ${roughCount(shard.documents)} documents in a shard, even a search that visits them all spends most of its time on the request itself.`,
        ]
      : notable(changesBetween(today, kept)).map(
          (change) => `${introduce(change)}: ${whyItCosts(change.before, shard)}.`,
        );
  return [...shapes, ...rewritesAlone(contest), bestOnOffer(contest), ...unusedSort(contest), ...growth(paying)];
}

function rewritesAlone({ kept }: Contest): string[] {
  if (kept.shapes.every(({ sent, original }) => sent === original)) return [];
  return [
    `Some searches miss the sort that the index has. A safe rewrite makes the workload ${times(kept.speedup)} as fast, with no reindex.`,
  ];
}

function bestOnOffer({ candidates, kept }: Contest): string {
  const best = candidates.find(({ sort }) => sort.length > 0);
  if (!best) {
    return kept.sort.length > 0
      ? "The searches suggest no other sort."
      : "No search sorts or filters by a field that an index sort can hold, so there is no sort to propose.";
  }
  const gain = kept.ms / best.ms;
  const subject = `The best ${kept.sort.length > 0 ? "other " : ""}sort, ${describeIndexSort(best.sort)},`;
  if (gain < 1.05) return `${subject} would gain nothing, and would cost a reindex.`;
  return `${subject} would gain about ${times(gain)}. Under ${times(LEAST_GAIN)}, that does not repay a reindex and slower writes.`;
}

function unusedSort({ candidates, kept }: Contest): string[] {
  const unsorted = candidates.find(({ sort }) => sort.length === 0);
  if (!unsorted) return [];
  const worth = unsorted.ms / kept.ms;
  return worth >= LEAST_GAIN
    ? [`Today's sort earns its place: without it, the workload would take ${times(worth)} as long.`]
    : [
        "Today's sort does little for these searches. If it is not there for compression, leave it out at the next reindex, and writes get cheaper.",
      ];
}

function growth(paying: PayingSize | undefined): string[] {
  if (!paying) return [];
  const { documents, candidate } = paying;
  const gain = `${sorting(candidate.sort)} would gain ${times(candidate.speedup)}`;
  return [
    `${capitalised(gain)} at about ${count(documents)} documents, and more beyond. Ask again with --doc-count set to the size that you expect.`,
  ];
}

function notable(changes: readonly Change[]): Change[] {
  return changes.filter(({ share }, position) => position === 0 || share >= NOTABLE_SHARE).slice(0, MOST_SHAPES);
}

const labelOf = ({ before }: Change): string => `The search ${quoted(before.model.shape.label)}`;
const introduce = (change: Change): string => `${labelOf(change)} takes ${percent(change.share)} of the time today`;
const fromTo = ({ before, after }: Change): string => `from ${milliseconds(before.ms)} to ${milliseconds(after.ms)}`;
