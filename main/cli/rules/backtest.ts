import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { checkChoice, countOf, formatPercent, type Notice } from "../../../core/base";
import { blocksOf, checkWritable, type Table } from "../../../core/data";
import { optionsForModel, upbringingIn } from "../../../core/learning";
import { columnOptionsFor, type Ruleset, typedInputs } from "../../../core/rules";
import type { BacktestQuestion, BacktestSummary, SheetCell } from "../../../core/usecases";
import type { UpbringingOf, BacktestRequest } from "../../../core/usecases";
import { backtestRules, readRules, reportBacktest, sheetOf } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { readRulesFile } from "../../files/readRulesFile";
import { readTable } from "../../files/readTable";
import { Spool } from "../../files/spool";
import { shelfOn } from "../../files/spoolBlocks";
import { writeTable } from "../../files/writeTable";
import { writeWhole } from "../../files/writeWhole";
import { withThreads } from "../../threads/trainingThreads";
import { toReadOptions } from "../dataOptions";
import {
  formatTable,
  type OutputOptions,
  printNotices,
  printResult,
  showProgress,
  showRows,
} from "../output";
import { filesNamed, loadRunInBlocks, type RunFlags } from "./runOptions";

export interface BacktestFlags extends RunFlags, OutputOptions, Omit<BacktestQuestion, "costs"> {
  cost?: string[];
  out?: string;
  report?: string;
  learntFrom?: [model: string, file: string][];
  outOfFold: boolean;
}

export async function runBacktest(
  oldFile: string,
  newFile: string,
  flags: BacktestFlags,
): Promise<void> {
  const { output, outcome, positive, by, cost: costs, out, report, learntFrom = [] } = flags;
  const models = (flags.model ?? []).map(([name]) => name);
  for (const [name] of learntFrom) checkChoice(name, models, "model");
  const sources = [
    oldFile,
    newFile,
    flags.data,
    ...filesNamed(flags),
    ...learntFrom.map(([, file]) => file),
  ];
  if (out !== undefined && out !== "-") checkWritable(out);
  for (const path of [out, report])
    if (path !== undefined && path !== "-") await checkOutput(path, sources);

  const { notices, ...versions } = await loadVersions(oldFile, newFile, flags);
  const upbringingOf: UpbringingOf = async (name, model) => {
    const file = new Map(learntFrom).get(name);
    if (file === undefined) {
      const data = versions.after.data!;
      let whole!: Table;
      for await (whole of blocksOf(data, { rows: data.rowCount }));
      return upbringingIn(model, whole);
    }
    const options = optionsForModel(
      model,
      toReadOptions({ ...flags, derive: undefined, type: undefined }),
    );
    return upbringingIn(model, (await readTable(file, options)).table);
  };
  const question = { output, outcome, positive, costs, by };
  const backtest = await withThreads(undefined, (threads) =>
    backtestRules(
      { ...versions, ...question, upbringingOf: flags.outOfFold ? upbringingOf : undefined },
      {
        threads,
        shelf: shelfOn(new Spool()),
        onRow: (done, all) => showRows("Running", done, all),
        onFold: (done) => showProgress(`Out-of-fold scores: ${formatPercent(done)}`),
      },
    ),
  ).finally(() => showProgress(""));

  const summary = { ...backtest.summary, notices: [...notices, ...backtest.summary.notices] };
  if (out !== undefined) {
    const onProgress = (done: number): void => showRows("Writing", done, summary.rows);
    await writeTable(out, backtest.tables(), { onProgress }).finally(() => showProgress(""));
  }
  if (report !== undefined) {
    const [before, after, data] = [oldFile, newFile, flags.data!].map((path) => basename(path));
    await writeWhole(report, reportBacktest(summary, { before, after, data }));
  }
  if (out === "-") return printNotices(summary.notices);
  const wrote = [
    ...(out === undefined ? [] : [`Wrote ${countOf(summary.rows, "row")} to ${out}.`]),
    ...(report === undefined ? [] : [`Wrote the report to ${report}.`]),
  ];
  printResult(summary, flags, () => [formatBacktest(summary), ...wrote].join("\n\n"));
}

/** The files are read once, unless the old version would read them otherwise. */
async function loadVersions(
  oldFile: string,
  newFile: string,
  flags: RunFlags,
): Promise<BacktestRequest & { notices: Notice[] }> {
  const fresh = await loadRunInBlocks(newFile, flags);
  const { notices } = fresh;
  const source = await readRulesFile(oldFile, notices);
  const shared = { ...fresh.request, source, file: oldFile };
  const ruleset = readRules(shared);
  const [then, now] = [ruleset, fresh.ruleset].map(readingOf);
  const isReadAlike = then.every((each) => now.some((other) => isDeepStrictEqual(each, other)));
  const { request: old, data } =
    isReadAlike || flags.data === "-"
      ? { ...fresh, request: shared }
      : await loadRunInBlocks(oldFile, flags);
  return {
    before: {
      ...old,
      rows: old.rows as Table,
      data,
      set: flags.set && typedInputs(flags.set, ruleset),
    },
    after: { ...fresh.request, rows: fresh.request.rows as Table, data: fresh.data },
    notices,
  };
}

function readingOf({ inputs, variables, classes }: Ruleset): object[] {
  const slots = [
    ...inputs.map((input) => variables[input]),
    ...classes.flatMap(({ fields }) => fields),
  ];
  return slots.map(columnOptionsFor);
}

function formatBacktest(summary: BacktestSummary): string {
  const { headline, others, figures, tables } = sheetOf(summary);
  const textOf = ({ text, aside }: SheetCell): string =>
    text && aside ? `${text} (${aside})` : text || (aside ?? "");
  const totals = figures.slice(2).map((figure) => `${figure.label}: ${textOf(figure)}`);
  const parts = tables.map(({ title, header, words, rows }) => {
    const texts = rows.map((cells) => cells.map(textOf));
    return `${title}\n${formatTable(header, texts, [...header.keys()].slice(words))}`;
  });
  return [[headline, ...totals, ...(others ? [others] : [])].join("\n"), ...parts].join("\n\n");
}
