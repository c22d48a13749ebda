import { placed, ReckonError } from "../../../core/base";
import { cellAt, type Table } from "../../../core/data";
import { remembers } from "../../../core/rules";
import type { Backtest, BacktestQuestion, Runs, Side } from "../../../core/usecases";
import { askOfRuns, bothSides, FAILED, labelOf, reportBacktest } from "../../../core/usecases";
import { runVersions, sheetOf, shownValue } from "../../../core/usecases";
import { writeWhole } from "../../files/writeWhole";
import type { backtestCalls } from "../../ipc/calls/backtest";
import { packTable } from "../../store/tables";
import type { Source } from "../../store/types";
import { withThreads } from "../../threads/trainingThreads";
import type { Handlers, JobContext } from "../context";
import { upbringingAmong } from "./backtest/learnt";
import { loadRequest } from "./runs/loadRequest";

const FILES = { before: "The old version", after: "The new version" };
const MOST_COLUMNS = 30;

type Memory = Pick<JobContext, "remember">;

interface Held {
  runs: Runs;
  /** The rows, with their columns as the project names them. */
  data: Table;
  sources: Source[];
  answered?: { key: string; backtest: Backtest };
}

const slotOf = (context: Memory): Promise<{ held?: Held }> =>
  context.remember("backtest", 0, () => ({}));

async function answer(
  question: BacktestQuestion,
  context: Memory,
): Promise<Held & { backtest: Backtest }> {
  const { held } = await slotOf(context);
  if (!held)
    throw new ReckonError("This backtest is gone.", { hint: "Compare the versions again." });
  const key = JSON.stringify(question);
  if (held.answered?.key !== key)
    held.answered = { key, backtest: await askOfRuns(held.runs, question) };
  return { ...held, backtest: held.answered.backtest };
}

export const backtestHandlers: Handlers<typeof backtestCalls> = {
  async "backtest.run"({ before, after, ...input }, context) {
    const slot = await slotOf(context);
    slot.held = undefined;
    const versions = { before, after };
    const load = (side: Side): ReturnType<typeof loadRequest> =>
      loadRequest(context.store, { ...input, text: versions[side].text }).catch(
        (error: unknown) => {
          throw error instanceof ReckonError && error.place.line
            ? placed(error, { file: FILES[side] })
            : error;
        },
      );
    const loaded = { after: await load("after"), before: await load("before") };
    const used = [...loaded.after.sources, ...loaded.before.sources];
    const request = bothSides((side) => {
      const { rows, ...rest } = loaded[side].request;
      if (!rows) throw new ReckonError("Choose a table to compare the versions over.");
      return { ...rest, rows, file: FILES[side] };
    });
    const runs = await withThreads(undefined, (threads) =>
      runVersions(
        { ...request, upbringingOf: (name) => upbringingAmong(used, name, context) },
        {
          threads,
          onRow: (done, all) => context.progress({ stage: "rows", fraction: done / all }),
          onFold: (fraction) => context.progress({ stage: "folds", fraction }),
        },
      ),
    );
    const sources = [
      { role: "rules", version: after.version },
      ...new Map(used.map((source) => [source.role, source])).values(),
    ];
    const data = { rowCount: runs.table.rowCount, columns: loaded.after.columns! };
    slot.held = { runs, data, sources };
    return {
      outputs: runs.outputs.map(({ name }) => name),
      ...bothSides((side) => {
        const failure = runs.errors[side].ofRow.findIndex((kind) => kind >= 0);
        return {
          sources: [{ role: "rules", version: versions[side].version }, ...loaded[side].sources],
          outOfFold: runs.outOfFold[side],
          remembers: remembers(runs.rulesets[side]),
          firstFailure: failure < 0 ? undefined : failure,
        };
      }),
    };
  },

  async "backtest.view"({ question }, context) {
    const { summary } = (await answer(question, context)).backtest;
    const decisions = summary.decisions.filter(({ decision }) => decision !== FAILED);
    return {
      sheet: sheetOf(summary),
      output: summary.output,
      classes: summary.outcome?.classes,
      positive: summary.outcome?.positive,
      decisions: decisions.map(({ decision }) => labelOf(decision)),
      notices: summary.notices,
    };
  },

  async "backtest.rows"({ question, choice, offset, limit }, context) {
    const { backtest, data, runs } = await answer(question, context);
    const chosen = backtest.rowsOf(choice);
    const isAsked = ({ name }: { name: string }): number =>
      Number(name === question.outcome || name === question.by);
    const columns = [...data.columns]
      .sort((a, b) => isAsked(b) - isAsked(a))
      .slice(0, MOST_COLUMNS);
    const isExact = backtest.summary.amounts?.isExact ?? true;
    const rows = Array.from(chosen.subarray(offset, offset + limit), (row) => {
      const story = backtest.storyOf(row);
      return {
        row,
        causes: story.causes,
        cells: columns.map((column) => {
          const cell = cellAt(column, row);
          return cell === null ? "" : shownValue(cell, false);
        }),
        ...bothSides((side) => ({
          text: shownValue(story[side].value, isExact),
          rule: story[side].rule,
          fails: runs.errors[side].ofRow[row] >= 0,
        })),
      };
    });
    return { total: chosen.length, columns: columns.map(({ name }) => name), rows };
  },

  async "backtest.saveTable"({ question, choice, name }, context) {
    const { backtest, data, sources } = await answer(question, context);
    const content = await packTable(context.store, backtest.table(choice, data), "Backtest");
    return context.store.createItem("table", name, { ...content, sources });
  },

  async "backtest.saveReport"({ question, names, path }, context) {
    const { backtest } = await answer(question, context);
    await writeWhole(path, reportBacktest(backtest.summary, names));
  },
};
