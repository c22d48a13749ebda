// Which rows belong together, and so how every split of a table must go.
import { countOf, countTo, notice, type Notice, ReckonError } from "../../base";
import { cellAt, type Column, findColumn, type Table } from "../../data";
import { answeredRows, classSizes, type Dataset } from "../dataset/dataset";
import { type EqualRows, findEqualRows } from "../dataset/equalRows";
import { findIdentity, groupsBy, isPresent } from "../dataset/identity";
import type { IgnoredColumn } from "../dataset/inputColumns";
import { firstAlike, groupSizes } from "../dataset/rowHash";
import { holdOut } from "../dataset/splits";
import { fileOrder, findTimeOrder, type TimeOrder } from "../dataset/timeOrder";
import type { TrainingSettings } from "./settings";

/** How the rows that judge a model were parted from those that it learns from. */
export interface SplitReport {
  kind: "random" | "group" | "time" | "test" | "none";
  /** The column that gives the groups or the time. */
  column?: string;
  /** Whole sentences. */
  reason: string;
  /** The baseline repeats the answer of the row before, or gives every row the same. */
  baseline: "last-value" | "constant";
}

export interface Arrangement {
  /** With its groups and its order of time, and without an input that only names its group. */
  dataset: Dataset;
  split: SplitReport;
  group?: Column;
  time?: TimeOrder;
  isUsual: EqualRows["isUsual"];
  ignored: IgnoredColumn[];
  notices: Notice[];
}

interface Wishes extends Pick<TrainingSettings, "group" | "split" | "use"> {
  /** The rows that will judge the model. Its validation is split as they are from the table. */
  test?: Table;
  /** The inputs are those of a model, and stay. */
  keepsInputs?: boolean;
}

export function arrange(table: Table, given: Dataset, wishes: Wishes): Arrangement {
  const { test, use = [] } = wishes;
  let equal = findEqualRows(given);
  const order = findTimeOrder(table, given);
  const { group, isLabel, notices } = chooseGroup(table, given, equal, order, wishes);
  const columns = given.columns.filter(
    ({ name }) => !(isLabel && name === group?.name) || wishes.keepsInputs || use.includes(name),
  );
  const isDropped = columns.length > 0 && columns.length < given.columns.length;
  const plain = isDropped ? { ...given, columns } : given;
  if (isDropped) equal = findEqualRows(plain);
  const reason = "it tells whose row it is, which says nothing about the next customer or device";
  const common = {
    group,
    isUsual: equal.isUsual,
    ignored: isDropped ? [{ name: group!.name, reason }] : [],
  };

  const groups = group ? joined(groupsBy(group), equal.copyOf) : equal.copyOf;
  const isAsked = wishes.split === "ordered";
  const time = (isAsked || !group) && (order?.isTelling || order?.isSorted) ? order : undefined;
  const timed = isAsked || time?.isTelling ? inTime(table, plain, time, groups, group) : undefined;
  const isFit = timed && time?.isTelling && isLater(test, table, time) && canLearnEarly(timed);
  const leak = `Rows that are neighbours in "${time?.column}" give each other's answers away`;
  if (timed && (isAsked || (isFit && wishes.split === undefined))) {
    const where = time ? `by "${time.column}"` : "in the file";
    const split: SplitReport = {
      kind: "time",
      column: time?.column,
      reason: isAsked
        ? `The rows are split in their order ${where}, as was asked.`
        : `${leak}, so the rows are split by time.`,
      baseline: timed.previous ? "last-value" : "constant",
    };
    const remedies = [{ text: "Split at random instead.", options: { split: "random" } }];
    if (!isAsked && !test) notices.push(notice("split-by-time", split.reason, { remedies }));
    return { ...common, dataset: timed, split, time, notices };
  }
  if (isFit && !test) {
    const remedies = [{ text: "Hold out the last rows instead.", options: { split: "ordered" } }];
    notices.push(
      notice("time-order", `${leak}, so a random split flatters the model.`, { remedies }),
    );
  }
  const dataset = group || equal.copies > 0 ? { ...plain, groups } : plain;
  return { ...common, dataset, split: splitAtRandom(group, equal.copies, wishes), notices };
}

function splitAtRandom(group: Column | undefined, copies: number, wishes: Wishes): SplitReport {
  const baseline = "constant";
  if (group) {
    const reason = keptTogether(group, wishes.group === undefined);
    return { kind: "group", column: group.name, reason, baseline };
  }
  const isAsked = wishes.split === "random" || wishes.group === false;
  const why = isAsked ? "as was asked" : "as nothing ties them together";
  const equal = ` Equal rows stay on one side: the table has ${countOf(copies, "repeated row")}.`;
  const reason = `The rows are split at random, ${why}.${copies > 0 ? equal : ""}`;
  return { kind: "random", reason, baseline };
}

