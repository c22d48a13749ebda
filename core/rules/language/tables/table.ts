/** A decision table as plain data, apart from any text: what grids and other formats exchange. */
import { printParameters, unquoteName } from "../syntax/names";
import type { Line, Name, RowSyntax, RulesetSyntax, Span, TableSyntax } from "../syntax/tree";
import { masked, pieceOf } from "./cells";
import { type HitPolicy, isHitPolicy } from "./policies";

/** Comments on lines of their own above a row, and the one at the end of its line. */
type Remarks = Pick<Line, "before" | "spaced"> & { note?: string };

export interface TableOutput {
  /** The variable or field, as written. */
  name: string;
  /** The values that it may have, the highest priority first, as one cell: `decline, refer`. */
  values?: string;
  /** An output cell, for when no row matches. */
  default?: string;
}

export interface TableRow extends Remarks {
  label?: string;
  disabled?: boolean;
  /** One for each input, then one for each output. */
  cells: string[];
}

export interface DecisionTable {
  name: string;
  /** With their brackets: `(Order order)`. */
  parameters?: string;
  policy: HitPolicy;
  /** Expressions. */
  inputs: string[];
  outputs: TableOutput[];
  rows: TableRow[];
  header?: Remarks;
  /** Comments after the last row. */
  closing?: string[];
}

/** A table in a ruleset's text. */
export interface PlacedTable extends Span {
  table: DecisionTable;
  /** Each column's heading. */
  headings: Span[];
  rows: (Span & { label?: Span; cells: Span[] })[];
}

export interface OutputHeading {
  name: Name;
  values?: Name;
  default?: Name;
}

const ARROW = /^(?:->|→)/;

/** Reads `-> band in high, low default low`. Undefined for the heading of an input. */
export function readOutputHeading(cell: Name): OutputHeading | undefined {
  const start = ARROW.exec(cell.text)?.[0].length;
  if (start === undefined) return undefined;
  const plain = masked(cell.text);
  const fallback = /(?<!(?:->|→|,|\sin)\s*)\sdefault\s/.exec(plain)?.index;
  const values = /(?<!(?:->|→)\s*)\sin\s/.exec(plain.slice(0, fallback))?.index;
  return {
    name: pieceOf(cell, start, values ?? fallback),
    ...(values && { values: pieceOf(cell, values + " in".length, fallback) }),
    ...(fallback && { default: pieceOf(cell, fallback + " default".length) }),
  };
}

export function outputHeading({ name, values, default: fallback }: TableOutput): string {
  return `-> ${name}${values ? ` in ${values}` : ""}${fallback ? ` default ${fallback}` : ""}`;
}

/** A table's columns, and its rows without their labels. A blank first heading is that of labels. */
export function layoutOf({ rows: [header, ...rows] }: TableSyntax): {
  header?: RowSyntax;
  headings: Name[];
  rows: (RowSyntax & { label?: Name })[];
} {
  const start = header?.cells[0]?.text === "" ? 1 : 0;
  return {
    header,
    headings: header?.cells.slice(start) ?? [],
    rows: rows.map((row) => {
      const first = start > 0 ? row.cells.at(0) : undefined;
      const label = first?.text ? { ...first, text: readLabel(first.text) } : undefined;
      const { kind, disabled, note, before, after, spaced, from, to } = row;
      const cells = start > 0 ? row.cells.slice(start) : row.cells;
      return { kind, disabled, note, before, after, spaced, label, cells, from, to };
    }),
  };
}

function readLabel(text: string): string {
  return /^`(?:[^`]|``)+`$/.test(text) ? unquoteName(text) : text;
}

/** What a row without a label is called. `position` counts from 0. */
export const rowName = (table: string, position: number): string => `${table} row ${position + 1}`;

/** The tables of a ruleset. One with errors may have rows of the wrong length. */
export function tablesIn({ members }: RulesetSyntax): PlacedTable[] {
  return members.flatMap((member) => (member.kind === "table" ? placed(member) : []));
}

function placed(syntax: TableSyntax): PlacedTable {
  const { header, headings, rows } = layoutOf(syntax);
  const span = ({ from, to }: Span): Span => ({ from, to });
  const remarks = ({ before, spaced, note }: RowSyntax): Remarks => ({
    ...(before && { before }),
    ...(spaced && { spaced }),
    ...(note && { note }),
  });
  const firstOutput = headings.findIndex(({ text }) => ARROW.test(text));
  const inputs = firstOutput < 0 ? headings : headings.slice(0, firstOutput);
  const table: DecisionTable = {
    name: syntax.name.text,
    ...(syntax.parameters.length > 0 && { parameters: printParameters(syntax.parameters) }),
    policy: isHitPolicy(syntax.policy) ? syntax.policy : "first",
    inputs: inputs.map(({ text }) => text),
    outputs: headings.slice(inputs.length).map((cell) => {
      const { name, values, default: fallback } = readOutputHeading(cell) ?? { name: cell };
      return {
        name: name.text,
        ...(values && { values: values.text }),
        ...(fallback && { default: fallback.text }),
      };
    }),
    rows: rows.map((row) => ({
      ...(row.label && { label: row.label.text }),
      ...(row.disabled && { disabled: true }),
      cells: row.cells.map(({ text }) => text),
      ...remarks(row),
    })),
    ...((header?.before ?? header?.note) && { header: remarks(header!) }),
    ...(syntax.closing && { closing: syntax.closing }),
  };
  return {
    table,
    headings: headings.map(span),
    rows: rows.map((row) => ({
      ...span(row),
      label: row.label && span(row.label),
      cells: row.cells.map(span),
    })),
    ...span(syntax),
  };
}
