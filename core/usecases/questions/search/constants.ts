// The constants at which a ruleset's tests turn.
import { cellAt, type Table } from "../../../data";
import type { Expression, RowSource, Ruleset } from "../../../rules";
import { openRows, operandsOf, walkExpression, walkRuleset } from "../../../rules";

export type Constant = number | string;

const MOST_CELLS = 200;

export interface Constants {
  /** By the name of a variable: those that it is compared with. */
  own: Map<string, Set<Constant>>;
  /** Any may matter to an input, through a calculation, a call or a lookup. */
  all: Set<Constant>;
}

export function constantsOf(
  rulesets: readonly Ruleset[],
  tables: Iterable<Table>,
  facts: readonly RowSource[],
): Constants {
  const constants: Constants = { own: new Map(), all: new Set() };
  for (const ruleset of rulesets) addWritten(ruleset, constants);
  const add = (count: number, cellOf: (row: number) => unknown): void => {
    for (let row = 0; row < Math.min(count, MOST_CELLS); row++) {
      const cell = cellOf(row);
      if (typeof cell === "number" || typeof cell === "string") constants.all.add(cell);
    }
  };
  for (const { rowCount, columns } of tables)
    for (const column of columns) add(rowCount, (row) => cellAt(column, row));
  for (const rows of facts.map(openRows))
    for (const name of rows.names) add(rows.count, rows.cells(name));
  return constants;
}

function addWritten(ruleset: Ruleset, { own, all }: Constants): void {
  const { variables, inputs } = ruleset;
  function literalsIn(expression: Expression, found: Set<Constant>, isInitial = false): void {
    walkExpression(expression, (part) => {
      const value = literalOf(part);
      if (value !== undefined) found.add(value);
      if (isInitial || part.kind !== "variable" || inputs.includes(part.variable)) return;
      const { initial } = variables[part.variable];
      if (initial) literalsIn(initial, found, true);
    });
  }
  walkRuleset(ruleset, (part) => {
    const value = literalOf(part);
    if (value !== undefined) all.add(value);
    if (part.kind !== "compare" && part.kind !== "builtin") return;
    const operands = operandsOf(part).map(withoutCast);
    for (const subject of operands) {
      if (subject.kind !== "variable") continue;
      const { name } = variables[subject.variable];
      const found = own.get(name) ?? own.set(name, new Set()).get(name)!;
      for (const other of operands) if (other !== subject) literalsIn(other, found);
    }
  });
  for (const { name, fuzzy } of variables) {
    const corners = fuzzy?.sets.flatMap(({ numbers }) => numbers);
    if (corners) own.set(name, new Set([...(own.get(name) ?? []), ...corners]));
  }
}

export const withoutCast = (part: Expression): Expression =>
  part.kind === "cast" ? withoutCast(part.operand) : part;

function literalOf(part: Expression): Constant | undefined {
  const inner = part.kind === "negate" ? literalOf(withoutCast(part.operand)) : undefined;
  if (typeof inner === "number") return -inner;
  if (part.kind !== "literal" || typeof part.value === "boolean") return undefined;
  return part.value ?? undefined;
}