const keptTogether = ({ name }: Column, wasFound: boolean): string =>
  wasFound
    ? `"${name}" seems to tell whose row it is, so rows with the same "${name}" stay on one side of every split.`
    : `Rows with the same "${name}" stay on one side of every split, as was asked.`;

function chooseGroup(
  table: Table,
  dataset: Dataset,
  { copyOf }: EqualRows,
  time: TimeOrder | undefined,
  { group: name, split, test }: Wishes,
): { group?: Column; isLabel?: boolean; notices: Notice[] } {
  if (typeof name === "string") {
    if (dataset.goal.names.includes(name))
      throw new ReckonError(`"${name}" is to be predicted, so it cannot group the rows.`);
    const group = findColumn(table, name);
    return { group, isLabel: true, notices: sharedGroups(group, test).notices };
  }
  if (name === false || split === "ordered") return { notices: [] };
  // Copies would make any column look like an identity.
  const originals = answeredRows(dataset).filter((row) => copyOf[row] === row);
  const found = findIdentity(table, dataset, originals);
  // A split can stop only one of the two leaks.
  if (!found || (!found.isTelling && time?.isTelling && !split)) return { notices: [] };
  const { column: group, isLabel } = found;
  const { share, notices } = sharedGroups(group, test);
  // Such a test asks about customers that are known, and knowing them is then fair.
  if (share > 0.5) return { notices };
  const remedies = [{ text: "Treat it as any other column.", options: { group: false } }];
  notices.push(notice("split-by-group", keptTogether(group, true), { remedies }));
  return { group, isLabel, notices };
}

/** Whether a row of another table has a value that `group` has in one of `rows`. */
export function sharesGroup(
  group: Column,
  rows: Int32Array,
): (other: Table) => (row: number) => boolean {
  const values = new Set(Array.from(rows, (row) => String(cellAt(group, row))));
  return ({ columns }) => {
    const column = columns.find(({ name }) => name === group.name);
    return (row) => !!column && isPresent(column, row) && values.has(String(cellAt(column, row)));
  };
}

function sharedGroups(group: Column, test?: Table): { share: number; notices: Notice[] } {
  if (!test) return { share: 0, notices: [] };
  const firsts = groupsBy(group).filter((first, row) => first === row);
  const shared = countTo(test.rowCount).filter(sharesGroup(group, firsts)(test)).length;
  const message = `The test has ${countOf(shared, "row")} whose "${group.name}" is in training too. The model may do worse on a new one than the report says.`;
  const notices = shared > 0 ? [notice("shared-groups", message)] : [];
  return { share: shared / test.rowCount, notices };
}

/** Groups that keep together what either does, unless that would chain most rows into one. */
function joined(groups: Int32Array, copyOf: Int32Array): Int32Array {
  const parents = groups.slice();
  const rootOf = (row: number): number => {
    while (parents[row] !== row) row = parents[row] = parents[parents[row]];
    return row;
  };
  copyOf.forEach((first, row) => (parents[rootOf(row)] = rootOf(first)));
  const roots = parents.map((_, row) => rootOf(row));
  return groupSizes(roots).some((size) => size > roots.length / 2) ? groups : roots;
}

/** Rows of one moment stay together. Rows of different moments are no copies, however alike. */
function inTime(
  table: Table,
  dataset: Dataset,
  time: TimeOrder | undefined,
  groups: Int32Array,
  group?: Column,
): Dataset {
  const { order, previous, isTelling } = time ?? fileOrder(dataset);
  const times = new Int32Array(order.length);
  order.forEach((row, place) => (times[row] = place));
  return {
    ...dataset,
    times,
    groups: time && !group ? firstAlike([time.read(table)!], countTo(order.length)) : groups,
    previous: isTelling ? previous : undefined,
  };
}

/** Whether the test, if there is one, follows the table in time. */
function isLater(test: Table | undefined, table: Table, { read, order }: TimeOrder): boolean {
  if (!test) return true;
  const late = read(table)![order[Math.floor(0.95 * (order.length - 1))]];
  const later = read(test)?.filter((time) => time >= late) ?? [];
  return later.length >= 0.9 * test.rowCount;
}

/** Classes that were measured one after another are no series: the early rows lack the late ones. */
function canLearnEarly(dataset: Dataset): boolean {
  if (dataset.goal.task !== "classification") return true;
  const rows = answeredRows(dataset);
  const { training, held } = holdOut(dataset, rows, Math.ceil(rows.length / 5));
  const sizes = classSizes(dataset, training);
  const known = held.filter((row) => sizes[dataset.truth[row]] > 0);
  const changes = rows.filter(
    (row) => dataset.truth[row] !== dataset.truth[dataset.previous![row]],
  );
  return (
    sizes.filter(Boolean).length > 1 &&
    known.length >= 0.9 * held.length &&
    changes.length > sizes.length
  );
}
