import { countTo } from "../../../../core/base";
import { cellAt, queryRows } from "../../../../core/data";
import { type Json, ruleName, type WhyNot } from "../../../../core/rules";
import { explainRules, outputsAt, unfiredRows } from "../../../../core/usecases";
import type { runCalls } from "../../../ipc/calls/runs";
import type { Handlers } from "../../context";
import { type LatestRun, latestRun } from "./latest";
import { rowsFor } from "./loadRequest";
import { small } from "./report";

const MOST_CELLS = 24;

export const explain: Handlers<typeof runCalls>["runs.explain"] = async (input, context) => {
  const latest = await latestRun(context);
  const { request, ruleset, run, rowsRun: rowCount } = latest;
  const over = latest.sources.find(({ role }) => role === "rows");
  if (over && request.rows?.rowCount === 0)
    request.rows = await rowsFor(context.store, over, ruleset);
  // Where no row can affect a later one, those before it need not run again.
  const fresh = request.fresh || run.rowsAreIndependent;
  const answerFor = (row?: number): WhyNot =>
    explainRules({ ...request, fresh, row }, { rule: input.rule }, ruleset).answer as WhyNot;
  const table = request.rows;
  if (!table || table.rowCount === 0) return { answer: answerFor() };

  const { search } = input;
  const found =
    search === ""
      ? unfiredIn(latest, input.rule, context.progress)
      : queryRows(table, { search }, countTo(rowCount));
  if (search !== "" && found.length === 0) return {};
  const row = Math.min(input.row ?? found.at(0) ?? 0, rowCount - 1);
  const shown = (values: [string, Json][]): [string, Json][] =>
    values.slice(0, MOST_CELLS).map(([name, value]) => [name, small(value)]);
  return {
    answer: answerFor(row),
    place: {
      row,
      rowCount,
      cells: shown(table.columns.map((column) => [column.name, cellAt(column, row)])),
      outputs: shown(Object.entries(outputsAt({ ...request, fresh }, ruleset, row))),
      found: found.length,
      previous: found.findLast((each) => each < row),
      next: found.find((each) => each > row),
    },
  };
};

function unfiredIn(
  { request, ruleset, run, rowsRun, unfired }: LatestRun,
  name: string,
  progress: (fraction: number) => void,
): Int32Array {
  const rule = ruleset.rules.findIndex((each) => ruleName(each) === name);
  if (run.firedCount(rule) === 0) return countTo(rowsRun);
  const onRow = (done: number): void => progress(done / rowsRun);
  if (!unfired.has(rule)) unfired.set(rule, unfiredRows(request, ruleset, rule, onRow));
  return unfired.get(rule)!;
}
