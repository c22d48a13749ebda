import { placed, ReckonError } from "../../../core/base";
import { type BlockSource, cellAt, findColumn } from "../../../core/data";
import { remembers } from "../../../core/rules";
import type { Backtest, BacktestQuestion, Runs, Side } from "../../../core/usecases";
import { askOfRuns, bothSides, FAILED, labelOf, reportBacktest } from "../../../core/usecases";
import { runVersions, sheetOf, shownValue } from "../../../core/usecases";
import { Spool } from "../../files/spool";
import { shelfOn } from "../../files/spoolBlocks";
import { writeWhole } from "../../files/writeWhole";
import type { backtestCalls } from "../../ipc/calls/backtest";
import { collectGarbage } from "../../store/garbage";
import { addColumns, type OpenTable, openTable } from "../../store/tableBlocks";
import { type loadTable, packTable } from "../../store/tables";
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
  data: BlockSource;
  stored: OpenTable;
  sources: Source[];
  answered?: { key: string; backtest: Backtest };
}

const slotOf = (context: Memory): Promise<{ held?: Held; spool?: Spool }> =>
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

/** `rows` ascend. */
async function cellsAt(rows: Int32Array, data: BlockSource, only: string[]): Promise<string[][]> {
  const cells: string[][] = [];
  for await (const block of rows.length > 0 ? data.blocks({ only }) : []) {
    const columns = only.map((name) => findColumn(block, name));
    const first = block.source!.first!;
    while (rows[cells.length] < first + block.rowCount) {
      const found = columns.map((column) => cellAt(column, rows[cells.length] - first));
      cells.push(found.map((cell) => (cell === null ? "" : shownValue(cell, false))));
    }
    if (cells.length === rows.length) break;
  }
  return cells;
}

export const backtestHandlers: Handlers<typeof backtestCalls> = {
  async "backtest.run"({ before, after, ...input }, context) {
    const slot = await slotOf(context);
    slot.held = undefined;
    slot.spool?.close();
    const shelf = shelfOn((slot.spool = new Spool()));
    let stored: OpenTable | undefined;
    const open: typeof loadTable = async (...where) => (stored ??= await openTable(...where)).empty;
    const versions = { before, after };
    const load = (side: Side): ReturnType<typeof loadRequest> =>
      loadRequest(context.store, { ...input, text: versions[side].text }, undefined, open).catch(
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
      return { ...rest, rows, data: stored!.as(rows), file: FILES[side] };
    });
    const runs = await withThreads(undefined, (threads) =>
      runVersions(
        { ...request, upbringingOf: (name) => upbringingAmong(used, name, context) },
        {
          threads,
          shelf,
          onRow(done, all) {
            collectGarbage("all");
            context.progress({ stage: "rows", fraction: done / all });
          },
          onFold: (fraction) => context.progress({ stage: "folds", fraction }),
        },
      ),
    );
    const sources = [
      { role: "rules", version: after.version },
      ...new Map(used.map((source) => [source.role, source])).values(),
    ];
    slot.held = { runs, data: stored!.as(stored!.empty), stored: stored!, sources };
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
    const page = chosen.subarray(offset, offset + limit);
    const only = columns.map(({ name }) => name);
    const cells = await cellsAt(page, data, only);
    const rows = Array.from(page, (row, at) => {
      const story = backtest.storyOf(row);
      return {
        row,
        causes: story.causes,
        cells: cells[at],
        ...bothSides((side) => ({
          text: shownValue(story[side].value, isExact),
          rule: story[side].rule,
          fails: runs.errors[side].ofRow[row] >= 0,
        })),
      };
    });
    return { total: chosen.length, columns: only, rows };
  },

  async "backtest.saveTable"({ question, choice, name }, context) {
    const { backtest, data, stored, sources } = await answer(question, context);
    const rows = backtest.rowsOf(choice);
    const own = await stored.select(rows);
    const unread: BlockSource = { ...data, blocks: (how) => data.blocks({ ...how, only: [] }) };
    const added = await addColumns(context.store, backtest.tables(unread, choice), own.length);
    const table = { rowCount: rows.length, columns: [...own, ...added] };
    const content = await packTable(context.store, table, "Backtest");
    return context.store.createItem("table", name, { ...content, sources });
  },

  async "backtest.saveReport"({ question, names, path }, context) {
    const { backtest } = await answer(question, context);
    await writeWhole(path, reportBacktest(backtest.summary, names));
  },
};
