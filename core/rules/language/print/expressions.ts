import { isPlainName, printType, quoteName } from "../syntax/names";
import { BINARY_LEVELS, LEVEL } from "../syntax/operators";
import type { ExpressionSyntax, SyntaxOf } from "../syntax/tree";

const PLAIN_WORDS = new Set(["not", "null", "true", "false"]);

/** A text as a string literal. */
export function printString(text: string): string {
  return JSON.stringify(text);
}

/** On one line, in brackets if it binds less tightly than `lowest`. */
export function printExpression(syntax: ExpressionSyntax, lowest = 0): string {
  const text = bare(syntax);
  return levelOf(syntax) < lowest ? `(${text})` : text;
}

/** The operands of `and` or `or`. An `and` inside an `or` gets brackets, for the reader. */
export function printOperands({ operands }: SyntaxOf<"and" | "or">): string[] {
  return operands.map((operand) => printExpression(operand, LEVEL.not));
}

function levelOf(syntax: ExpressionSyntax): number {
  switch (syntax.kind) {
    case "binary":
      return BINARY_LEVELS.get(syntax.operator) ?? LEVEL.assign;
    case "unary":
      return syntax.operator === "not" ? LEVEL.not : LEVEL.sign;
    case "and":
    case "or":
    case "choice":
    case "is":
      return LEVEL[syntax.kind];
    default:
      return LEVEL.primary;
  }
}

function bare(syntax: ExpressionSyntax): string {
  switch (syntax.kind) {
    case "name":
      return quoteName(syntax.name.text);
    case "number":
      return syntax.text;
    case "string":
      return printString(syntax.text);
    case "member":
      return member(syntax.object, syntax.name.text);
    case "call": {
      const { object, name } = syntax;
      return `${object ? member(object, name.text) : quoteName(name.text)}(${listed(syntax.arguments)})`;
    }
    case "index":
      return `${printExpression(syntax.object, LEVEL.primary)}[${bare(syntax.index)}]`;
    case "list":
      return syntax.type
        ? `new ${printType(syntax.type)} {${listed(syntax.items)}}`
        : `[${listed(syntax.items)}]`;
    case "newList":
      return `new ${printType(syntax.type)}[${bare(syntax.length)}]`;
    case "new":
      return `new ${printType(syntax.type)}(${listed(syntax.arguments)})`;
    case "unary":
      if (syntax.operator !== "not")
        return syntax.operator + printExpression(syntax.operand, LEVEL.is);
      return `not ${printExpression(syntax.operand, syntax.operand.kind === "unary" ? 0 : LEVEL.sign)}`;
    case "step":
      return printExpression(syntax.operand, LEVEL.primary) + syntax.operator;
    case "and":
    case "or":
      return printOperands(syntax).join(` ${syntax.kind} `);
    case "binary": {
      const level = levelOf(syntax);
      const [left, right] = level === LEVEL.assign ? [level + 1, level] : [level, level + 1];
      return `${printExpression(syntax.left, left)} ${syntax.operator} ${printExpression(syntax.right, right)}`;
    }
    case "choice": {
      const condition = printExpression(syntax.condition, LEVEL.or);
      return `${condition} ? ${bare(syntax.whenTrue)} : ${printExpression(syntax.whenFalse, LEVEL.choice)}`;
    }
    case "is": {
      const words = syntax.words.map(({ name: { text } }) =>
        PLAIN_WORDS.has(text) ? text : quoteName(text),
      );
      return `${printExpression(syntax.operand, LEVEL.primary)} is ${words.join(" ")}`;
    }
    default:
      return syntax.kind;
  }
}

function member(object: ExpressionSyntax, name: string): string {
  const owner = printExpression(object, object.kind === "number" ? Infinity : LEVEL.primary);
  return `${owner}.${isPlainName(name) ? name : quoteName(name)}`;
}

function listed(items: readonly ExpressionSyntax[]): string {
  return items.map(bare).join(", ");
}
