// Steps that make one row of many: group and summarise, and pivot. Groups are in the order of
// their keys, and the rows without a key are a group too, the last.
import { countOf, notice, type Notice, ReckonError } from "../../base";
import { cellAt, numberColumn } from "../columns";
import type { Column } from "../table";
import { foldSpelling } from "../values/words";
import { bandsOf } from "./bin";
import { gather, restored, sortOf, withoutFormula } from "./carry";
import { freeNames, namesAfter } from "./catalog";
import { quantityLiteral, selectList, textLiteral } from "./sqlText";
import {
  checkSize,
  named,
  numbersIn,
  type Outcome,
  refuseRepeats,
  type Side,
  type Stage,
} from "./stage";
import type { GroupStep, Measure, PivotStep, Statistic } from "./stepSchema";

const MOST_PIVOTED = 1000;

interface Form {
  sql(value: string, row: string): string;
  /** `pick` gives one of the values, `count` counts, and `compute` needs numbers. */
  does: "pick" | "count" | "compute";
}

const FORMS: Record<Statistic, Form> = {
  mean: { sql: (value) => `avg(${value})`, does: "compute" },
  sum: { sql: (value) => `sum(${value})`, does: "compute" },
  median: { sql: (value) => `median(${value})`, does: "compute" },
  std: { sql: (value) => `stddev_samp(${value})`, does: "compute" },
  min: { sql: (value) => `min(${value})`, does: "pick" },
  max: { sql: (value) => `max(${value})`, does: "pick" },
  first: { sql: (value, row) => `arg_min(${value}, ${row})`, does: "pick" },
  last: { sql: (value, row) => `arg_max(${value}, ${row})`, does: "pick" },
  rows: { sql: () => "count(*)", does: "count" },
  count: { sql: (value) => `count(${value})`, does: "count" },
  distinct: { sql: (value) => `count(DISTINCT ${value})`, does: "count" },
};

function measureSql(own: Side, { statistic, column }: Measure): string {
  const { sql, does } = FORMS[statistic];
  if (statistic === "rows") return sql("", "");
  if (column === undefined) throw new ReckonError(`The ${statistic} needs a column.`);
  if (does === "compute" && sortOf(own.column(column)) !== "number") {
    throw new ReckonError(`"${column}" holds no numbers, so it has no ${statistic}.`, {
      hint: "Choose another statistic, or change the column's type.",
    });
  }
  return sql(own.sql(column), own.row);
}

const columnsIn = (measures: Measure[]): string[] =>
  measures.flatMap(({ statistic, column }) => (statistic === "rows" ? [] : (column ?? [])));

/** A summary is a new input, of its source's type if it is one of the values. */
function summary(own: Side, { statistic, column }: Measure, values: Column): Column {
  if (FORMS[statistic].does !== "pick") return values;
  return { ...withoutFormula(restored(values, own.column(column!))), role: "input" };
}

/** Of each key, the spellings that make groups of their own although they look like one. */
function nearKeys(keys: Column[]): Notice[] {
  return keys.flatMap((column) => {
    if (column.type !== "text" || column.preparation?.mergeCase === false) return [];
    const firsts = new Map<string, string>();
    const pairs: string[][] = [];
    for (const code of new Set(column.codes)) {
      if (code < 0) continue;
      const word = column.dictionary[code];
      const folded = foldSpelling(word);
      if (firsts.has(folded)) pairs.push([firsts.get(folded)!, word]);
      else firsts.set(folded, word);
    }
    if (pairs.length === 0) return [];
    const example = pairs[0].map((word) => JSON.stringify(word)).join(" and ");
    const message = `"${column.name}" has ${countOf(pairs.length, "value that differs", "values that differ")} from another only by case or spaces, such as ${example}. Each is a group of its own.`;
    const text = "To count them as one, merge the column's spellings first.";
    return notice("near-keys", message, { remedies: [{ text }] });
  });
}

/** What to order by for a key, which is `plain` unless it holds bands. */
function orderOf(own: Side, name: string, plain = own.sql(name)): string {
  const bands = bandsOf(own.column(name));
  return bands ? `list_position([${bands.map(textLiteral).join(", ")}], ${own.sql(name)})` : plain;
}

/** The SQL that is shown. */
function grouping(
  own: Side,
  by: string[],
  items: string[],
  names: string[],
  measures: Measure[],
): string {
  const isOrdered = measures.some(({ statistic }) => /^(first|last)$/.test(statistic));
  const places = by.map((_, at) => at + 1).join(", ");
  const order = by.map((name, at) => orderOf(own, name, String(at + 1))).join(", ");
  return [
    selectList(named([...by.map((name) => own.sql(name)), ...items], names)),
    `FROM ${isOrdered ? own.numbered : own.relation}`,
    ...(by.length > 0 ? [`GROUP BY ${places}`, `ORDER BY ${order}`] : []),
  ].join("\n");
}

