/** What the columns of sheets stand for: the variables that they need, and their types. */
import { checkSyntax } from "../../language/check/check";
import { FAULTY } from "../../language/check/context";
import { parseFormula, parseRuleset } from "../../language/parse/parse";
import { printTable } from "../../language/print/tables";
import { applyEdits } from "../../language/problem";
import { quoteName, unquoteName } from "../../language/syntax/names";
import { masked } from "../../language/tables/cells";
import { HIT_POLICIES } from "../../language/tables/policies";
import {
  type DecisionTable,
  type PlacedTable,
  readOutputHeading,
  type TableOutput,
} from "../../language/tables/table";
import type { Type } from "../../language/types";
import { type SheetTable, textOf } from "./layout";
import { habitOf, type Kind, kindOf, type Sample, tidied } from "./typed";

/** A table of a sheet, and the place that the rest of the ruleset keeps for it. */
export interface Found {
  typed: SheetTable;
  name: string;
  stub?: PlacedTable;
}

/** A name that the rest of the ruleset does not declare. */
export interface NewVariable {
  type: string;
  isInput: boolean;
  isOutput: boolean;
}

const KINDS: Partial<Record<Type["kind"], Kind>> = {
  integer: "Decimal",
  double: "Decimal",
  decimal: "Decimal",
  boolean: "Boolean",
  date: "Date",
  string: "String",
};
const namesPattern = (): RegExp =>
  /`(?:[^`]|``)*`|"(?:[^"\\]|\\.)*"|(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{N}_]*(?![\p{L}\p{N}_(])/gu;
const WORDS = /^(?:"|(?:and|or|not|true|false|null)$)/;

/** The variables that an expression names. */
export const namesIn = (text: string): string[] =>
  (text.match(namesPattern()) ?? []).filter((each) => !WORDS.test(each)).map(unquoteName);

const isExpression = (text: string): boolean =>
  text.length < 2000 && parseFormula(text).findings.length === 0;

function outputOf(heading: string): TableOutput {
  const { name, values, default: fallback } = readOutputHeading({ text: heading, from: 0, to: 0 })!;
  return { name: name.text, values: values?.text, default: fallback?.text };
}

interface Column {
  found: Found;
  at: number;
  /** Without the arrow, the values and the default. */
  text: string;
  output?: TableOutput;
  /** The variable that has to be declared for it. */
  name?: string;
  kind?: Kind;
}

/** The tables in the notation of the language, and the variables that `rest` lacks for them. */
export function readColumns(
  all: Found[],
  rest: string,
): { tables: DecisionTable[]; variables: Map<string, NewVariable> } {
  const columnsOf = all.map((found) =>
    found.typed.headings.map((heading, at): Column => {
      const output = at < found.typed.inputCount ? undefined : outputOf(heading);
      return { found, at, output, text: output?.name ?? heading.replace(/^= ?/, "") };
    }),
  );
  const declared = typeColumns(columnsOf, rest);
  const columns = columnsOf.flat();
  const variables = new Map<string, NewVariable>();
  for (const column of columns.filter(({ kind }) => kind === undefined)) {
    const { text, output, found, at } = column;
    if (declared.typed.has(column)) continue;
    const isFormula =
      found.typed.headings[at].startsWith("=") || /\S [-+*/] \S|^\w+\(.*\)$/.test(masked(text));
    if (output || !isFormula || !isExpression(text))
      column.name = /^`[^`]*`$/.test(text) ? unquoteName(text) : text;
    else
      for (const name of namesIn(text).filter((each) => !declared.names.has(each)))
        variables.set(name, { type: "Decimal", isInput: true, isOutput: false });
    // A path or a slip in a name that is declared is for the checker.
    if (declared.names.has(text.split(".")[0])) column.name = undefined;
  }

  const named = new Map<string, Column[]>();
  for (const column of columns)
    if (column.name !== undefined)
      named.set(column.name, [...(named.get(column.name) ?? []), column]);
  const known = new Set([...named.keys(), ...variables.keys(), ...declared.names]);
  const quote = quoter([...named.keys()]);
  const isFormula = (text: string): boolean => {
    if (!/[-+*/(]|^=/.test(text) || !/\p{L}/u.test(text)) return false;
    const formula = quote(text.replace(/^= ?/, ""));
    const names = namesIn(formula);
    const isOfNumbers = /[-+*/(]/.test(masked(formula)) && !formula.includes('"');
    return (
      isOfNumbers &&
      names.length > 0 &&
      names.every((name) => known.has(name)) &&
      isExpression(formula)
    );
  };
  const habits = new Map(
    all.map(({ typed, stub }) => {
      const cells = typed.rows.flatMap((row) =>
        row.cells.map((cell, at): [typeof cell, boolean] => [cell, at >= typed.inputCount]),
      );
      const habit = habitOf(cells, typed.sheet.delimiter);
      // What was exported has decimal points.
      return [typed, { ...habit, point: habit.point || stub !== undefined }];
    }),
  );
  const samplesOf = ({ found: { typed }, at, output }: Column): Sample[] =>
    [...typed.rows.map(({ cells }) => cells[at]), output?.default ?? null].map((cell) => ({
      cell,
      isOutput: output !== undefined,
      habit: habits.get(typed)!,
      isFormula: output !== undefined && isFormula(textOf(cell)),
    }));
  const givesOf = ({ found }: Column): string => HIT_POLICIES[found.typed.policy].gives;
  for (const [name, uses] of named) {
    const outputs = uses.filter(({ output }) => output);
    const isFigure = outputs.some((use) => /sum|count/.test(givesOf(use))) || variables.has(name);
    const kind = isFigure ? "Decimal" : kindOf(uses.flatMap(samplesOf));
    for (const use of uses) use.kind = kind;
    variables.set(name, {
      type: kind + (outputs.some((use) => givesOf(use) === "list") ? "[]" : ""),
      isInput: outputs.every(({ found }) => uses.some((use) => !use.output && use.found === found)),
      isOutput: outputs.length > 0,
    });
  }
  // An output that only repeats a column has its type.
  for (const [name, [first, ...others]] of named) {
    const texts =
      first.output && others.length === 0 ? samplesOf(first).map(({ cell }) => textOf(cell)) : [];
    const source = texts
      .map((text) => named.get(text.replace(/^= ?/, ""))?.[0].kind)
      .find((kind) => kind !== undefined && kind !== "String");
    const isRepeat = (text: string): boolean => named.has(text.replace(/^= ?/, ""));
    const otherKind = kindOf(samplesOf(first).filter(({ cell }) => !isRepeat(textOf(cell))));
    if (!source || source === first.kind) continue;
    if (otherKind !== source && !texts.every((text) => !text || isRepeat(text))) continue;
    const variable = variables.get(name)!;
    variable.type = variable.type.replace(first.kind!, source);
    first.kind = source;
  }

  const tables = all.map(({ typed, name, stub }, position): DecisionTable => {
    const own = columnsOf[position];
    const habit = habits.get(typed)!;
    const cellIn = (column: Column, cell: string | number | null): string => {
      const { kind, output } = column;
      const text = tidied(
        cell,
        kind ?? (declared.typed.has(column) ? undefined : "Decimal"),
        output !== undefined,
        habit,
      );
      if (column.name === undefined) return text;
      if (kind !== "String" || text.startsWith("="))
        return /\p{L}/u.test(text) ? quote(text) : text;
      // Text that the notation would take for more than text.
      const isMarked = output ? /["`]|^'.*'$/.test(text) && !/^".*"$/.test(text) : false;
      return isMarked ? JSON.stringify(text) : text;
    };
    const heading = ({ name, text }: Column): string =>
      name === undefined ? text : quoteName(name);
    return {
      ...stub?.table,
      name,
      policy: typed.policy,
      inputs: own.filter(({ output }) => !output).map(heading),
      outputs: own.flatMap((column) => {
        const { output } = column;
        if (!output) return [];
        return {
          name: heading(column),
          values: output.values,
          default: output.default && cellIn(column, output.default),
        };
      }),
      rows: typed.rows.map((row) => ({
        ...row,
        cells: own.map((column) => cellIn(column, row.cells[column.at])),
      })),
      closing: typed.closing,
    };
  });
  return { tables, variables };
}

/** Puts backquotes around the names that need them, wherever an expression has them bare. */
function quoter(names: string[]): (text: string) => string {
  const odd = names.filter(
    (name) => quoteName(name) !== name && /\p{L}/u.test(name) && !WORDS.test(name),
  );
  if (odd.length === 0) return (text) => text;
  const spelt = odd
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  const pattern = new RegExp(
    String.raw`"[^"]*"|\x60[^\x60]*\x60|(?<![\p{L}\p{N}])(${spelt.join("|")})(?![\p{L}\p{N}])`,
    "gu",
  );
  return (text) => text.replace(pattern, (all, name?: string) => (name ? quoteName(name) : all));
}

/** Asks the checker for the types of the columns that `rest` gives a meaning. */
function typeColumns(
  columnsOf: Column[][],
  rest: string,
): { names: Set<string>; typed: Set<Column> } {
  const end = rest.lastIndexOf("}");
  const edits = columnsOf.map((columns, at) => {
    const { stub } = columns[0].found;
    const inputs = columns.map(({ text }) => text);
    const probe = {
      ...stub?.table,
      name: `probe ${at}`,
      inputs,
      outputs: [{ name: "_" }],
      rows: [],
    };
    return {
      from: stub?.from ?? end,
      to: stub?.to ?? end,
      insert: `${printTable({ ...probe, policy: "first" })}\n`,
    };
  });
  const text = applyEdits(rest, edits);
  const { blocks, variables } = checkSyntax({ text, parsed: parseRuleset(text) }, {}).ruleset;
  const typed = new Set<Column>();
  columnsOf.forEach((columns, position) => {
    const inputs = blocks.find(({ name }) => name === `probe ${position}`)?.table?.inputs ?? [];
    inputs.forEach(({ type, kind }, at) => {
      if (kind === "literal" || type === FAULTY || !columns[at]) return;
      typed.add(columns[at]);
      columns[at].kind = KINDS[(type.kind === "list" ? type.element : type).kind];
    });
  });
  return { names: new Set(variables.map(({ name }) => name)), typed };
}
