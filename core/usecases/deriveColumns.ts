// Formula columns for a table, or for a file that is read in blocks.
import { columnDeriver, createLiveTest } from "../analytics";
import { countTo, notice, type Notice, ReckonError } from "../base";
import type { BlockOptions, Column, ColumnInfo, DataSet, Formulas, Table } from "../data";
import { emptyColumn, infoOf, MOST_DISCRETE_VALUES, numberColumn } from "../data";
import { quoted, selectRows } from "../data";
import { type Call, type Earlier, isCall, looksBack, partsOf } from "../formula";
import { columnAdder, type NamedFormula, namedFormulas, printFormula, readFormula } from "../rules";

/** `table` with a further column for each formula. */
export function deriveColumns(
  table: Table,
  formulas: Formulas,
): { table: Table; notices: Notice[] } {
  const derived = columnAdder(namedFormulas(formulas))(table);
  const added = derived.columns.slice(table.columns.length);
  return { table: derived, notices: added.flatMap((column) => formulaNotices(derived, column)) };
}

/** For formulas that serve several tables: each is added to those that it fits, and must fit one. */
export function deriveAmong(
  given: readonly Table[],
  formulas: Formulas,
): { tables: Table[]; notices: Notice[] } {
  const tables = [...given];
  const notices: Notice[] = [];
  for (const [name, text] of namedFormulas(formulas)) {
    if (tables.length === 0)
      throw new ReckonError(`There is no table to add the column ${quoted(name)} to.`);
    const faults = tables.map(({ columns }) => readFormula(text, columns).problems.length);
    const fewest = Math.min(...faults);
    for (const [at, count] of faults.entries()) {
      if (count > fewest) continue;
      const derived = deriveColumns(tables[at], Object.fromEntries([[name, text]]));
      tables[at] = derived.table;
      notices.push(...derived.notices);
    }
  }
  return { tables, notices };
}

/** What a user should know of a column that has just been derived from `table`. */
export function formulaNotices(table: Table, column: Column): Notice[] {
  return watchOrder(table, column)(table);
}

/** `formulaNotices` for all the blocks so far. */
function watchOrder(first: Table, column: Column, earlier?: Earlier): (block: Table) => Notice[] {
  const dates = first.columns.filter(
    ({ type, preparation }) => type === "date" && !preparation?.derived,
  );
  const runningBack = ({ name }: Column, { args }: Call): ((block: Table) => boolean) => {
    const steps: Call = { op: "delta", args: [{ column: name }, ...args.slice(1)] };
    const derive = columnDeriver(first, "", steps, earlier);
    let runsBack = false;
    return (block) => {
      if (runsBack) return true;
      const found = derive(block);
      return (runsBack = found.type !== "text" && found.values.some((step) => step < 0));
    };
  };
  const watched = partsOf(column.preparation!.derived!.formula)
    .filter(isCall)
    .filter(({ reach }) => reach && !reach.timed && dates.length > 0)
    .map((call) => ({ op: call.op, watches: dates.map((date) => runningBack(date, call)) }));
  return (block) => {
    // Each watch has to see each block.
    const [unordered] = watched.filter(
      ({ watches }) => !watches.map((watch) => watch(block)).includes(false),
    );
    if (!unordered) return [];
    const [{ name }] = dates;
    const message = `${unordered.op}(…) follows the order of the rows, which is not that of ${quoted(name)}: an earlier row may be later in time.`;
    const text = `To follow time, add time = ${printFormula({ column: name })}.`;
    return [notice("not-in-time-order", message, { remedies: [{ text }] })];
  };
}

/** Ends the reading of blocks whose times go back. */
class OutOfOrder extends Error {}

function refuseOrder(): never {
  throw new OutOfOrder();
}

const IN_BLOCKS: Earlier = {
  startWindow: (test) => createLiveTest(test, refuseOrder),
  startStream: () => ({ pasts: new Map(), onLate: refuseOrder }),
};

