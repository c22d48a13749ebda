import { sum } from "../../base/numbers";
import { rowOf } from "./evaluation";

/** Null if no row has both a label and the lack of one. */
export type RankingMetrics = Record<
  "oneError" | "coverage" | "rankingLoss" | "averagePrecision",
  number | null
>;

/** How well scores rank each row's labels above the others. Ties take the worst rank. */
export function rankingMetrics(
  truth: Float64Array,
  scores: Float64Array,
  labels: number,
): RankingMetrics {
  let [rows, oneError, coverage, rankingLoss, averagePrecision] = [0, 0, 0, 0, 0];
  for (let row = 0; row < truth.length / labels; row++) {
    const [has, score] = [rowOf(truth, row, labels), rowOf(scores, row, labels)];
    const count = sum(has);
    if (count === 0 || count === labels) continue;
    let [worstRank, fewestAhead] = [0, Infinity];
    for (let label = 0; label < labels; label++) {
      if (has[label] === 0) continue;
      let [rank, rightRank] = [0, 0];
      for (let other = 0; other < labels; other++) {
        if (score[other] < score[label]) continue;
        rank++;
        rightRank += has[other];
      }
      worstRank = Math.max(worstRank, rank);
      fewestAhead = Math.min(fewestAhead, rank - rightRank);
      rankingLoss += (rank - rightRank) / (count * (labels - count));
      averagePrecision += rightRank / rank / count;
    }
    rows++;
    coverage += worstRank - 1;
    if (fewestAhead > 0) oneError++;
  }
  const mean = (sum: number): number | null => (rows > 0 ? sum / rows : null);
  return {
    oneError: mean(oneError),
    coverage: mean(coverage),
    rankingLoss: mean(rankingLoss),
    averagePrecision: mean(averagePrecision),
  };
}
