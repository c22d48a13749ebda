import type { Expression } from "../checked";
import type { ExpressionSyntax, SyntaxOf } from "../syntax/tree";
import {
  BOOLEAN,
  DOUBLE,
  INTEGER,
  isNumeric,
  listOf,
  NULL,
  OBJECT,
  STRING,
  type Type,
} from "../types";
import { checkCall, checkNew } from "./calls";
import { checkCast, checkInstanceOf } from "./casts";
import { type Context, FAULTY, type Scope } from "./context";
import { inDecimal, lostDigits } from "./decimals";
import { checkIs } from "./fuzzy";
import { checkIndex, checkMember, checkName } from "./names";
import { checkBinary, checkSign } from "./operators";
import { coerce, described, join, resolveType } from "./typing";

/** What a new array of one of Java's primitive types is filled with. */
const PRIMITIVE_DEFAULTS = new Map<string, 0 | false>([
  ["int", 0],
  ["long", 0],
  ["short", 0],
  ["byte", 0],
  ["double", 0],
  ["float", 0],
  ["boolean", false],
]);

/** Checks expressions at one place. The files that it calls on reach back through it. */
export class Checker {
  constructor(
    readonly context: Context,
    readonly scope: Scope,
  ) {}

  within(scope: Scope): Checker {
    return new Checker(this.context, scope);
  }

  /** An expression that has a value. `expected` gives a list literal its type. */
  value(syntax: ExpressionSyntax, expected?: Type): Expression {
    const value = this.any(syntax, expected);
    if (value.type.kind !== "void") return value;
    return this.context.error(syntax, "no-value", `${this.context.text(syntax)} gives no value.`);
  }

  /** An expression of some type, which `what` needs. */
  as(syntax: ExpressionSyntax, type: Type, what: string): Expression {
    return coerce(this.context, this.value(syntax, type), type, what);
  }

  condition(syntax: ExpressionSyntax): Expression {
    return this.as(syntax, BOOLEAN, "A condition");
  }

  any(syntax: ExpressionSyntax, expected?: Type): Expression {
    const { from, to } = syntax;
    switch (syntax.kind) {
      case "name":
        return checkName(this, syntax.name);
      case "number":
        return this.number(syntax, expected);
      case "string":
        return { kind: "literal", value: syntax.text, type: STRING, from, to };
      case "true":
      case "false":
        return { kind: "literal", value: syntax.kind === "true", type: BOOLEAN, from, to };
      case "null":
        return { kind: "literal", value: null, type: NULL, from, to };
      case "this":
        return { kind: "this", type: OBJECT, from, to };
      case "invalid":
        return this.context.faulty(syntax);
      case "member":
        return checkMember(this, syntax);
      case "index":
        return checkIndex(this, syntax);
      case "call":
        return checkCall(this, syntax);
      case "new":
        return checkNew(this, syntax);
      case "list":
        return this.list(syntax, expected);
      case "newList": {
        const type = listOf(resolveType(this.context, syntax.type));
        return {
          kind: "newList",
          length: this.as(syntax.length, INTEGER, "A length"),
          fill:
            syntax.type.dimensions === 0
              ? PRIMITIVE_DEFAULTS.get(syntax.type.name.text)
              : undefined,
          type,
          from,
          to,
        };
      }
      case "unary":
        if (syntax.operator !== "not") return checkSign(this, syntax, expected);
        return {
          kind: "not",
          operand: this.as(syntax.operand, BOOLEAN, '"not"'),
          type: BOOLEAN,
          from,
          to,
        };
      case "and":
      case "or": {
        const what = syntax.kind === "and" ? '"and"' : '"or"';
        const operands = syntax.operands.map((operand) => this.as(operand, BOOLEAN, what));
        return { kind: syntax.kind, operands, type: BOOLEAN, from, to };
      }
      case "binary":
        return checkBinary(this, syntax, expected);
      case "step":
        return this.context.error(
          syntax,
          "misplaced-assignment",
          `${syntax.operator} has to be an action of its own.`,
        );
      case "choice":
        return this.choice(syntax, expected);
      case "cast":
        return checkCast(this, syntax);
      case "instanceof":
        return checkInstanceOf(this, syntax);
      case "is":
        return checkIs(this, syntax);
    }
  }