/** Gives blocks their further columns, from the first on. */
function blockAdder(formulas: readonly NamedFormula[]): (block: Table) => Table {
  const add = columnAdder(formulas, IN_BLOCKS);
  let first = 0;
  return (block) => {
    const rowNumbers = Float64Array.from(countTo(block.rowCount, first));
    first += block.rowCount;
    return { ...block, columns: add({ ...block, rowNumbers }).columns };
  };
}

/**
 * `deriveColumns` in bounded memory. Only if a formula follows a time that the file is not sorted
 * by is the file read whole, once, and the new columns kept.
 */
export async function deriveInBlocks(data: DataSet, given: Formulas): Promise<DataSet> {
  const formulas = namedFormulas(given);
  const { infos, notices, whole } = await survey(data, formulas);
  const [historic] = infos.filter(({ preparation }) => looksBack(preparation!.derived!.formula));

  async function* blocks(options: BlockOptions = {}): AsyncGenerator<Table> {
    if (historic && options.seed !== undefined)
      throw new ReckonError(
        `${quoted(historic.name)} needs earlier rows, so they cannot be shuffled.`,
      );
    let add = blockAdder(formulas);
    let first = 0;
    for await (const block of data.blocks(options)) {
      // Each round of the file starts with no past.
      if (first === data.rowCount) [add, first] = [blockAdder(formulas), 0];
      const made = whole
        ? selectRows(whole, countTo(block.rowCount, first)).columns
        : add(block).columns.slice(block.columns.length);
      first += block.rowCount;
      const columns = made.map((column, at) => ({ ...column, ...infos[at] }) as Column);
      yield { ...block, columns: [...block.columns, ...columns] };
    }
  }
  return {
    ...data,
    columns: [...data.columns, ...infos],
    notices: [...data.notices, ...notices],
    blocks,
  };
}

interface Survey {
  infos: ColumnInfo[];
  notices: Notice[];
  whole?: Table;
}

/** Reads as much of the file as settles the types of the new columns, and whether its order serves. */
async function survey(data: DataSet, formulas: readonly NamedFormula[]): Promise<Survey> {
  const addedTo = ({ rowCount, columns }: Table): Table => ({
    rowCount,
    columns: columns.slice(data.columns.length),
  });
  const add = blockAdder(formulas);
  const samples = formulas.map(() => new Set<number>());
  let found: Survey | undefined;
  let watches: ((block: Table) => Notice[])[] | undefined;
  try {
    for await (const block of data.blocks()) {
      const table = add(block);
      const { columns } = addedTo(table);
      const infos = columns.map((column, at) => infoSoFar(column, samples[at]));
      watches ??= columns.map((column) => watchOrder(table, column, IN_BLOCKS));
      found = { infos, notices: watches.flatMap((watch) => watch(table)) };
      const isSettled = ({ type, preparation }: ColumnInfo): boolean =>
        type !== "integer" && !looksBack(preparation!.derived!.formula);
      if (infos.every(isSettled)) break;
    }
    if (found) return found;
  } catch (error) {
    if (!(error instanceof OutOfOrder)) throw error;
  }
  let table: Table = { rowCount: 0, columns: data.columns.map(emptyColumn) };
  for await (const block of data.blocks({ rows: data.rowCount })) table = block;
  table = columnAdder(formulas)(table);
  const whole = addedTo(table);
  const notices = whole.columns.flatMap((column) => formulaNotices(table, column));
  return { infos: whole.columns.map(infoOf), notices, whole };
}

/** `sample` keeps those values of the blocks so far that decide a column's type and kind. */
function infoSoFar(column: Column, sample: Set<number>): ColumnInfo {
  if (column.type === "text" || column.type === "date") return infoOf(column);
  if (column.type === "number") sample.add(0.5);
  for (const value of column.values) {
    if (sample.size > MOST_DISCRETE_VALUES + 1) break;
    sample.add(value);
  }
  const { type, kind } = numberColumn(column.name, Float64Array.from(sample));
  return { ...infoOf(column), type, kind };
}
