import { placed } from "../../base";
import type { Preparation } from "../preparation";
import type { ColumnInfo, TextColumn } from "../table";
import { type DateOrder, splitDate, splitMonth } from "../values/dates";
import { isMissingWord } from "../values/words";
import { mayHideCodes } from "./codeClues";
import { type ColumnRules, rulesOfColumns } from "./columnRules";
import { convert, type Part, shortcutFor } from "./convert";
import { orderBorneOut } from "./dateClues";
import { refuseOpenOrder } from "./dateQuestion";
import { Evidence } from "./evidence";
import { checkRowCount } from "./limits";
import { Notices } from "./notices";
import type { ReadOptions } from "./options";
import {
  dependsOnMark,
  givesSameValues,
  isUndecided,
  makePlans,
  type Plan,
  type Witness,
} from "./plan";
import type { OnProgress, ReadReport } from "./result";
import { type Block, type RawColumn, type Sheet, type Shortcut, wordAt } from "./sheet";
import { type Totals, TotalsFinder } from "./totals";
import { valueBlock } from "./valueBlock";
import { judgeColumn, noteDateReading } from "./verdict";

/** Receives the typed values of each block, one part for each field, or for each of `fields`. */
export interface Sink {
  add(parts: Part[], lines: ArrayLike<number>, fields?: number[]): void | Promise<void>;
}

export interface ScanSettings {
  onProgress?: OnProgress;
  /** Stops after the block that reaches this many rows. */
  enoughRows?: number;
  /** The sink heeds `fields`, so gaps cost nothing and need no limit. */
  skipsGaps?: boolean;
}

export interface ScannedColumn {
  info: ColumnInfo;
  /** Its position among the sheet's fields. */
  field: number;
  rules: ColumnRules;
  plan: Plan;
}

export interface Scan<Kept extends Sink> extends ReadReport {
  sink: Kept;
  columns: ScannedColumn[];
  rowCount: number;
  /** False if it stopped early. */
  isComplete: boolean;
  /** The lines of totals, which another reading must leave out too. */
  leftOut?: ReadonlySet<number>;
}

const MOST_COLUMNS_COMPARED = 100;
const AS_WORDS: Shortcut = { reads: "nothing", except: [] };
const AS_DATES: Shortcut = { reads: "dates", except: [] };

/** The second pass has the evidence of every value, so a third is the last that can be needed. */
const MOST_PASSES = 3;

/**
 * Reads a sheet into a sink. Types are guessed from the first block and checked against the whole
 * column; where a guess was wrong, or some rows turn out to be totals, the sheet is read again into a new sink.
 */
export async function scan<Kept extends Sink>(
  sheet: Sheet,
  options: ReadOptions,
  createSink: () => Kept,
  settings: ScanSettings = {},
): Promise<Scan<Kept>> {
  try {
    const rules = rulesOfColumns(sheet.fields, options);
    let guess: Plan[] | undefined;
    let totals: Totals | undefined;
    for (let count = 1; ; count++) {
      const sink = createSink();
      const seeksTotals =
        !totals && sheet.mayHaveTotals && options.skipTotals !== false && rules.length > 1;
      const finder = seeksTotals
        ? new TotalsFinder(
            rules.map(({ name }) => name),
            Math.max(
              0,
              rules.findIndex(({ isMargin }) => !isMargin),
            ),
          )
        : undefined;
      const pass = await readOnce(sheet, rules, guess, sink, {
        ...settings,
        finder,
        leftOut: totals?.lines,
      });
      const right = makePlans(pass.witnesses, sheet.detected().delimiter);
      const used = pass.plans ?? right;
      const agrees = right.every((plan, at) =>
        givesSameValues(used[at], plan, pass.witnesses[at].evidence),
      );
      const found = finder?.finish(pass.isComplete, options.skipTotals === true);
      if (found && found.lines.size > 0) {
        totals = found;
        count = 0;
        guess = undefined;
      } else if (agrees || count === MOST_PASSES) {
        pass.notices.add(...((totals ?? found)?.notices ?? []));
        return { sink, leftOut: totals?.lines, ...conclude(sheet, pass, agrees ? right : used) };
      } else guess = right;
    }
  } catch (error) {
    throw placed(error, { file: sheet.file });
  }
}

interface PassSettings extends ScanSettings {
  finder?: TotalsFinder;
  leftOut?: ReadonlySet<number>;
}

interface Pass {
  witnesses: Witness[];
  /** Absent if there were no rows to guess from. */
  plans: Plan[] | undefined;
  notices: Notices;
  rowCount: number;
  isComplete: boolean;
}

async function readOnce(
  sheet: Sheet,
  rules: ColumnRules[],
  plans: Plan[] | undefined,
  sink: Sink,
  { onProgress, enoughRows = Infinity, skipsGaps, finder, leftOut }: PassSettings,
): Promise<Pass> {
  const witnesses = rules.map(createWitness);
  const notices = new Notices();
  let rowCount = 0;
  for await (const block of sheet.blocks(notices, leftOut)) {
    if (block.lines.length === 0) continue;
    const used = (plans ??= guessPlans(block, rules, sheet.detected().delimiter));
    const fields = skipsGaps && rowCount > 0 ? block.filled : undefined;
    const parts = (fields ?? [...rules.keys()]).map((at) => {
      witnesses[at].evidence.rowsBefore = rowCount;
      return readPart(block, at, witnesses[at], used[at], (raw) => finder?.noteLabels(at, raw));
    });
    if (rowCount === 0) compareDates(block, witnesses, sheet.detected().delimiter);
    finder?.add(parts, used, block.lines);
    await sink.add(parts, block.lines, fields);
    rowCount += block.lines.length;
    checkRowCount(rowCount);
    onProgress?.({ rows: rowCount, fraction: sheet.fractionRead() });
    if (rowCount >= enoughRows) break;
  }
  return { witnesses, plans, notices, rowCount, isComplete: rowCount < enoughRows };
}

