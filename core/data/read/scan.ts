import { placed } from "../../base/errors";
import type { ColumnInfo } from "../table";
import { type ColumnRules, rulesOfColumns } from "./columnRules";
import { convert, type Part, shortcutFor } from "./convert";
import { Evidence } from "./evidence";
import { LIMITS, pastLimit } from "./limits";
import { Notices } from "./notices";
import type { ReadOptions } from "./options";
import { dependsOnReading, givesSameValues, makePlans, type Plan, type Witness } from "./plan";
import type { OnProgress, ReadReport } from "./result";
import type { Block, Sheet } from "./sheet";
import { judgeColumn } from "./verdict";

/** Receives the typed values of each block, one part for each field. */
export interface Sink {
  add(parts: Part[], lines: ArrayLike<number>): void | Promise<void>;
}

export interface ScanSettings {
  onProgress?: OnProgress;
  /** Stops after the block that reaches this many rows. */
  enoughRows?: number;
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
}

/** The second pass has the evidence of every value, so a third is the last that can be needed. */
const MOST_PASSES = 3;

/**
 * Reads a sheet into a sink. Types are guessed from the first block and checked against the whole
 * column; where a guess was wrong, the sheet is read again into a new sink.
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
    for (let count = 1; ; count++) {
      const sink = createSink();
      const pass = await readOnce(sheet, rules, guess, sink, settings);
      const right = makePlans(pass.witnesses, sheet.detected().delimiter);
      const used = pass.plans ?? right;
      const agrees = right.every((plan, at) =>
        givesSameValues(used[at], plan, pass.witnesses[at].evidence),
      );
      // Stray words are judged by the mark and order of the whole column, not of its first block.
      const judged = used.map((plan, at) => (agrees && plan.type === "text" ? right[at] : plan));
      if (agrees || count === MOST_PASSES) return { sink, ...conclude(sheet, pass, judged) };
      guess = right;
    }
  } catch (error) {
    throw placed(error, { file: sheet.file });
  }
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
  { onProgress, enoughRows = Infinity }: ScanSettings,
): Promise<Pass> {
  const witnesses = rules.map(createWitness);
  const notices = new Notices();
  let rowCount = 0;
  for await (const block of sheet.blocks(notices)) {
    if (block.lines.length === 0) continue;
    const used = (plans ??= guessPlans(block, rules, sheet.detected().delimiter));
    await sink.add(
      witnesses.map((witness, at) => readPart(block, at, witness, used[at])),
      block.lines,
    );
    rowCount += block.lines.length;
    if (rowCount > LIMITS.rows) throw pastLimit("rows", "rows", "Split the file.");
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
): Part {
  const shortcut = shortcutFor(plan, rules);
  const raw = block.column(field, shortcut);
  evidence.noteRaw(raw, shortcut, block.lines);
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
    witnesses[at].evidence.noteRaw(block.column(at, shortcut), shortcut, block.lines);
  });
  return makePlans(witnesses, delimiter);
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
    if (plan.type === "text" || !dependsOnReading(plan, evidence)) continue;
    if (plan.type === "date") detected.dateOrder ??= plan.dateOrder;
    else detected.decimal ??= plan.decimal;
  }
  return { columns, rowCount, isComplete, detected, notices: notices.list(sheet.file) };
}
