import { countOf, notice, type Notice, ReckonError } from "../../base";
import { cellAt } from "../columns";
import type { Column } from "../table";
import { quoted } from "../values/words";
import { gather, restored, sortOf, withoutFormula } from "./carry";
import { joinedColumns, namesAfter } from "./catalog";
import type { Database } from "./engine";
import { selectList } from "./sqlText";
import {
  abridged,
  checkSize,
  named,
  numbersIn,
  type Outcome,
  refuseRepeats,
  type Stage,
} from "./stage";
import type { JoinStep } from "./stepSchema";

/** What a join will do. A row with a missing key has no match. */
export interface JoinMatch {
  matched: number;
  unmatched: number;
  /** Own rows that have several matches, and so come out several times. */
  multiplied: number;
  /** Rows of the other table that match no own row. */
  otherUnmatched: number;
  /** Of the result. */
  rows: number;
  notices: Notice<{ loosely: true }>[];
}

const JOINS = { own: "LEFT JOIN", matched: "JOIN", unmatched: "ANTI JOIN", both: "FULL JOIN" };
const NOUNS = { number: "numbers", text: "text", date: "dates" };
const LOOSELY = { text: "Match them anyway.", options: { loosely: true } } as const;

/** A key as it is compared with `partner` when case, spaces and type do not count. */
function loosened(sql: string, column: Column, partner: Column): string {
  if (column.type !== "text") return sql;
  if (partner.type === "text") return String.raw`regexp_replace(lower(${sql}), '[\s\pZ]', '', 'g')`;
  return `TRY_CAST(trim(${sql}) AS ${partner.type === "date" ? "TIMESTAMP" : "DOUBLE"})`;
}

/** The condition on the sides `a` and `b`. Keys of different types are equal only loosely. */
function conditionOf({ on }: JoinStep, { own, other }: Stage, loosely = false): string {
  const tests = on.map(([ownName, otherName]) => {
    const [left, right] = [own.column(ownName), other.column(otherName)];
    const [a, b] = [`a.${own.sql(ownName)}`, `b.${other.sql(otherName)}`];
    const hasText = left.type === "text" || right.type === "text";
    if (loosely && hasText) return `${loosened(a, left, right)} = ${loosened(b, right, left)}`;
    return sortOf(left) === sortOf(right) ? `${a} = ${b}` : "FALSE";
  });
  return tests.join(" AND ");
}

function typeClash({ on, loosely }: JoinStep, { own, other }: Stage): Notice<{ loosely: true }>[] {
  return on.flatMap(([ownName, otherName]) => {
    const sorts = [sortOf(own.column(ownName)), sortOf(other.column(otherName))];
    const isMendable = sorts.includes("text");
    if (sorts[0] === sorts[1] || (loosely && isMendable)) return [];
    const message = `"${ownName}" holds ${NOUNS[sorts[0]]} and "${otherName}" holds ${NOUNS[sorts[1]]}, so no keys are equal.`;
    const remedies = [isMendable ? LOOSELY : { text: "Choose other keys." }];
    return notice("key-types", message, { remedies });
  });
}

function withSides<Result>(
  { on }: JoinStep,
  { own, other, engine }: Stage,
  work: (database: Database) => Promise<Result>,
): Promise<Result> {
  const sides = [own, other].map((side, at) => side.loading(on.map((pair) => pair[at])));
  return engine(new Map(Object.entries({ own: sides[0], other: sides[1] })), work);
}

