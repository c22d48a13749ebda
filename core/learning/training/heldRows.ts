// The rows that a report is about.
import { countOf, notice, type Notice, Random, ReckonError } from "../../base";
import { answeredRows, type Dataset } from "../dataset/dataset";
import { valueColumns } from "../dataset/modelData";
import { hashRows } from "../dataset/rowHash";
import { countUnits, holdOut, type Split } from "../dataset/splits";
import type { Model } from "../model/model";
import { saltOf, sortBySeen } from "../model/seenRows";
import type { Arrangement, SplitReport } from "./arrangement";
import type { PlanRequest } from "./plan";

export const USUAL_HOLDOUT = 0.2;

/** Parts the rows with a target into those to learn from and those held out for the report. */
export function splitRows(
  { dataset, split: arranged }: Arrangement,
  { settings, test, rest, from }: PlanRequest,
): Split & { split: SplitReport; notices: Notice[] } {
  const { folds, holdout, seed = 1 } = settings;
  const rows = answeredRows(dataset);
  if ([folds, holdout, test].filter((way) => way !== undefined).length > 1) {
    throw new ReckonError("Choose one of a holdout, folds and a test table.");
  }
  if (rest && folds !== undefined) {
    throw new ReckonError("Folds need the whole table in memory.", { hint: "Use a holdout." });
  }
  if (rows.length < 2) {
    throw new ReckonError(`The table has ${countOf(rows.length, "row")} with a target.`, {
      hint: "Training needs at least 2, and usually dozens.",
    });
  }
  const all = { training: rows, held: new Int32Array(0), notices: [] };
  if (test || holdout === 0) {
    const reason = test ? "The test table was given to judge the model." : "No rows are held out.";
    const { baseline } = arranged;
    return { ...all, split: { kind: test ? "test" : "none", reason, baseline } };
  }
  checkUnits(countUnits(dataset, rows), rows.length, folds, arranged);
  if (folds !== undefined) return { ...all, split: arranged };

  const share = holdout ?? USUAL_HOLDOUT;
  const hold = (among: Int32Array, count: number): Split =>
    holdOut(
      dataset,
      among,
      Math.min(among.length - 1, Math.max(1, Math.round(count))),
      new Random(seed),
    );
  const { open, isSameTable, notices } = from
    ? openRows(from, dataset, rows)
    : { open: rows, notices: [] };
  if (open.length === rows.length)
    return { ...hold(rows, share * rows.length), split: arranged, notices };
  // Of the table that the model knows, all that it has not seen was held out before, and stays so.
  const count = share * (isSameTable ? rows : open).length;
  const held = open.length <= 1.25 * count || open.length < 2 ? open : hold(open, count).held;
  const isHeld = new Set(held);
  const training = rows.filter((row) => !isHeld.has(row));
  const reason = `${arranged.reason} None that the model has learnt from is held out.`;
  return { training, held, split: { ...arranged, reason }, notices };
}

function checkUnits(
  units: number,
  rows: number,
  folds: number | undefined,
  split: SplitReport,
): void {
  if (units >= (folds ?? (split.kind === "group" ? 2 : 0))) return;
  const parts =
    split.column === undefined
      ? countOf(units, units < rows ? "distinct row" : "row")
      : `${countOf(units, "value")} of "${split.column}"`;
  if (units < 2) throw new ReckonError(`There is only ${parts}, so nothing can be held out.`);
  throw new ReckonError(`${parts} are too few for ${folds} folds.`, {
    remedies: [{ text: `Use at most ${units} folds.`, options: { folds: units } }],
  });
}

/** The rows that may judge a model which goes on training: it has seen none of their group. */
function openRows(
  from: Model,
  { columns, groups }: Dataset,
  rows: Int32Array,
): { open: Int32Array; isSameTable?: boolean; notices: Notice[] } {
  const remedies = [{ text: "Judge it on another table.", options: { test: null } }];
  if (!from.seen) {
    const message =
      "The model has no record of the rows that it learnt from. If the held-out rows were among them, the report flatters it.";
    return { open: rows, notices: [notice("seen-rows", message, { remedies })] };
  }
  const values = valueColumns(from.inputs, columns);
  const { unseen, seen, finding } = sortBySeen(from, values, rows);
  if (finding === undefined) return { open: rows, notices: [] };
  const known = new Set(groups && seen.map((row) => groups[row]));
  const open = unseen.filter((row) => !groups || !known.has(groups[row]));
  const salt = saltOf(hashRows(values, rows));
  const message = `${finding}, so none is left to judge it on.`;
  return {
    open,
    isSameTable: from.seen.some((each) => each.salt === salt),
    notices: open.length > 0 ? [] : [notice("seen-rows", message, { remedies })],
  };
}