  private number({ text, from, to }: SyntaxOf<"number">, expected?: Type): Expression {
    const numeral = text.includes("_") ? text.replaceAll("_", "") : text;
    const value = Number(numeral);
    const isWhole = !/[.eE]/.test(text);
    // 2^53 + 1 reads as 2^53, so the digits have to decide.
    const isPastIntegers = isWhole && value >= 1e15 && BigInt(numeral) > 2n ** 53n;
    if (!Number.isFinite(value) || (isPastIntegers && expected?.kind !== "decimal")) {
      const hint = isWhole
        ? "Integers are exact to 2^53. Add .0 for a Decimal or a Double."
        : undefined;
      return this.context.error({ from, to }, "number-range", "This number is too large.", hint);
    }
    const type = isWhole && !isPastIntegers ? INTEGER : DOUBLE;
    const digits = lostDigits(numeral, value);
    return digits
      ? { kind: "literal", value, digits, type, from, to }
      : { kind: "literal", value, type, from, to };
  }

  private list(syntax: SyntaxOf<"list">, expected: Type | undefined): Expression {
    const { from, to } = syntax;
    const written = syntax.type && resolveType(this.context, syntax.type);
    const type = written ? (written.kind === "list" ? written : listOf(written)) : expected;
    if (type?.kind === "list") {
      const items = syntax.items.map((item) => this.as(item, type.element, "An item of this list"));
      return { kind: "list", items, type, from, to };
    }
    const items = syntax.items.map((item) => this.value(item));
    const element = items.reduce((common, item) => join(common, item.type) ?? OBJECT, NULL);
    return {
      kind: "list",
      items: element.kind === "decimal" ? items.map(inDecimal) : items,
      type: listOf(element.kind === "null" ? OBJECT : element),
      from,
      to,
    };
  }

  private choice(syntax: SyntaxOf<"choice">, expected: Type | undefined): Expression {
    const { from, to } = syntax;
    const condition = this.condition(syntax.condition);
    const whenTrue = this.value(syntax.whenTrue, expected);
    const whenFalse = this.value(syntax.whenFalse, expected);
    const anything = expected?.kind === "object" ? expected : undefined;
    const type = join(whenTrue.type, whenFalse.type) ?? anything;
    if (type?.kind === "decimal") {
      const sides = { whenTrue: inDecimal(whenTrue), whenFalse: inDecimal(whenFalse) };
      return { kind: "conditional", condition, ...sides, type, from, to };
    }
    if (type) return { kind: "conditional", condition, whenTrue, whenFalse, type, from, to };
    const message = `One side of ":" is ${described(whenTrue.type)} and the other ${described(whenFalse.type)}.`;
    return this.context.error(syntax, "type-mismatch", message);
  }

  /** A number that is known before the run. */
  constant(syntax: ExpressionSyntax): number | undefined {
    const value = this.as(syntax, DOUBLE, "This place");
    const number = foldNumber(value);
    if (number === undefined && value.type !== FAULTY) {
      this.context.error(
        syntax,
        "not-constant",
        "This has to be a number written out, not one worked out during the run.",
      );
    }
    return number;
  }
}

/** The value of arithmetic on numbers that are written out. */
export function foldNumber(expression: Expression): number | undefined {
  if (expression.kind === "literal")
    return typeof expression.value === "number" ? expression.value : undefined;
  if (expression.kind !== "arithmetic" || !isNumeric(expression.type)) return undefined;
  const left = foldNumber(expression.left);
  const right = left === undefined ? undefined : foldNumber(expression.right);
  if (left === undefined || right === undefined) return undefined;
  const results = {
    "+": left + right,
    "-": left - right,
    "*": left * right,
    "/": left / right,
    "%": left % right,
  };
  const result = results[expression.operator];
  if (!Number.isFinite(result)) return undefined;
  return expression.type.kind === "integer" ? Math.trunc(result) : result;
}