/** Works on the distinct keys, so it is quick however many rows the join would give. */
async function countMatches(step: JoinStep, stage: Stage, database: Database): Promise<JoinMatch> {
  const { own, other } = stage;
  const [ownKeys, otherKeys] = [own, other].map((side, at) => {
    const keys = [...new Set(step.on.map((pair) => side.sql(pair[at])))].join(", ");
    const tally = `{'first': min(${side.row}), 'rows': count(*)} AS ${side.row}`;
    return `SELECT ${keys}, ${tally} FROM ${at === 0 ? "own" : "other"} GROUP BY ${keys}`;
  });
  const [a, b] = [`a.${own.row}`, `b.${other.row}`];
  const used = conditionOf(step, stage, step.loosely);
  const { table } = await database.select(`
    WITH a AS MATERIALIZED (${ownKeys}), b AS MATERIALIZED (${otherKeys}),
      hit AS (SELECT ${a}['rows'] AS n, sum(${b}['rows']) AS m FROM a JOIN b ON ${used} GROUP BY ${a}),
      near AS (SELECT ${a} AS own_key, min(${b}['first']) AS partner
        FROM (FROM a ANTI JOIN b ON ${used}) a JOIN b ON ${conditionOf(step, stage, true)} GROUP BY ${a})
    SELECT sum(n), sum(n) FILTER (m > 1), sum(n * m)::DOUBLE,
      (SELECT sum(${b}['rows']) FROM b ANTI JOIN a ON ${used}),
      (SELECT sum(own_key['rows']) FROM near),
      (SELECT min(own_key['first']) FROM near),
      (SELECT arg_min(partner, own_key['first']) FROM near)
    FROM hit`);
  const [matched, multiplied, pairs, otherUnmatched, near, ...example] = table.columns.map(
    (_, at) => numbersIn(table, at)[0] || 0,
  );
  const unmatched = own.table.rowCount - matched;
  const { keep = "own" } = step;
  const rows = {
    own: pairs + unmatched,
    matched: pairs,
    unmatched,
    both: pairs + unmatched + otherUnmatched,
  }[keep];

  const notices = typeClash(step, stage);
  if (near > 0 && notices.length === 0) {
    const [first, second] = [own, other].map((side, at) =>
      step.on.map((pair) => quoted(String(cellAt(side.column(pair[at]), example[at])))).join(", "),
    );
    const message = `${countOf(near, "row")} would match but for case or spaces, such as ${first} and ${second}.`;
    notices.push(notice("near-keys", message, { remedies: [LOOSELY] }));
  }
  if (multiplied > 0 && keep !== "unmatched") {
    const message = `Rows multiply: ${countOf(multiplied, "row has", "rows have")} several matches, so that ${countOf(matched, "matching row becomes", "matching rows become")} ${countOf(pairs, "row")}.`;
    const text = "For one match each, add a key, or remove the other table's duplicates first.";
    notices.push(notice("rows-multiply", message, { remedies: [{ text }] }));
  }
  return { matched, unmatched, multiplied, otherUnmatched, rows, notices };
}

export function matchJoin(step: JoinStep, stage: Stage): Promise<JoinMatch> {
  return withSides(step, stage, (database) => countMatches(step, stage, database));
}

/** Where each own row comes out once, its number is its place, which is far quicker than a sort. */
function placedBy(places: Float64Array, values: Float64Array): Float64Array {
  const placed = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) placed[places[at]] = values[at];
  return placed;
}

export async function join(step: JoinStep, stage: Stage): Promise<Outcome> {
  const { own, other } = stage;
  const { keep = "own" } = step;
  const clash = typeClash(step, stage).at(0);
  if (clash) throw ReckonError.from(clash);
  const brought = joinedColumns(step, other.names);
  refuseRepeats(brought);
  const names = namesAfter(step, own.names, other.names);
  const order = [`a.${own.row}`, ...(keep === "unmatched" ? [] : [`b.${other.row}`])];
  const clauses = (a: string, b: string): string =>
    [
      `FROM ${a} AS a`,
      `${JOINS[keep]} ${b} AS b`,
      `  ON ${conditionOf(step, stage, step.loosely)}`,
    ].join("\n");
  const sorting = `ORDER BY ${order.join(", ")}`;

  // A row that only the other table has takes its keys from there.
  const filled = new Map(keep === "both" ? step.on : []);
  const ownSql = (name: string): string => {
    const [a, partner] = [`a.${own.sql(name)}`, filled.get(name)];
    if (partner === undefined) return a;
    const b = `b.${other.sql(partner)}`;
    const isAlike = sortOf(own.column(name)) === sortOf(other.column(partner));
    return isAlike ? `coalesce(${a}, ${b})` : `coalesce(${a}::VARCHAR, ${b}::VARCHAR)`;
  };
  const shown = named(
    [...own.names.map(ownSql), ...brought.map((name) => `b.${other.sql(name)}`)],
    names,
  );
  const list = selectList(abridged(shown, own, `a.* EXCLUDE (${own.row})`));

  return withSides(step, stage, async (database) => {
    const match = await countMatches(step, stage, database);
    checkSize(match.rows, names.length, "The join's rows multiply. Add a key.");
    const keys = [...filled.keys()];
    const isLookup = keep === "own" && match.multiplied === 0;
    const { table } = await database.select(
      `SELECT ${[...keys.map(ownSql), ...order].join(", ")} ${clauses("own", "other")} ${isLookup ? "" : sorting}`,
    );
    const found = order.map((_, side) => numbersIn(table, keys.length + side));
    const [ownRows, otherRows] = isLookup ? found.map((rows) => placedBy(found[0], rows)) : found;
    const kept = own.take(ownRows).map((column) => {
      if (keep !== "both") return column;
      const at = keys.indexOf(column.name);
      return withoutFormula(at < 0 ? column : restored(table.columns[at], column));
    });
    const added = brought.map((name) => withoutFormula(gather(other.column(name), otherRows)));
    const columns = [...kept, ...added].map((column, at) => ({ ...column, name: names[at] }));
    return {
      table: { rowCount: table.rowCount, columns },
      sql: `${list}\n${clauses(own.numbered, other.numbered)}\n${sorting}`,
      notices: match.notices,
    };
  });
}
