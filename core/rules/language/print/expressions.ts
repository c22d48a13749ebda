import { isPlainName, printType, quoteName } from "../syntax/names";
import { BINARY_LEVELS, LEVEL } from "../syntax/operators";
import type { ExpressionSyntax, SyntaxOf } from "../syntax/tree";
import { INDENT, leading, takesLines, trailing } from "./page";

const PLAIN_WORDS = new Set(["not", "null", "true", "false"]);

/** A text as a string literal. */
export function printString(text: string): string {
  return JSON.stringify(text);
}

/** On one line, unless its comments need more. `margin` is the indentation of that line. */
export function printExpression(syntax: ExpressionSyntax, margin = ""): string {
  const inner = margin + INDENT;
  const end = takesLines(syntax.after) ? `\n${margin}` : "";
  return leading(syntax, inner) + bare(syntax, margin) + trailing(syntax, inner) + end;
}

/** For lines of its own, which start at `margin`: one for each operand of `and` or `or`. */
export function printOnLines(syntax: ExpressionSyntax, margin: string): string {
  const isChain = syntax.kind === "and" || syntax.kind === "or";
  const text = isChain ? joined(operandsOf(syntax), margin, margin, true) : bare(syntax, margin);
  return leading(syntax, margin) + text + trailing(syntax, margin);
}

function levelOf(syntax: ExpressionSyntax): number {
  switch (syntax.kind) {
    case "binary":
      return BINARY_LEVELS.get(syntax.operator) ?? LEVEL.assign;
    case "unary":
      return syntax.operator === "not" ? LEVEL.not : LEVEL.sign;
    case "cast":
      return LEVEL.sign;
    case "instanceof":
      return LEVEL.order;
    case "and":
    case "or":
    case "choice":
    case "is":
      return LEVEL[syntax.kind];
    default:
      return LEVEL.primary;
  }
}

/** In brackets if it binds less tightly than `lowest`. Its own comments are left to the caller. */
function bracketed(syntax: ExpressionSyntax, lowest: number, margin: string): string {
  const text = bare(syntax, margin);
  return levelOf(syntax) < lowest ? `(${text})` : text;
}

function bare(syntax: ExpressionSyntax, margin: string): string {
  switch (syntax.kind) {
    case "name":
      return quoteName(syntax.name.text);
    case "number":
      return syntax.text;
    case "string":
      return printString(syntax.text);
    case "member":
      return member(syntax.object, syntax.name.text, margin);
    case "call": {
      const { object, name } = syntax;
      return `${object ? member(object, name.text, margin) : quoteName(name.text)}(${listed(syntax.arguments, margin)})`;
    }
    case "index":
      return `${bracketed(syntax.object, LEVEL.primary, margin)}[${bare(syntax.index, margin)}]`;
    case "list":
      return syntax.type
        ? `new ${printType(syntax.type)} {${listed(syntax.items, margin)}}`
        : `[${listed(syntax.items, margin)}]`;
    case "newList":
      return `new ${printType(syntax.type)}[${bare(syntax.length, margin)}]`;
    case "new":
      return `new ${printType(syntax.type)}(${listed(syntax.arguments, margin)})`;
    case "unary":
      if (syntax.operator !== "not")
        return syntax.operator + bracketed(syntax.operand, LEVEL.is, margin);
      return `not ${bracketed(syntax.operand, syntax.operand.kind === "unary" ? 0 : LEVEL.sign, margin)}`;
    case "cast": {
      // A sign or a square bracket after it would be read as an operator on a variable.
      const operand = bracketed(syntax.operand, LEVEL.sign, margin);
      return `(${printType(syntax.type)}) ${/^[-+[]|^in\b/.test(operand) ? `(${operand})` : operand}`;
    }
    case "instanceof":
      return `${bracketed(syntax.operand, LEVEL.sum, margin)} instanceof ${printType(syntax.type)}`;
    case "step":
      return bracketed(syntax.operand, LEVEL.primary, margin) + syntax.operator;
    case "and":
    case "or":
    case "binary":
    case "choice":
      return joined(operandsOf(syntax), margin, margin + INDENT);
    case "is": {
      const words = syntax.words.map(({ name: { text } }) =>
        PLAIN_WORDS.has(text) ? text : quoteName(text),
      );
      return `${bracketed(syntax.operand, LEVEL.primary, margin)} is ${words.join(" ")}`;
    }
    default:
      return syntax.kind;
  }
}

/** With the operator before it, which the first does without. */
type Operand = [operator: string, syntax: ExpressionSyntax, lowest: number];

function operandsOf(syntax: SyntaxOf<"and" | "or" | "binary" | "choice">): Operand[] {
  if (syntax.kind === "choice")
    return [
      ["", syntax.condition, LEVEL.or],
      ["?", syntax.whenTrue, 0],
      [":", syntax.whenFalse, LEVEL.choice],
    ];
  // An `and` inside an `or` gets brackets, for the reader.
  if (syntax.kind !== "binary")
    return syntax.operands.map((operand) => [syntax.kind, operand, LEVEL.not]);
  const level = levelOf(syntax);
  const [left, right] = level === LEVEL.assign ? [level + 1, level] : [level, level + 1];
  return [
    ["", syntax.left, left],
    [syntax.operator, syntax.right, right],
  ];
}

/** A line that a comment ends goes on at `further`, with the next operator. */
function joined(
  operands: readonly Operand[],
  margin: string,
  further: string,
  breaksAlways = false,
): string {
  const newLine = `\n${further}`;
  let whole = "";
  let mustBreak = false;
  // A loop, since a callback would cost a long chain of sums twice the stack.
  for (const [operator, syntax, lowest] of operands) {
    const text = bracketed(syntax, lowest, margin) + trailing(syntax, further);
    const comments = leading(syntax, further);
    if (whole === "") whole = comments + text;
    else if (takesLines(syntax.before)) whole += `${newLine}${comments}${operator} ${text}`;
    else whole += `${mustBreak || breaksAlways ? newLine : " "}${operator} ${comments}${text}`;
    mustBreak = takesLines(syntax.after);
  }
  return mustBreak ? whole + newLine : whole;
}

function member(object: ExpressionSyntax, name: string, margin: string): string {
  const owner = bracketed(object, object.kind === "number" ? Infinity : LEVEL.primary, margin);
  return `${owner}.${isPlainName(name) ? name : quoteName(name)}`;
}

/** Items between commas: one a line, if the comments of any need lines. */
function listed(items: readonly ExpressionSyntax[], margin: string): string {
  if (!items.some(({ before, after }) => takesLines(before) || takesLines(after)))
    return items.map((item) => printExpression(item, margin)).join(", ");
  const inner = margin + INDENT;
  const lines = items.map(
    (item, at) =>
      `${leading(item, inner)}${bare(item, inner)}${at < items.length - 1 ? "," : ""}${trailing(item, inner)}`,
  );
  return `\n${inner}${lines.join(`\n${inner}`)}\n${margin}`;
}

/** A whole number past 2^53 must not be taken for an Integer. */
export function printNumber(value: number): string {
  return Math.abs(value) < 2 ** 53 ? String(value) : value.toExponential();
}
