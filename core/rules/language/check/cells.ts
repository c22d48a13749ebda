/** What the cells of a decision table mean, given the types of their columns. */
import { parseDate } from "../../../data";
import type { Comparison, Expression } from "../checked";
import { parseFormula } from "../parse/parse";
import { move, spansIn } from "../syntax/spans";
import type { ExpressionSyntax, Name, Span } from "../syntax/tree";
import { type CellTest, isAny, masked, pieceOf, readInputCell } from "../tables/cells";
import { BOOLEAN, DATE, isNumeric, NULL, STRING, type Type } from "../types";
import { FAULTY } from "./context";
import type { Checker } from "./expressions";
import { compare } from "./operators";
import { warnOutsideDomain } from "./statements";
import { coerce } from "./typing";

const NUMBER = /^([+-]?)(\d+(?:\.\d+)?|\.\d+)(?:(e[+-]?\d+)|\s*(%))?$/i;
const ISO_DATE = /^"?(\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?)"?$/;
const THOUSANDS = /(?<![\d.])\d{1,3},\d{3}(?!\d)/;
const DASHED = /^(-?\d+(?:\.\d+)?%?) ?- ?(\d+(?:\.\d+)?%?)$/;
const TRUTHS = new Map<string, "true" | "false">([
  ["true", "true"],
  ["yes", "true"],
  ["false", "false"],
  ["no", "false"],
]);

const TEST_HINT = "A test is like 5, < 1000, [1000..5000), 1, 2, 3 or not 0, and - takes anything.";
const TEXT_HINT = "Put the whole text in double quotes.";

/** An expression that is written in a cell, with its spans in the ruleset's text. */
export function expressionIn({ context }: Checker, cell: Name, hint?: string): ExpressionSyntax {
  const { text, from, to } = cell;
  if (context.variables.has(text) && !/^(\d|(null|true|false|this)$)/.test(text))
    return { kind: "name", name: cell, from, to };
  const { syntax, findings } = parseFormula(text);
  if (syntax && findings.length === 0) {
    for (const span of spansIn(syntax)) move(span, from);
    return syntax;
  }
  const message = text === "" ? "A value is missing." : `${context.text(cell)} cannot be read.`;
  context.error(cell, "bad-cell", message, hint);
  return { kind: "invalid", from, to };
}

/** A literal in the notation of a column of that type, or else an expression. */
function operandOf(checker: Checker, cell: Name, type: Type, hint?: string): Expression {
  const { text, from, to } = cell;
  const date = type.kind === "date" ? ISO_DATE.exec(text)?.[1] : undefined;
  if (date) {
    if (Number.isNaN(parseDate(date)))
      return checker.context.error(cell, "bad-cell", `There is no date ${date}.`);
    const operand: Expression = { kind: "literal", value: date, type: STRING, from, to };
    return { kind: "cast", operand, type: DATE, from, to };
  }
  const number = NUMBER.exec(text);
  const truth = type.kind === "boolean" ? TRUTHS.get(text.toLowerCase()) : undefined;
  let syntax: ExpressionSyntax;
  if (number) {
    const { 1: sign, 2: digits, 3: exponent = "", 4: percent } = number;
    syntax = { kind: "number", text: digits + (percent ? "e-2" : exponent), from, to };
    if (sign === "-") syntax = { kind: "unary", operator: "-", operand: syntax, from, to };
  } else if (truth) syntax = { kind: truth, from, to };
  else if (/^"[^"\\]*"$/.test(text)) syntax = { kind: "string", text: text.slice(1, -1), from, to };
  else syntax = expressionIn(checker, cell, type.kind === "string" ? TEXT_HINT : hint);
  return checker.value(syntax, type);
}

