import { ReckonError } from "../base/errors";
import { cellAt, findColumn } from "../data/columns";
import { placeOfRow } from "../data/rows";
import type { Column, Table } from "../data/table";
import { addRows, type DecisionTable, literalFor } from "../rules/language/editor/decisionTables";
import { printString } from "../rules/language/print/expressions";
import type { Edit } from "../rules/language/problem";
import { quoteName } from "../rules/language/syntax/names";
import { formatRules } from "./formatRules";

const MOST_ROWS = 20_000;
const TYPES = { integer: "Double", number: "Double", date: "Date", text: "String" };

function typeOf(column: Column): string {
  const words = column.type === "text" ? column.dictionary : [];
  const isBoolean = words.length > 0 && words.every((word) => /^(true|false)$/i.test(word));
  return isBoolean ? "Boolean" : TYPES[column.type];
}

/** A working ruleset whose inputs are a table's columns, with one rule to build on. */
export function startRulesFor(name: string, table: Table): string {
  const { columns } = table;
  const names = columns.map((column) => quoteName(column.name));
  let output = "decision";
  for (let suffix = 2; names.includes(output); suffix++) output = `decision${suffix}`;
  const declarations = columns.map((column, at) => `${typeOf(column)} ${names[at]};`);
  const candidates = [...columns.filter(({ kind }) => kind === "continuous"), ...columns];
  const test = candidates
    .map((column) => () => exampleTest(column, table.rowCount))
    .reduce<string | undefined>((found, next) => found ?? next(), undefined);
  const text = `ruleset ${quoteName(name)} {
    variables { ${declarations.join(" ")} String ${output}; }
    inputs { ${names.join(", ")} };
    outputs { ${output} };
    /** MutEx fires only the best-ranked rule that holds. */
    void process() using MutEx {
      Example: if (${test ?? "false"}) then ${output} = "yes";
      Otherwise [0]: if (true) then ${output} = "no";
    }
  }`;
  return formatRules(text, "text");
}

/** A test that some of the rows pass. */
function exampleTest(column: Column, rowCount: number): string | undefined {
  const name = quoteName(column.name);
  if (typeOf(column) === "Boolean") return name;
  if (column.type === "date" || rowCount === 0) return undefined;
  if (column.type === "text")
    return column.dictionary.length > 0
      ? `${name} == ${printString(column.dictionary[0])}`
      : undefined;
  const known = column.values.slice(0, 10_000).filter(Number.isFinite).sort();
  if (known.length === 0) return undefined;
  const middle = known[known.length >> 1];
  return `${name} >= ${Number.isInteger(middle) && !Number.isSafeInteger(middle) ? middle.toExponential() : middle}`;
}

export interface Filling {
  /** For each of the template's parameters, the column that gives it, or null for unknown. */
  columns: (string | null)[];
  labelColumn?: string;
  /** Removes the template's present rules. */
  replace: boolean;
}

/** The edits that make a rule from a template for each row of a table. */
export function fillFromTable(
  decisions: DecisionTable,
  labels: readonly string[],
  table: Table,
  filling: Filling,
): Edit[] {
  if (table.rowCount > MOST_ROWS) {
    throw new ReckonError(
      `The table has more than ${MOST_ROWS.toLocaleString("en-US")} rows, which is too many to write as rules.`,
      {
        hint: 'Look values up in it instead, with new Table("name").lookup(…).',
      },
    );
  }
  const reader = (name: string | null | undefined): ((row: number) => string) => {
    const column = typeof name === "string" ? findColumn(table, name) : undefined;
    return (row) => String((column && cellAt(column, row)) ?? "");
  };
  const readers = decisions.columns.map((_, at) => reader(filling.columns.at(at)));
  const labelAt = reader(filling.labelColumn);
  const rows = Array.from({ length: table.rowCount }, (_, row) => {
    try {
      return {
        label: labelAt(row) || undefined,
        values: decisions.columns.map((column, at) => literalFor(column, readers[at](row))),
      };
    } catch (error) {
      throw error instanceof ReckonError ? error.at(placeOfRow(table, row)) : error;
    }
  });
  const removed = filling.replace ? decisions.rows : [];
  const freed = new Set(removed.map(({ label }) => label?.text));
  const added = addRows(
    decisions,
    rows,
    labels.filter((label) => !freed.has(label)),
  );
  return [...removed.map(({ whole }) => ({ ...whole, insert: "" })), added];
}
