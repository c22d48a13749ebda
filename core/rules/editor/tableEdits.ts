/** Changes to a ruleset's decision tables. Each takes the ruleset's text and gives the new one. */
import { ReckonError } from "../../base";
import { parseRuleset } from "../language/parse/parse";
import { printTable } from "../language/print/tables";
import { applyEdits } from "../language/problem";
import { quoteName, unquoteName } from "../language/syntax/names";
import type { BlockSyntax } from "../language/syntax/tree";
import { isAny } from "../language/tables/cells";
import { HIT_POLICIES, type HitPolicy } from "../language/tables/policies";
import { type DecisionTable, type PlacedTable, tablesIn } from "../language/tables/table";
import { declarationOf, indentAt, itemType, withoutVariable, withVariable } from "./variableEdits";

/** A column as its owner describes it. */
export interface ColumnChoice {
  role: "input" | "output";
  /** A variable, or an expression after `=`. */
  name: string;
  /** Of one value: under a hit policy that lists, an output is a list of these. */
  type: string;
  /** An output's values in order, as one cell. */
  values?: string;
}

function replaceTable(source: string, { from, to }: PlacedTable, table: DecisionTable): string {
  return applyEdits(source, [{ from, to, insert: printTable(table, indentAt(source, from)) }]);
}

/** Refuses a table with text that its plain data lacks, and that printing it would lose. */
function tableNamed(source: string, name: string): PlacedTable {
  const { syntax, findings } = parseRuleset(source);
  const placed = tablesIn(syntax).find(({ table }) => table.name === name);
  if (!placed) throw new ReckonError(`The ruleset no longer has a table ${name}.`);
  if (findings.some(({ from }) => from >= placed.from && from <= placed.to))
    throw new ReckonError(`The text of ${name} has a syntax error.`, { hint: "Mend it first." });
  return placed;
}

/** `change` alters the table that it is given, whose rows all have a cell for each column. */
export function changeTable(
  source: string,
  name: string,
  change: (table: DecisionTable) => unknown,
): string {
  const placed = tableNamed(source, name);
  const { table } = placed;
  for (const { cells } of table.rows)
    while (cells.length < table.inputs.length + table.outputs.length) cells.push("");
  change(table);
  return replaceTable(source, placed, table);
}

const listsOutputs = (policy: HitPolicy): boolean => HIT_POLICIES[policy].gives === "list";

/** Changes the column at `at`, or without it adds one. A variable that is new gets declared. */
export function setColumn(source: string, name: string, choice: ColumnChoice, at?: number): string {
  const isExpression = choice.name.startsWith("=");
  const heading = isExpression ? choice.name.slice(1).trim() : quoteName(choice.name);
  let { type } = choice;
  let isOwn = false;
  const text = changeTable(source, name, ({ inputs, outputs, rows, policy }) => {
    const isInput = choice.role === "input";
    const place = at ?? inputs.length + (isInput ? 0 : outputs.length);
    const names = [...inputs, ...outputs.map((output) => output.name)];
    const own = names.findIndex(
      (each, other) => other !== at && other < inputs.length === isInput && each === heading,
    );
    isOwn = at !== undefined && unquoteName(names[at]) === choice.name;
    if (own >= 0) throw new ReckonError(`The table already has the ${choice.role} ${choice.name}.`);
    if (at === undefined) for (const { cells } of rows) cells.splice(place, 0, isInput ? "-" : "");
    if (isInput) return (inputs[place] = heading);
    if (listsOutputs(policy)) type += "[]";
    const output = place - inputs.length;
    return (outputs[output] = { ...outputs[output], name: heading, values: choice.values });
  });
  // A variable that other rules have is taken as it is.
  const isShared = !isOwn && declarationOf(parseRuleset(text).syntax, choice.name);
  return isExpression || isShared ? text : withVariable(text, choice.name, type, `${choice.role}s`);
}

