import { placed, ReckonError } from "../base";
import { cellAt, findColumn, placeOfRow, type Table } from "../data";
import { addRows, type TemplateTable, type Edit, literalFor } from "../rules";

const MOST_ROWS = 20_000;

export interface Filling {
  /** For each of the template's parameters, the column that gives it, or null for unknown. */
  columns: (string | null)[];
  labelColumn?: string;
  /** Removes the template's present rules. */
  replace: boolean;
}

/** The edits that make a rule from a template for each row of a table. */
export function fillFromTable(
  decisions: TemplateTable,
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
      throw placed(error, placeOfRow(table, row));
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