/** As `operandOf`, except that bare words are text wherever text may stand. */
function valueOf(checker: Checker, cell: Name, type: Type, hint?: string): Expression {
  const { context } = checker;
  const { text, from, to } = cell;
  const takesWords =
    type.kind === "string" ||
    (type.kind === "object" && !NUMBER.test(text) && text !== "true" && text !== "false");
  if (!takesWords || /^(null|'.*'|)$|["`]/.test(text)) return operandOf(checker, cell, type, hint);
  if (context.variables.get(text)?.type.kind === "string") {
    const advice = `For the variable, write = ${text}. For the text, write "${text}".`;
    context.warn(cell, "text-or-name", `${text} is taken as text, not as the variable.`, advice);
  }
  return { kind: "literal", value: text, type: STRING, from, to };
}

/**
 * Gives the condition that each input cell puts on a column's `subject`, unless it takes anything.
 * Long tables repeat their cells, so one that only compares with literals is checked once, and then copied.
 */
export function inputCellChecker(
  checker: Checker,
  subject: Expression,
): (cell: Name) => Expression | undefined {
  const { context } = checker;
  const models = new Map<string, { test: Expression; from: number }>();
  return (cell) => {
    const model = models.get(cell.text);
    if (model) return movedCopy(model.test, cell.from - model.from);
    const { ties, risks } = context;
    const test = checkInputCell(checker, cell, subject);
    const isQuiet = context.ties === ties && context.risks === risks;
    if (test && isQuiet && onlyCompares(test, subject))
      models.set(cell.text, { test, from: cell.from });
    return test;
  };
}

function onlyCompares(test: Expression, subject: Expression): boolean {
  if (test.kind === "compare") return test.left === subject && test.right.kind === "literal";
  const isChain = test.kind === "and" || test.kind === "or";
  return isChain && test.operands.every((each) => onlyCompares(each, subject));
}

/** Spelt out, since a spread is slow and would give the copy another shape in V8. */
function movedCopy(part: Expression, by: number): Expression {
  const { type } = part;
  const from = part.from + by;
  const to = part.to + by;
  if (part.kind === "compare") {
    const { operator, left } = part;
    return { kind: "compare", operator, left, right: movedCopy(part.right, by), type, from, to };
  }
  if (part.kind === "and" || part.kind === "or")
    return {
      kind: part.kind,
      operands: part.operands.map((each) => movedCopy(each, by)),
      type,
      from,
      to,
    };
  const isUsual = part.kind === "literal" && part.digits === undefined;
  return isUsual ? { kind: "literal", value: part.value, type, from, to } : { ...part, from, to };
}

function checkInputCell(checker: Checker, cell: Name, subject: Expression): Expression | undefined {
  const { context } = checker;
  const { type } = subject;
  const { from, to } = cell;
  const read = readInputCell(cell, type.kind === "string");
  if (!read || type === FAULTY) return undefined;
  const grouped =
    isNumeric(type) && cell.text.includes(",") && THOUSANDS.exec(masked(cell.text))?.[0];
  if (grouped) {
    const hint = `Write ${grouped.replace(",", "")} for one, or ${grouped.replace(",", ", ")} for two.`;
    return context.error(cell, "bad-cell", `${grouped} could be one number or two.`, hint);
  }
  const against = (span: Span, operator: Comparison, piece: Name): Expression => {
    const operand = operandOf(checker, piece, type, TEST_HINT);
    if (type.kind !== "string" || !isNumeric(operand.type))
      return compare(context, span, operator, subject, operand);
    const message = `${context.text(subject)} is text, which cannot be compared with a number.`;
    return context.error(span, "type-mismatch", message, TEXT_HINT);
  };
  const conditionOf = (test: CellTest): Expression => {
    if (test.kind === "compare") return against(test, test.operator, test.value);
    if (test.kind === "value") {
      const dashed = isNumeric(type) && DASHED.exec(test.value.text);
      if (dashed) {
        const hint = `Write [${dashed[1]}..${dashed[2]}] for the range.`;
        return context.error(test, "bad-cell", `${dashed[0]} would be a subtraction.`, hint);
      }
      const value = valueOf(checker, test.value, type, TEST_HINT);
      warnOutsideDomain(context, subject, value);
      return compare(context, test, "==", subject, value);
    }
    const operands = [
      against({ from: test.from, to: test.low.to }, test.lowOpen ? ">" : ">=", test.low),
      against({ from: test.high.from, to: test.to }, test.highOpen ? "<" : "<=", test.high),
    ];
    return { kind: "and", operands, type: BOOLEAN, from: test.from, to: test.to };
  };
  const operands = read.tests.map(conditionOf);
  const whole: Expression =
    operands.length > 1 ? { kind: "or", operands, type: BOOLEAN, from, to } : operands[0];
  return read.negated ? { kind: "not", operand: whole, type: BOOLEAN, from, to } : whole;
}

/** The value of an output cell: unknown if it is blank, and an expression after `=`. */
export function checkOutputCell(checker: Checker, cell: Name, type: Type, what: Span): Expression {
  const { text, from, to } = cell;
  if (isAny(text) || type === FAULTY) return { kind: "literal", value: null, type: NULL, from, to };
  const hint = "Write one value, such as 1000 or 0.5, or an expression.";
  const value = text.startsWith("=")
    ? operandOf(checker, pieceOf(cell, 1), type, hint)
    : valueOf(checker, cell, type, hint);
  return coerce(checker.context, value, type, what);
}
