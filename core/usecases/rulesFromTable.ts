import type { Column, Table } from "../data/table";
import { printString } from "../rules/language/print/expressions";
import { quoteName } from "../rules/language/syntax/names";
import { formatRules } from "./formatRules";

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
  const candidates = [
    ...columns.filter(({ kind }) => kind === "continuous"),
    ...columns.filter(({ type }) => type !== "text"),
    ...columns,
  ];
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
