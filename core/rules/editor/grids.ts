/** What a grid shows of a decision table or of a template's rules, and the changes that both allow. */
import { countOf, ReckonError } from "../../base";
import { type Habit, habitOf, type Kind, tidied } from "../formats/sheets/typed";
import { parseRuleset } from "../language/parse/parse";
import { applyEdits, type Edit } from "../language/problem";
import { printType, quoteName, unquoteName } from "../language/syntax/names";
import { rulesIn, type RulesetSyntax, type Span } from "../language/syntax/tree";
import { textCell } from "../language/tables/cells";
import { HIT_POLICIES, type HitPolicy } from "../language/tables/policies";
import { type DecisionTable, type PlacedTable, rowName, tablesIn } from "../language/tables/table";
import { changeTable } from "./tableEdits";
import {
  addRows,
  argumentFor,
  literalFor,
  type TemplateTable,
  templateTablesOf,
} from "./templateTables";
import { declarationOf, itemType } from "./variableEdits";

export interface GridColumn {
  /** A variable or a template's parameter, or an expression as it is written. */
  name: string;
  /** Of one value, as written. An expression has none. */
  type?: string;
  /** These belong to a decision table. */
  role?: "input" | "output";
  heading?: Span;
  values?: string;
  default?: string;
  /** Where its variable is declared. */
  declared?: number;
}

export interface GridRow extends Span {
  /** Its label, or what it is called without one. */
  name: string;
  label?: Span & { text: string };
  enabled: boolean;
  cells: (Span & { text: string })[];
  note?: string;
}

interface NewRow {
  label?: string;
  /** What `cellFor` gave, for each column. */
  cells: string[];
}

/** Each change gives the ruleset's new text. */
export interface Grid {
  name: string;
  from: number;
  /** A decision table has a policy, and a template its text. */
  policy?: HitPolicy;
  template?: string;
  columns: GridColumn[];
  rows: GridRow[];
  /** A value from data, blank if it is unknown, as a cell. Throws if the column cannot hold it. */
  cellFor: (column: number, value: string) => string;
  addRows: (rows: readonly NewRow[], replace?: boolean) => string;
  /** Writes typed cells from a place on, rightwards and down into new rows. */
  write(row: number, column: number, typed: readonly (readonly string[])[]): string;
  removeRow(row: number): string;
  moveRow(row: number, to: number): string;
}

/** A ruleset's decision tables, and then its templates. */
export function gridsOf(source: string): Grid[] {
  const { syntax } = parseRuleset(source);
  const tables = tablesIn(syntax);
  const labels = [
    ...rulesIn(syntax).flatMap(({ label }) => label?.text ?? []),
    ...tables.flatMap(({ table }) => table.rows.flatMap(({ label }) => label ?? [])),
  ];
  return [
    ...tables.map((placed) => tableGrid(source, syntax, placed, labels)),
    ...templateTablesOf(source, syntax).map((table) => templateGrid(source, table, labels)),
  ];
}

function labelsLeft(labels: readonly string[], removed: readonly GridRow[]): Set<string> {
  const left = new Set(labels);
  for (const { label } of removed) if (label) left.delete(label.text);
  return left;
}

function refuseWider(room: number, typed: readonly (readonly string[])[]): void {
  const width = typed.reduce((most, { length }) => Math.max(most, length), 0);
  if (width <= room) return;
  const reason = `That is ${countOf(width, "column")}, and from here on the table has ${room}.`;
  throw new ReckonError(reason, { hint: "Start further left, or add columns first." });
}

function figuresIn({ type = "" }: GridColumn): Kind | undefined {
  if (type === "Date") return type;
  return /^(integer|int|long|double|decimal|continuous)$/i.test(type) ? "Decimal" : undefined;
}

