// `reckon run`, once or over the rows of a file. No row and no printed line is held.
import { countOf, countTo, sum, withWarnings } from "../../../core/base";
import { checkRow, type DataSet, selectRows, type Table } from "../../../core/data";
import type { Outputs, RuleRun, Ruleset, RunNotice, RunResult } from "../../../core/rules";
import { openRun, prepareRules, runBlocks } from "../../../core/usecases";
import { JsonList, printJson } from "../longOutput";
import {
  type OutputOptions,
  printNotices,
  showNowAndThen,
  showProgress,
  showRows,
} from "../output";
import { asFlags } from "../remedies";
import { terminalAsker } from "./askOnTerminal";
import { formatRun, MOST_ROWS_SHOWN } from "./formatRun";
import { printerTo } from "./printer";
import { loadRunInBlocks, type RunFlags } from "./runOptions";

export interface RunCommandFlags extends RunFlags, OutputOptions {
  out?: string;
  row?: number;
}

const ROWS_BETWEEN_REPORTS = 64;
const QUIET_MS = 500;

export async function runAndReport(file: string, flags: RunCommandFlags): Promise<void> {
  const { out, row: last } = flags;
  const warnings: RunNotice[] = [];
  const { request, ruleset, notices, data } = await loadRunInBlocks(file, flags, warnings);
  if (data && last !== undefined) checkRow(last, data.rowCount, data.file);
  const rowCount = last === undefined ? data?.rowCount : last + 1;
  const lists = flags.json && out !== "-" && { printed: new JsonList(), rows: new JsonList() };
  const printer = printerTo(out === "-" ? "stderr" : "stdout");
  request.print = lists ? lists.printed.push : printer.print;
  const started = Date.now();
  let rowsDone = 0;
  request.pulse = () => {
    printer.flush();
    if (data) showRows("Running", rowsDone, rowCount!);
    else if (Date.now() - started > QUIET_MS)
      showNowAndThen(
        () =>
          `Running: ${Math.round((Date.now() - started) / 1000)} s, ${countOf(sum(run.firedCounts()), "firing")}`,
      );
  };
  const ask = data ? undefined : terminalAsker();
  request.ask = ask && ((question) => (printer.flush(), showProgress(""), ask(question)));
  function printAfterLines(text: string): void {
    if (text !== "") printer.print(printer.flush() ? `\n${text}` : text);
    printer.flush();
  }

  const blocks = data && firstRows(data, rowCount!, ruleset.outputs.length);
  const run = openRun(request, prepareRules(request, ruleset));
  const shown: Outputs[] = [];
  let result!: RunResult;
  function onRow(done: number): void {
    if (lists) lists.rows.push(run.takeOutputs());
    else if (done <= MOST_ROWS_SHOWN) shown.push(run.takeOutputs());
    rowsDone = done;
    if (done % ROWS_BETWEEN_REPORTS === 0) showRows("Running", done, rowCount!);
  }
  /** Ends with the run, so that an error in `quitAll` too leaves the output as it was. */
  async function* running(): AsyncGenerator<Table> {
    try {
      if (!blocks) return void (result = run.all());
      for await (const table of runBlocks(run, blocks, onRow)) {
        printer.flush();
        if (out !== undefined) yield table;
      }
      result = { ...run.finish(), rows: shown };
    } catch (error) {
      showProgress("");
      if (!flags.json && out !== "-") printAfterLines(formatClues(run, ruleset, flags));
      throw error;
    }
  }
  try {
    if (out === undefined) await running().next();
    else {
      const { writeTable } = await import("../../files/writeTable");
      const onProgress = (done: number): void => showRows("Writing", done, rowCount!);
      await writeTable(out, running(), { onProgress });
    }
  } finally {
    showProgress("");
    printer.flush();
  }

  const whole = { ...result, notices: [...notices, ...result.notices, ...warnings] };
  if (lists) return printJson(withWarnings(whole, asFlags), lists);
  printNotices(whole.notices);
  if (out === "-") return;
  const hasGoal = ruleset.blocks.some(({ goal }) => goal !== undefined);
  printAfterLines(formatRun(result, ruleset, hasGoal, { rowCount, savedTo: out }));
}

async function* firstRows(data: DataSet, count: number, added: number): AsyncGenerator<Table> {
  const { blocksOf } = await import("../../../core/data/dataSet");
  for await (const block of blocksOf(data, { added })) {
    const { rowCount, source } = block;
    yield rowCount <= count ? block : { ...selectRows(block, countTo(count)), source };
    if ((count -= rowCount) <= 0) return;
  }
}

/** The facts as an error left them are, after the printed lines, the best clues to it. */
function formatClues(run: RuleRun, ruleset: Ruleset, { dump }: RunFlags): string {
  const blank = { outputs: {}, fired: {}, printed: [], solutions: [], notices: [] };
  try {
    return dump ? formatRun({ ...blank, facts: run.result().facts }, ruleset, false) : "";
  } catch {
    return ""; // A value that cannot be shown must not hide the run's own error.
  }
}