/** Its variable goes too, unless something else names it. */
export function removeColumn(source: string, name: string, at: number): string {
  let heading = "";
  const text = changeTable(source, name, ({ inputs, outputs, rows }) => {
    if (at >= inputs.length && outputs.length === 1)
      throw new ReckonError("A table needs at least one output.");
    heading =
      at < inputs.length ? inputs.splice(at, 1)[0] : outputs.splice(at - inputs.length, 1)[0].name;
    for (const { cells } of rows) cells.splice(at, 1);
  });
  return withoutVariable(text, unquoteName(heading));
}

/** The outputs become lists or cease to be, and a policy that ranks starts from the order of the rows. */
export function setPolicy(source: string, name: string, policy: HitPolicy): string {
  let retyped: string[] = [];
  const text = changeTable(source, name, (table) => {
    const { inputs, outputs, rows } = table;
    if (listsOutputs(policy) !== listsOutputs(table.policy))
      retyped = outputs.map((output) => unquoteName(output.name));
    const ranked = HIT_POLICIES[table.policy].ranks;
    table.policy = policy;
    const first = outputs.at(0);
    if (!first) return;
    const type = declarationOf(parseRuleset(source).syntax, unquoteName(first.name))?.declaration
      .type;
    const isFigure = !!type && /^(Decimal|Double|Integer|Continuous)$/.test(itemType(type));
    const values = new Set([...rows.map(({ cells }) => cells[inputs.length]), first.default ?? ""]);
    const inOrder = [...values]
      .filter((value) => (isFigure ? /^-?[\d.]+%?$/ : /^[^=]/).test(value) && !isAny(value))
      .map((value) => (/^[^"]*,/.test(value) ? JSON.stringify(value) : value))
      .join(", ");
    if (HIT_POLICIES[policy].ranks) {
      if (!outputs.some((output) => output.values)) first.values = inOrder || undefined;
    } else if (ranked && isFigure && first.values === inOrder) {
      // Left in place, the list would refuse every new price.
      first.values = undefined;
    }
  });
  const { syntax } = parseRuleset(text);
  return retyped.reduce((changed, variable) => {
    const declared = declarationOf(syntax, variable)?.declaration.type;
    if (!declared) return changed;
    const type = itemType(declared)
      .replace("Categorical", "String")
      .replace(/^(Discrete|Continuous)$/, "Double");
    return withVariable(changed, variable, listsOutputs(policy) ? `${type}[]` : type, "outputs");
  }, text);
}

/** Adds a table of one row that decides an output, and a rule that runs it after the others. */
export function addTable(source: string, output: ColumnChoice): { text: string; name: string } {
  const { syntax, findings } = parseRuleset(source);
  if (findings.length > 0)
    throw new ReckonError("The ruleset has a syntax error.", { hint: "Mend it first." });
  const blocks = syntax.members.filter(({ kind }) => kind === "block" || kind === "table");
  const named = (name: string): (typeof blocks)[number] | undefined =>
    blocks.find((block) => "name" in block && block.name.text === name);
  const stem = `${output.name.replace(/[^\p{L}\p{N}]/gu, "")}Table`;
  let name = stem;
  for (let count = 2; named(name); count++) name = stem + count;
  const isScript = (block: ReturnType<typeof named>): block is BlockSyntax =>
    block?.kind === "block" && (block.engine?.text ?? "Script") === "Script";
  const caller = ["process", "postProcess"].find((each) => !named(each) || isScript(named(each)));
  const home = caller === undefined ? undefined : named(caller);
  const call = `\n    : ${quoteName(name)}();`;
  const table = printTable({
    name,
    policy: "first",
    inputs: [],
    outputs: [],
    rows: [{ cells: [] }],
  });
  const own = caller && !home ? `\n\n  void ${caller}() {${call}\n  }` : "";
  const inside = (end: number, insert: string): { from: number; to: number; insert: string } => {
    const at = source.slice(0, source.lastIndexOf("}", end - 1)).trimEnd().length;
    return { from: at, to: at, insert };
  };
  const edits = [
    ...(home ? [inside(home.to, call)] : []),
    inside(syntax.to, `\n\n  ${table}${own}`),
  ];
  return { text: setColumn(applyEdits(source, edits), name, output), name };
}
