// From the text of a formula to its tree, through the rule language's own parser and checker.
import { type Column, formulaTypeOf, parseNumber } from "../../../data";
import type { Formula } from "../../../formula";
import { isCall, isColumn, isShallow, looksBack, operationOf, partsOf } from "../../../formula";
import { printRow, typeOf } from "../../../formula";
import { findBuiltins } from "../check/builtins";
import { Context, FAULTY, Scope } from "../check/context";
import { Checker } from "../check/expressions";
import type { Expression } from "../checked";
import { parseFormula } from "../parse/parse";
import { errorAt, type Finding } from "../problem";
import { findBareName } from "../syntax/bareNames";
import { isPlainName } from "../syntax/names";
import type { ExpressionSyntax, Span, SyntaxOf } from "../syntax/tree";
import { BOOLEAN, DATE, DOUBLE, isNumeric, STRING, type Type } from "../types";
import { rulesetOver } from "./columnScope";
import { FUNCTION_NAMES, OWN_FUNCTIONS } from "./functions";
import { callOf, lowerExpression } from "./lower";
import { type Order, readOwnCall } from "./ownCalls";

const LONGEST_FORMULA = 100_000;

/** The tree of a formula over `columns`, or what is wrong with it, in the order of the text. */
export function readFormula(
  text: string,
  columns: readonly Column[],
): { formula?: Formula; problems: Finding[] } {
  const refused = (code: string, message: string, hint: string): { problems: Finding[] } => ({
    problems: [errorAt({ from: 0, to: text.length }, code, message, hint)],
  });
  const split = "Split it into several columns.";
  if (text.trim() === "")
    return refused("syntax", "The formula is empty.", "Write one such as debt / income.");
  if (text.length > LONGEST_FORMULA)
    return refused("too-long", "The formula is longer than 100,000 characters.", split);
  const { syntax, findings } = parseFormula(text);
  const checker = new FormulaChecker(columns, text);
  const formula = syntax && checker.formula(syntax);
  const errors = [...findings, ...checker.context.findings].filter(
    ({ severity }) => severity === "error",
  );
  if (errors.length === 0) {
    if (isShallow(formula)) return { formula, problems: [] };
    return refused("too-deep", "The formula is nested too deeply.", split);
  }
  // Such a name is taken for several, each of which is a fault.
  const unquotable = columns.map(({ name }) => name).filter((name) => !isPlainName(name));
  const bare = unquotable.filter((name) => /\p{L}/u.test(name)).sort((a, b) => b.length - a.length);
  errors.sort((a, b) => a.from - b.from);
  const cause = findBareName(text, errors[0].from, bare);
  return { problems: cause?.remedies.length && bare.length > 0 ? [cause] : errors };
}

/** A column may hold whole numbers, so any Double but a written one may stand for an Integer. */
class MayBeWhole extends WeakSet<Expression> {
  override has({ kind, type }: Expression): boolean {
    return type.kind === "double" && kind !== "literal";
  }
}

class FormulaContext extends Context {
  override readonly loose = new MayBeWhole();
}

const TRUTH_WORDS = [
  ["true", "false"],
  ["yes", "no"],
];

export class FormulaChecker extends Checker {
  /** The groups and time of the call that is being read, which calls inside it share. */
  order: Order = { by: [] };
  /** The trees that locals stand for. */
  private readonly standIns: Formula[] = [];

  constructor(
    readonly columns: readonly Column[],
    text: string,
  ) {
    super(new FormulaContext(rulesetOver(columns, text), {}), new Scope());
  }

  formula(syntax: ExpressionSyntax): Formula {
    const { context } = this;
    return lowerExpression(this.value(syntax), {
      named: (part) => {
        if (part.kind === "local") return this.standIns[part.local];
        const column = this.columns[part.variable];
        return { column: column.name, type: formulaTypeOf(column) };
      },
      refuse(part, message, hint) {
        const hasCause = context.findings.some(({ from, to }) => from < part.to && to > part.from);
        if (!hasCause) context.error(part, "not-in-formula", message, hint);
      },
      lowered(part, formula) {
        if (neverHasResult(formula))
          context.error(part, "no-result", `${context.text(part)} has no result.`);
      },
    });
  }