export function createWitness(rules: ColumnRules): Witness {
  return { rules, evidence: new Evidence(rules.isMissing, rules.mergeCase) };
}

/** Converts one column of a block, and adds what it shows to the evidence. */
export function readPart(
  block: Block,
  field: number,
  { rules, evidence }: Witness,
  plan: Plan,
  onRaw?: (raw: RawColumn) => void,
): Part {
  const shortcut = shortcutFor(plan, rules);
  const raw = block.column(field, shortcut);
  evidence.noteRaw(raw, shortcut, block.lines);
  onRaw?.(raw);
  const part = convert(raw, block.lines.length, plan, rules);
  if (plan.type === "number") evidence.noteNumbers(part as Float64Array, block.lines);
  return part;
}

export function guessPlans(
  block: Block,
  rules: ColumnRules[],
  delimiter: string | undefined,
): Plan[] {
  const witnesses = rules.map(createWitness);
  makePlans(witnesses, delimiter).forEach((plan, at) => {
    const shortcut = shortcutFor(plan, rules[at]);
    const { evidence } = witnesses[at];
    const raw = block.column(at, shortcut);
    const dates =
      plan.type === "number" && rules[at].missing.length === 0
        ? asDates(block, at, raw)
        : undefined;
    if (dates) evidence.noteRaw(dates, AS_DATES, block.lines);
    else if (!mayHideCodes(rules[at].name, raw)) evidence.noteRaw(raw, shortcut, block.lines);
    else evidence.noteRaw(block.column(at, AS_WORDS), AS_WORDS, block.lines);
  });
  compareDates(block, witnesses, delimiter);
  return makePlans(witnesses, delimiter);
}

/** The column as ISO dates, if it has nothing else. That spares a close look at each. */
function asDates(block: Block, field: number, raw: RawColumn): RawColumn | undefined {
  if (raw.converted > 0 || raw.counts.length < 500 || !/^\d{4}-/.test(wordAt(raw, 0)))
    return undefined;
  const dates = block.column(field, AS_DATES);
  return dates.words.every(isMissingWord) ? dates : undefined;
}

/** Notes the order of any dates in doubt that another column of the block bears out. */
function compareDates(block: Block, witnesses: Witness[], delimiter: string | undefined): void {
  if (witnesses.every(({ evidence }) => evidence.dates.days.size === 0)) return;
  const doubts = [...makePlans(witnesses, delimiter).entries()].filter(([, plan]) =>
    isUndecided(plan),
  );
  const compared = doubts.length > 0 ? witnesses.slice(0, MOST_COLUMNS_COMPARED) : [];
  const columns = compared.map((_, at) => block.column(at, AS_WORDS));
  for (const [at, { orders }] of doubts.filter(([at]) => at < columns.length)) {
    witnesses[at].evidence.dates.confirmed = columns
      .map((other, field) =>
        field === at
          ? undefined
          : orderBorneOut(columns[at], orders, other, compared[field].rules.name),
      )
      .find((order) => order !== undefined);
  }
}

/** The order and century in which an import would read a column of text as dates. */
export function readingOfDates(column: TextColumn, dateOrder: DateOrder | undefined): Preparation {
  const { name, codes, dictionary, preparation } = column;
  const block = valueBlock(Array.from(codes, (code) => ({ line: 0, cells: [dictionary[code]] })));
  const [rules] = rulesOfColumns([{ name }], {
    dateOrder: dateOrder ?? preparation?.dateOrder,
    lastYear: preparation?.lastYear,
  });
  // Whoever asks for dates has settled that `Jan-24` is one.
  const areMonths =
    dictionary.some((word) => splitMonth(word)) && !dictionary.some((word) => splitDate(word));
  if (areMonths) rules.usual = { notation: "months" };
  const [plan] = guessPlans(block, [rules], undefined);
  if (isUndecided(plan)) refuseOpenOrder({ ...column, openOrders: plan.orders });
  const reading = {};
  noteDateReading(plan, reading);
  return reading;
}

function conclude(sheet: Sheet, pass: Pass, plans: Plan[]): Omit<Scan<Sink>, "sink"> {
  const { witnesses, notices, rowCount, isComplete } = pass;
  const detected = sheet.detected();
  const isUsed = ({ rules, evidence }: Witness): boolean => !rules.isMargin || evidence.count() > 0;
  const [first, last] = [witnesses.findIndex(isUsed), witnesses.findLastIndex(isUsed)];
  const columns: ScannedColumn[] = [];
  for (let field = Math.max(first, 0); field <= last; field++) {
    const { rules, evidence } = witnesses[field];
    const plan = plans[field];
    const verdict = judgeColumn(witnesses[field], plan, detected.delimiter);
    notices.add(...verdict.notices);
    columns.push({ info: verdict.info, field, rules, plan });
    if (plan.type === "date") detected.dateOrder ??= verdict.info.preparation?.dateOrder;
    if (plan.type === "number" && dependsOnMark(evidence)) detected.decimal ??= plan.decimal;
  }
  return { columns, rowCount, isComplete, detected, notices: notices.list(sheet.file) };
}