/** Figures as a spreadsheet shows them, such as `€ 4,50` or `18-25`, in the notation of tables. */
function notated(column: GridColumn, text: string, habit: Habit): string {
  const kind = figuresIn(column);
  if (!kind) return text.trim();
  const isOutput = column.role === "output";
  // Accounting formats put a negative amount in brackets.
  const signed = isOutput ? text.replace(/^[\s\p{Sc}]*\(([\d\s.,\p{Sc}]+)\)\s*$/u, "-$1") : text;
  return tidied(signed, kind, isOutput, habit);
}

function tableGrid(
  source: string,
  syntax: RulesetSyntax,
  placed: PlacedTable,
  labels: readonly string[],
): Grid {
  const { name, policy, inputs, outputs } = placed.table;
  const change = (how: (table: DecisionTable) => unknown): string => changeTable(source, name, how);
  const columns = [...inputs.map((input) => ({ name: input })), ...outputs].map(
    (column, at): GridColumn => {
      const role = at < inputs.length ? "input" : "output";
      const found = declarationOf(syntax, unquoteName(column.name));
      if (!found) return { ...column, role, heading: placed.headings[at] };
      const { type } = found.declaration;
      const isList = role === "output" && HIT_POLICIES[policy].gives === "list";
      return {
        ...column,
        name: found.declarator.name.text,
        type: isList ? itemType(type) : printType(type),
        role,
        heading: placed.headings[at],
        declared: found.declarator.name.from,
      };
    },
  );
  const rows = placed.table.rows.map(({ label, disabled, cells, note }, at): GridRow => {
    const { from, to, label: labelSpan, cells: spans } = placed.rows[at];
    return {
      name: label ?? rowName(name, at),
      label: labelSpan && { ...labelSpan, text: label! },
      enabled: !disabled,
      cells: columns.map((_, column) => ({
        ...(spans.at(column) ?? { from: to, to }),
        text: cells.at(column) ?? "",
      })),
      note,
      from,
      to,
    };
  });
  const blank = (column: number): string => (column < inputs.length ? "-" : "");
  const habitIn = (typed: readonly (readonly string[])[], first: number): Habit =>
    habitOf(
      typed.flatMap((line) =>
        line.flatMap((text, right): [string, boolean][] => {
          const column = columns[first + right] as GridColumn | undefined;
          return column && figuresIn(column) === "Decimal"
            ? [[text, column.role === "output"]]
            : [];
        }),
      ),
    );
  return {
    name,
    from: placed.from,
    policy,
    columns,
    rows,
    cellFor(column, value) {
      if (value === "") return blank(column);
      const { type } = columns[column];
      const isText = type ? /^(String|Categorical)$/.test(type) : /\p{L}/u.test(value);
      return isText ? textCell(value) : notated(columns[column], value, habitIn([[value]], column));
    },
    addRows: (added, replace) =>
      change((table) => {
        const taken = labelsLeft(labels, replace ? rows : []);
        const counts = new Map<string, number>();
        const named = added.map(({ label, cells }) => {
          if (label === undefined) return { cells };
          let [free, count] = [label, counts.get(label) ?? 1];
          while (taken.has(free)) free = `${label} ${++count}`;
          counts.set(label, count);
          taken.add(free);
          return { label: free, cells };
        });
        table.rows = replace ? named : table.rows.concat(named);
      }),
    // A label comes before the first column, and a note after the last.
    write: (row, column, typed) =>
      change((table) => {
        refuseWider(columns.length + 1 - column, typed);
        const habit = habitIn(typed, column);
        typed.forEach((line, down) => {
          const target = (table.rows[row + down] ??= { cells: columns.map((_, at) => blank(at)) });
          line.forEach((text, right) => {
            const at = column + right;
            if (at < 0) target.label = text.trim() || undefined;
            else if (at === columns.length) target.note = text;
            else target.cells[at] = notated(columns[at], text, habit) || blank(at);
          });
        });
      }),
    removeRow: (row) =>
      change(({ rows: all }) => {
        const [{ before }] = all.splice(row, 1);
        // A comment above a row may well be about those that follow.
        const kept = before?.filter((comment) => !comment.startsWith("/**"));
        if (kept?.length && all[row]) all[row].before = [...kept, ...(all[row].before ?? [])];
      }),
    moveRow: (row, to) => change(({ rows: all }) => all.splice(to, 0, ...all.splice(row, 1))),
  };
}