  override any(syntax: ExpressionSyntax, expected?: Type): Expression {
    const { context } = this;
    if (syntax.kind === "name" && !this.columnAt(syntax)) {
      const { name } = syntax;
      if (findBuiltins("value", name.text).length > 0) return super.any(syntax);
      const names = (): string[] => [...context.variables.keys(), "true", "false", "null"];
      const hint = "If it is text, put it in quotes.";
      return context.unknown(
        name,
        "unknown-name",
        `There is no column "${name.text}".`,
        names,
        hint,
      );
    }
    if (syntax.kind === "call" && !syntax.object) {
      const { name } = syntax;
      if (OWN_FUNCTIONS.has(name.text)) return this.standIn(readOwnCall(this, syntax), syntax);
      if (findBuiltins("function", name.text).length === 0) {
        const message = `There is no function "${name.text}".`;
        const hint = "To choose between values, write test ? one : other.";
        return context.unknown(name, "unknown-function", message, () => FUNCTION_NAMES, hint);
      }
    }
    return syntax.kind === "binary" ? this.binary(syntax) : super.any(syntax, expected);
  }

  /** A column of 1 and 0, of true and false or of yes and no serves as a Boolean. */
  override as(syntax: ExpressionSyntax, type: Type, what: string): Expression {
    const truth = type.kind === "boolean" ? this.truthAt(syntax) : undefined;
    return truth ? this.standIn(truth, syntax) : super.as(syntax, type, what);
  }

  columnAt(syntax: ExpressionSyntax): Column | undefined {
    const variable = syntax.kind === "name" && this.context.variables.get(syntax.name.text);
    return variable ? this.columns[variable.index] : undefined;
  }

  private binary(syntax: SyntaxOf<"binary">): Expression {
    const { operator, left, right } = syntax;
    const isTruth = right.kind === "true" || right.kind === "false";
    const truth = isTruth && (operator === "==" || operator === "!=") && this.truthAt(left);
    if (truth) {
      const isPlain = (right.kind === "true") === (operator === "==");
      return this.standIn(isPlain ? truth : callOf("not", truth), syntax);
    }
    const checked = super.any(syntax);
    if (checked.kind === "arithmetic" && checked.type.kind === "string") {
      // Such a + would join as text what may be meant as a sum.
      const sides = [checked.left, checked.right];
      const texts = sides.filter(({ type }) => !isNumeric(type));
      if (
        texts.every((side) => side.kind === "variable" && looksNumeric(this.columns[side.variable]))
      ) {
        const message = `${this.context.text(texts[0])} holds text, though it looks like numbers.`;
        const hint = "To add, convert it with toDouble(…). To join texts, write concat(a, b).";
        return this.context.error(texts[0], "type-mismatch", message, hint);
      }
    }
    return operator === "/" && checked.type.kind === "integer"
      ? { ...checked, type: DOUBLE }
      : checked;
  }

  private truthAt(syntax: ExpressionSyntax): Formula | undefined {
    const column = this.columnAt(syntax);
    if (!column || column.type === "date") return undefined;
    const named = { column: column.name, type: formulaTypeOf(column) };
    if (column.type !== "text") {
      const isTruth = column.values.every((value) => !value || value === 1);
      return isTruth ? callOf("ne", named, 0) : undefined;
    }
    const words = TRUTH_WORDS.find((pair) =>
      column.dictionary.every((word) => pair.includes(word.toLowerCase())),
    );
    return words && callOf("equalsIgnoreCase", named, { text: words[0] });
  }

  private standIn(formula: Formula | undefined, { from, to }: Span): Expression {
    if (formula === undefined) return { kind: "literal", value: null, type: FAULTY, from, to };
    const types: Record<string, Type> = { text: STRING, date: DATE, flag: BOOLEAN };
    const local = this.standIns.push(formula) - 1;
    return { kind: "local", local, type: types[typeOf(formula)] ?? DOUBLE, from, to };
  }
}

function looksNumeric(column: Column): boolean {
  const words = column.type === "text" ? column.dictionary.slice(0, 100) : [];
  const numbers = words.filter(
    (word) => !Number.isNaN(parseNumber(word, column.preparation?.decimal)),
  );
  return column.strayWords !== undefined || numbers.length > words.length / 2;
}

/** Such as `date("2024-13-01")`, which would leave every row missing. */
function neverHasResult(formula: Formula): boolean {
  if (!isCall(formula) || !operationOf(formula).partial || looksBack(formula)) return false;
  const isOpen = (part: Formula): boolean =>
    isColumn(part) || (typeof part === "object" && "unknown" in part);
  const valueOf = (part: Formula): unknown => printRow<void>(part, () => () => NaN)();
  if (partsOf(formula).some(isOpen)) return false;
  return Number.isNaN(valueOf(formula)) && !formula.args.map(valueOf).includes(NaN);
}