export async function group(step: GroupStep, { own, engine }: Stage): Promise<Outcome> {
  const { by, summaries } = step;
  refuseRepeats(by);
  const names = namesAfter(step, own.names);
  if (names.length === 0) throw new ReckonError("Choose a column to group by, or a summary.");
  const items = summaries.map((each) => measureSql(own, each));
  const keys = by.map((name) => own.sql(name)).join(", ");
  const order = by.map((name) => orderOf(own, name)).join(", ");
  const loaded = own.loading([...by, ...columnsIn(summaries)]);
  const { table, notices } = await engine(new Map([["a", loaded]]), (database) =>
    database.select(
      `SELECT ${[`min(${own.row})`, ...items].join(", ")} FROM a ${keys && `GROUP BY ${keys} ORDER BY ${order}`}`,
    ),
  );
  const summarised = summaries.map((each, at) =>
    summary(own, each, { ...table.columns[at + 1], name: names[by.length + at] }),
  );
  const groups = own.take(numbersIn(table), by);
  return {
    table: { rowCount: table.rowCount, columns: [...groups, ...summarised] },
    sql: grouping(own, by, items, names, summaries),
    notices: [...notices, ...nearKeys(groups)],
  };
}

export async function pivot(step: PivotStep, { own, engine }: Stage): Promise<Outcome> {
  const { by } = step;
  refuseRepeats([...by, step.across]);
  const [across, acrossSql] = [own.column(step.across), own.sql(step.across)];
  const item = measureSql(own, step);
  const keys = by.map((name) => own.sql(name)).join(", ");
  const order = by.map((name) => orderOf(own, name)).join(", ");
  const loaded = own.loading([...by, step.across, ...columnsIn([step])]);
  // One row for each cell, which is far quicker than a filter for each column.
  const { table: cells, notices } = await engine(new Map([["a", loaded]]), (database) =>
    database.select(`
      SELECT min(${own.row}), ${keys ? `dense_rank() OVER (ORDER BY ${order}) - 1` : "0"},
        dense_rank() OVER (ORDER BY ${orderOf(own, step.across)}) - 1, ${item}
      FROM a GROUP BY ${keys && `${keys},`} ${acrossSql}`),
  );
  const [examples, rowOf, columnOf] = [0, 1, 2].map((at) => numbersIn(cells, at));
  const countIn = (ranks: Float64Array): number =>
    ranks.reduce((most, rank) => Math.max(most, rank + 1), 0);
  const [rowCount, width] = [countIn(rowOf), countIn(columnOf)];
  const hint = "Choose a column with fewer values, or cut it into bands first.";
  if (width > MOST_PIVOTED) {
    const most = countOf(MOST_PIVOTED, "column");
    const reason = `"${step.across}" has ${countOf(width, "value")}, and a pivot makes at most ${most}.`;
    throw new ReckonError(reason, { hint });
  }
  if (width === 0 && by.length === 0) throw new ReckonError("There are no rows to pivot.");
  checkSize(rowCount, width + by.length, hint);

  const keyRows = new Float64Array(rowCount);
  const headRows = new Array<number>(width);
  const places = Array.from({ length: width }, () => new Float64Array(rowCount).fill(NaN));
  examples.forEach((example, cell) => {
    keyRows[rowOf[cell]] = headRows[columnOf[cell]] = example;
    places[columnOf[cell]][rowOf[cell]] = cell;
  });
  const heads = headRows.map((row) => cellAt(across, row));
  const names = freeNames(
    heads.map((head) => (head === null ? "missing" : String(head) || "empty")),
    by,
  );
  const values = summary(own, step, cells.columns[3]);
  const spread = places.map((rows, at): Column => {
    const column = { ...gather(values, rows), name: names[at] };
    if (FORMS[step.statistic].does !== "count" || column.type === "text") return column;
    return numberColumn(
      column.name,
      column.values.map((count) => count || 0),
    );
  });
  const items = heads.map((head, at) => {
    if (head === null) return `${item} FILTER (WHERE ${acrossSql} IS NULL)`;
    const value =
      across.type === "text"
        ? textLiteral(String(head))
        : quantityLiteral(across, across.values[headRows[at]]);
    return `${item} FILTER (WHERE ${acrossSql} = ${value})`;
  });
  const groups = own.take(keyRows, by);
  return {
    table: { rowCount, columns: [...groups, ...spread] },
    sql: grouping(own, by, items, [...by, ...names], [step]),
    notices: [...notices, ...nearKeys([...groups, gather(across, Float64Array.from(headRows))])],
  };
}
