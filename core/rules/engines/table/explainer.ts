import {
  blocked,
  type Explainer,
  listPicture,
  unready,
  visitHolding,
  wouldFire,
} from "../../debug/explain/explainer";
import { testViews, truthOf } from "../../debug/explain/tests";
import { callBindings, callOf } from "../../debug/recording/bindings";
import { BlockCall } from "../../debug/recording/blockCall";
import type { RecordedRun } from "../../debug/recording/recordedRun";
import type { TestView } from "../../debug/views";
import { type Block, type Rule, ruleName } from "../../language/checked";
import { HIT_POLICIES } from "../../language/tables/policies";
import { ASSERTIONS_FIRST, byRank } from "../explainRanks";

const policyOf = ({ table }: Block): (typeof HIT_POLICIES)["first"] =>
  HIT_POLICIES[table?.policy ?? "first"];

/** Every row is judged as soon as the inputs have been worked out, before any fires. */
const judgedAt = (run: RecordedRun, call: number, step: number): number =>
  Math.min(step, new BlockCall(run, call, step).afterAssertions);

/** One test for each cell that asks anything, named with its column. */
function cellViews(run: RecordedRun, { cells = [], block }: Rule, step: number): TestView[] {
  const { places, history, ruleset } = run;
  const bindings = callBindings(run, history.calls.latest(block, step), step);
  return cells.flatMap((cell, at): TestView[] => {
    if (!cell.test) return [];
    const parts = testViews(run, cell.test, step, bindings);
    const reads = [
      ...new Map(parts.flatMap(({ reads }) => reads).map((r) => [r.name, r])).values(),
    ];
    const written = places.text(cell);
    const verb = /^[<>=!≤≥≠]/.test(written) ? "" : /^[[(\]].*\.\./.test(written) ? "in " : "is ";
    const result = truthOf(run, cell.test, step, bindings);
    const { slip, error } = parts.find((part) => part.slip ?? part.error) ?? {};
    return [
      {
        text: `${places.text(ruleset.blocks[block].table!.inputs[at])} ${verb}${written}`,
        ...places.of(cell),
        result,
        values: Object.fromEntries(reads.map(({ name, value }) => [name, value])),
        reads,
        ...(slip && !result && { slip }),
        ...(error && { error }),
      },
    ];
  });
}

export const TABLE_EXPLAINER: Explainer = {
  verdict(call, rule) {
    const step = call.afterAssertions;
    const conditions = cellViews(call.run, rule, step);
    const unmatched = unready(call, rule, step);
    if (unmatched) return { ...unmatched, conditions };
    const choice = call.choices.at(0);
    const isSettled = policyOf(call.block).gives === "one" || !rule.cells;
    if (choice !== undefined && isSettled)
      return { reason: "outranked", by: call.ruleOf(choice), how: "first", step, conditions };
    if (choice !== undefined || call.isRunning) return { ...blocked(call, rule, step), conditions };
    const because = `${call.block.name} failed before any row fired`;
    return { reason: "not-reached", step, because, conditions };
  },
  agenda(call, visit) {
    const isSingle = policyOf(call.block).gives === "one";
    if (isSingle && call.choices.some((choice) => choice <= call.past)) return true;
    const step = call.afterAssertions;
    const matches = call.block.rules.some((rule) => rule.cells && wouldFire(call, rule, step));
    const rules = byRank(call).filter(
      ({ index }) => !matches || index !== call.block.table?.otherwise,
    );
    return visitHolding(call, call.untried(rules), visit, step);
  },
  precedence(call, first, second) {
    if (first.rule.body.kind === "assertion") return ASSERTIONS_FIRST;
    return call.priorityOf(first.rule) === call.priorityOf(second.rule)
      ? `It stands above ${ruleName(second.rule)}.`
      : `Its output is listed before that of ${ruleName(second.rule)}.`;
  },
  picture: (subject) => listPicture(subject, byRank, policyOf(subject.block).help),
  judgedAt: (run, firing) => judgedAt(run, callOf(run, firing), firing),
  testsAt: (run, rule, step) =>
    cellViews(run, rule, judgedAt(run, run.history.calls.latest(rule.block, step), step)),
};