function templateGrid(source: string, table: TemplateTable, labels: readonly string[]): Grid {
  const { name, from, columns } = table;
  const rows = table.rows.map((row, at) => ({ ...row, name: row.label?.text ?? `rule ${at + 1}` }));
  const removal = (row: number): Edit => ({ ...rows[row].whole, insert: "" });
  const added = (more: readonly NewRow[], taken: Iterable<string>): Edit =>
    addRows(
      table,
      more.map(({ label, cells }) => ({ label, values: cells })),
      taken,
    );
  function labelling({ label, from: start, enabled }: GridRow, text: string): Edit[] {
    if (text === "") return [];
    const at = enabled ? start : start + "disabled".length;
    const insert = (label || enabled ? "" : " ") + quoteName(text);
    return [{ from: label?.from ?? at, to: label?.to ?? at, insert }];
  }
  return {
    name,
    from,
    template: table.rule,
    columns,
    rows,
    cellFor: (column, value) => literalFor(columns[column], value),
    addRows(more, replace) {
      const removed = replace ? rows : [];
      const edits = [
        ...removed.map((_, at) => removal(at)),
        added(more, labelsLeft(labels, removed)),
      ];
      return applyEdits(source, edits);
    },
    write(row, column, typed) {
      refuseWider(columns.length - column, typed);
      const inPlace = typed.slice(0, rows.length - row).flatMap((line, down) =>
        line.flatMap((text, right) => {
          const [target, at] = [rows[row + down], column + right];
          if (at < 0) return labelling(target, text.trim());
          const cell = target.cells.at(at);
          return cell ? { ...cell, insert: argumentFor(columns[at], text) } : [];
        }),
      );
      const more = typed.slice(rows.length - row).map((line) => ({
        label: (column < 0 && line[0].trim()) || undefined,
        cells: columns.map((each, at) => argumentFor(each, line[at - column] ?? "")),
      }));
      return applyEdits(source, more.length > 0 ? [...inPlace, added(more, labels)] : inPlace);
    },
    removeRow: (row) => applyEdits(source, [removal(row)]),
    moveRow(row, to) {
      const { whole } = rows[row];
      const at = to < row ? rows[to].whole.from : rows[to].whole.to;
      const insert = source.slice(whole.from, whole.to);
      return applyEdits(source, [{ from: at, to: at, insert }, removal(row)]);
    },
  };
}

const plain = (name: string): string =>
  name
    .replace(/\(.*\)|\[.*\]/, "")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();

/** For each column, the one of `names` that is its own, apart from capitals, signs and units. */
export function matchColumns(
  columns: readonly GridColumn[],
  names: readonly string[],
): (string | null)[] {
  return columns.map(({ name }) => {
    const alike = names.filter((each) => plain(each) !== "" && plain(each) === plain(name));
    return names.includes(name) ? name : alike.length === 1 ? alike[0] : null;
  });
}

/** The cells that a spreadsheet copies, for the grid's `column` on. A first line of headings is dropped. */
export function readPasted(
  text: string,
  columns: readonly GridColumn[],
  column: number,
): string[][] {
  const lines: string[][] = [[]];
  // A cell is quoted only if it has a tab, a line break or a quote inside: other quotes are its own.
  const cell = /(?:"((?=[^"]*(?:[\t\n]|""))(?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
  for (const [, quoted, bare, end] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n$/, "")
    .matchAll(cell)) {
    lines.at(-1)!.push(bare ?? quoted.replaceAll('""', '"'));
    if (end === "") break;
    if (end === "\n") lines.push([]);
  }
  const named = lines[0].flatMap((heading, at) => {
    const name = columns[column + at]?.name;
    return name === undefined ? [] : plain(heading.replace(/ (in|default) .*/, "")) === plain(name);
  });
  return lines.length > 1 && named.length > 1 && named.every(Boolean) ? lines.slice(1) : lines;
}
