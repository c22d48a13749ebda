// A flattened ruleset's outputs in SQL.
import {
  applySql,
  columnsOf,
  decimalsOf,
  type Formula,
  layersOf,
  printSql,
  SqlCell,
  type SqlTerm,
  type SqlWriter,
} from "../../formula";
import { scoreNames } from "../../learning";
import {
  type FlatInput,
  type FlatStep,
  type FlatValue,
  formulasIn,
  isCompound,
  TRUTHS,
} from "../../rules";
import { codesOf } from "../codes";
import type { RulesDecision } from "../decision";
import { answerInSql, type SqlAnswer } from "./model";

/** By the outputs' names. A list or an object is its JSON. */
export function outputsInSql(sql: SqlWriter, decision: RulesDecision): Map<string, SqlTerm> {
  const { ruleset, flat, models } = decision;
  const outputs = ruleset.outputs.map((output) => ruleset.variables[output]);
  const valueOf = (name: string): FlatValue =>
    Object.hasOwn(flat.values, name) ? flat.values[name] : flat.compounds[name];
  const terms = new Map(flat.inputs.map((input) => [input.name, inputInSql(sql, input, decision)]));
  const print = (formula: Formula): SqlTerm => printSql(sql, formula, (name) => terms.get(name)!);
  const answers = new Map<string, SqlAnswer>();

  function stepInSql(step: FlatStep): SqlTerm {
    sql.line = step.line;
    if ("formula" in step) return print(step.formula);
    const model = models.get(step.model)!;
    const key = JSON.stringify([step.model, step.inputs]);
    if (!answers.has(key))
      answers.set(
        key,
        answerInSql(sql, model, (name) => new SqlCell(sql, name, print(step.inputs[name]))),
      );
    const { prediction, scores } = answers.get(key)!;
    return step.score === undefined
      ? prediction
      : scores[scoreNames(model.output).indexOf(step.score)];
  }

  const roots = [flat.fails, ...outputs.flatMap(({ name }) => formulasIn(valueOf(name)))];
  const depths = new Map<string, number>();
  let nextLook = 2 * sql.dialect.most.layers;
  for (const step of neededSteps(flat.steps, roots)) {
    terms.set(step.name, stepInSql(step));
    const depth = readBy(step).reduce((most, name) => Math.max(most, depths.get(name) ?? 0), 0);
    depths.set(step.name, depth + 1);
    if (depth < nextLook) continue;
    // A chain that is too long already is refused before the rest of it is written.
    layersOf(sql, [terms.get(step.name)!.piece], "", []);
    nextLook *= 2;
  }
  const lines = new Map(flat.steps.map(({ name, line }) => [name, line]));
  const results = outputs.map(({ name, type }) => {
    const value = valueOf(name);
    sql.line = lines.get(formulasIn(value).flatMap(columnsOf).at(-1)?.name ?? "");
    const term = isCompound(value)
      ? sql.text("nullif($0, 'null')", jsonOf(sql, value, print))
      : print(value);
    return [name, asOutput(sql, term, type.kind === "integer")] as const;
  });
  sql.line = undefined;
  const fails = print(flat.fails);
  if (fails.value !== 0) sql.stop(fails, "The rules end in an error.");
  return new Map(results);
}

const namesIn = (formulas: readonly Formula[]): string[] =>
  formulas.flatMap(columnsOf).map(({ name }) => name);

const readBy = (step: FlatStep): string[] =>
  namesIn("formula" in step ? [step.formula] : Object.values(step.inputs));

function neededSteps(steps: readonly FlatStep[], roots: readonly Formula[]): FlatStep[] {
  const names = new Set(namesIn(roots));
  for (const step of steps.toReversed())
    if (names.has(step.name)) for (const name of readBy(step)) names.add(name);
  return steps.filter(({ name }) => names.has(name));
}

function inputInSql(sql: SqlWriter, input: FlatInput, decision: RulesDecision): SqlTerm {
  const { name, type } = input;
  const cell = new SqlCell(sql, name);
  if (type === "boolean") return cell.flag(TRUTHS);
  if (type === "string") return cell.code(codesOf(input, decision));
  if (type !== "integer") return cell[type === "double" ? "number" : type]();
  const number = cell.number();
  const isWhole = sql.flag(
    "$0 = $1 AND abs($0) < $2",
    number,
    applySql(sql, "floor", number),
    2 ** 53,
  );
  cell.refuse(sql.flag("NOT $0", isWhole), "a whole number below 2^53");
  return { ...sql.where(isWhole, number), places: 0, size: 2 ** 53 };
}

function asOutput(sql: SqlWriter, term: SqlTerm, isInteger: boolean): SqlTerm {
  if (term.type === "decimal")
    return { ...decimalsOf(sql).output(term), type: "decimal", places: term.places };
  if (term.type === "date")
    return sql.make("date", "CAST($0 AS TIMESTAMP)", applySql(sql, "dateText", term));
  return isInteger
    ? sql.number("CASE WHEN abs($0) < 9e18 THEN CAST($0 AS BIGINT) END", term)
    : term;
}

function jsonOf(sql: SqlWriter, value: FlatValue, print: (formula: Formula) => SqlTerm): SqlTerm {
  const inner = (part: FlatValue): SqlTerm => jsonOf(sql, part, print);
  const joined = (...parts: (SqlTerm | string)[]): SqlTerm => sql.group("text", "||", parts);
  if (!isCompound(value)) {
    const term = print(value);
    if (term.type === "text" && term.value !== undefined)
      return sql.term(JSON.stringify(term.value));
    const text = new SqlCell(sql, "", term).text();
    const isQuoted = term.type === "text" || term.type === "date";
    return sql.choose(
      [[sql.flag("$0 IS NULL", text), "null"]],
      isQuoted ? sql.text(sql.dialect.patterns.json, text) : text,
    );
  }
  if ("choices" in value)
    return sql.choose(value.choices.map(({ when, value }) => [print(when), inner(value)]));
  if ("fields" in value) {
    const fields = Object.entries(value.fields).flatMap(([name, part], at) => [
      `${at > 0 ? "," : ""}${JSON.stringify(name)}:`,
      inner(part),
    ]);
    return joined("{", ...fields, "}");
  }
  const items = value.items.map(({ when, value }) =>
    sql.choose([[print(when), joined(",", inner(value))]], ""),
  );
  return joined("[", sql.text("substr($0, 2)", joined("", ...items)), "]");
}
