import type { Rule } from "../../language/checked";
import { fails } from "../explain/tests";
import { whyNot } from "../explain/whyNot";
import type { RecordedRun } from "../recording/recordedRun";
import type { RepeatableRun } from "../session/replay";
import type { Reason, WhyNot } from "../views";

/** Why a rule fired in no cycle, going by the rows that were looked at. */
export interface IdleRule {
  rule: Rule;
  /** Where it came nearest to firing. */
  row: number;
  sentence: string;
}

const MOST_RULES = 200;
const MOST_ROWS = 25;
/** To reach a row, all before it must be recorded. */
const MOST_RECORDED = 2_000;

/** The nearest to firing first. */
const REASONS: Reason[] = ["outranked", "false", "no-match", "unknown", "outside-period"];

/** Looks at rows spread over a run. Only the first 200 rules get an answer. */
export function explainIdleRules(
  repeatable: RepeatableRun,
  rules: readonly Rule[],
  { rowCount, fresh }: { rowCount: number; fresh?: boolean },
): { idle: IdleRule[]; rowsLookedAt: number } {
  const reach = fresh ? rowCount : Math.min(rowCount, MOST_RECORDED);
  const rowsLookedAt = rules.length > 0 ? Math.min(reach, MOST_ROWS) : 0;
  const nearest = new Map<Rule, IdleRule & { distance: number }>();
  let run: RecordedRun | undefined;
  for (let look = 0; look < rowsLookedAt; look++) {
    const row = Math.floor((look * reach) / rowsLookedAt);
    if (!run || fresh) run = repeatable.record({ changes: [], row: fresh ? row : reach - 1 });
    const { history } = run;
    const end = (history.rowStart(row + 1) ?? history.lastStep + 1) - 1;
    for (const rule of rules.slice(0, MOST_RULES)) {
      const answer = whyNot(run, rule, end, rowCount === 1);
      const distance = distanceOf(answer);
      if (distance < (nearest.get(rule)?.distance ?? Infinity))
        nearest.set(rule, { rule, row, sentence: answer.sentence, distance });
    }
  }
  return { idle: [...nearest.values()], rowsLookedAt };
}

/** The reason decides, and then the share of tests that fail. */
function distanceOf({ reason, conditions }: WhyNot): number {
  const rank = REASONS.includes(reason) ? REASONS.indexOf(reason) : REASONS.length;
  return rank + conditions.filter(fails).length / (conditions.length + 1);
}
