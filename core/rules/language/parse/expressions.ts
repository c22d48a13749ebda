import { BINARY_LEVELS, LEVEL } from "../syntax/operators";
import type { ExpressionSyntax, NameSyntax, Span } from "../syntax/tree";
import { MOST_HEIGHT } from "./limits";
import { childOf, type Node, partOf } from "./nodes";
import type { Reader } from "./reader";
import { readString } from "./strings";

/** An expression with its height, and its span with any brackets around it. */
interface Operand extends Span {
  value: ExpressionSyntax;
  height: number;
}

const LOGICAL = new Map([
  ["and", LEVEL.and],
  ["&&", LEVEL.and],
  ["or", LEVEL.or],
  ["||", LEVEL.or],
]);

export function buildExpression(reader: Reader, node: Node): ExpressionSyntax {
  const value = buildWithoutComments(reader, node);
  attachComments(reader, value);
  return value;
}

export function buildWithoutComments(reader: Reader, node: Node): ExpressionSyntax {
  return operandOf(reader, node, 0).value;
}

export function buildName(reader: Reader, node: Node): NameSyntax {
  return { kind: "name", name: reader.name(node), from: node.from, to: node.to };
}

function operandOf(reader: Reader, node: Node, depth: number): Operand {
  const parts = node.name === "Expression" ? node.children : [node];
  return new Chain(reader, parts, depth).climb(LEVEL.assign);
}

/** Applies precedence to the flat list of operands and operators that the parser gives. */
class Chain {
  private at = 0;

  constructor(
    private readonly reader: Reader,
    private readonly parts: readonly Node[],
    private depth: number,
  ) {}

  climb(lowest: number): Operand {
    if (++this.depth > MOST_HEIGHT) this.reader.tooDeep(this.parts[this.at]);
    let left = this.prefixed();
    for (let level = this.nextLevel(); level >= lowest; level = this.nextLevel()) {
      left =
        level === LEVEL.and || level === LEVEL.or
          ? this.logical(left, level)
          : this.infix(left, level);
    }
    this.depth--;
    return left;
  }

  private nextLevel(): number {
    const part = this.parts[this.at] as Node | undefined;
    if (!part) return 0;
    if (part.name === "Choice") return LEVEL.choice;
    if (part.name === "InstanceOf") return LEVEL.order;
    return LOGICAL.get(part.name) ?? BINARY_LEVELS.get(this.reader.text(part)) ?? 0;
  }

  private logical(first: Operand, level: number): Operand {
    const operands = [first];
    while (this.nextLevel() === level) {
      this.at++;
      operands.push(this.climb(level + 1));
    }
    const kind = level === LEVEL.and ? "and" : "or";
    const { to } = operands[operands.length - 1];
    return this.over(operands, { kind, operands: valuesOf(operands), from: first.from, to });
  }

  private infix(left: Operand, level: number): Operand {
    const part = this.parts[this.at++];
    if (part.name === "InstanceOf") {
      const type = this.reader.type(partOf(part, "Type"));
      const span = { from: left.from, to: part.to };
      return this.over([left], { kind: "instanceof", type, operand: left.value, ...span });
    }
    const right = this.climb(level <= LEVEL.choice ? level : level + 1);
    const [from, to] = [left.from, right.to];
    if (level !== LEVEL.choice) {
      const operator = this.reader.text(part);
      return this.over([left, right], {
        kind: "binary",
        operator,
        left: left.value,
        right: right.value,
        from,
        to,
      });
    }
    const middle = this.inner(part);
    const [condition, whenTrue, whenFalse] = valuesOf([left, middle, right]);
    return this.over([left, middle, right], {
      kind: "choice",
      condition,
      whenTrue,
      whenFalse,
      from,
      to,
    });
  }

  private prefixed(): Operand {
    const part = this.parts[this.at++];
    const { name, from } = part;
    if (name === "Cast") {
      const inner = this.climb(LEVEL.sign);
      const type = this.reader.castType(part);
      return this.over([inner], { kind: "cast", type, operand: inner.value, from, to: inner.to });
    }
    if (name === "Step") {
      const inner = this.climb(LEVEL.sign);
      const operator = this.reader.text(part) as "++" | "--";
      return this.over([inner], {
        kind: "step",
        operator,
        operand: inner.value,
        from,
        to: inner.to,
      });
    }
    if (name === "not" || name === "!" || name === "-" || name === "+") {
      const operator = name === "!" ? "not" : name;
      const inner = this.climb(operator === "not" ? LEVEL.not : LEVEL.sign);
      return this.over([inner], {
        kind: "unary",
        operator,
        operand: inner.value,
        from,
        to: inner.to,
      });
    }
    let operand = this.primary(part);
    for (let next = this.suffixed(operand); next; next = this.suffixed(operand)) {
      operand = next;
      this.at++;
    }
    return operand;
  }

  private suffixed(operand: Operand): Operand | undefined {
    const part = this.parts[this.at] as Node | undefined;
    if (!part) return undefined;
    const { value: object, from } = operand;
    const { to } = part;
    switch (part.name) {
      case "Member": {
        const name = this.reader.name(partOf(part, "PropertyName"));
        const given = childOf(part, "Arguments");
        if (!given) return this.over([operand], { kind: "member", object, name, from, to });
        const all = this.items(given);
        return this.over([operand, ...all], {
          kind: "call",
          object,
          name,
          arguments: valuesOf(all),
          from,
          to,
        });
      }
      case "Index": {
        const index = this.inner(part);
        return this.over([operand, index], { kind: "index", object, index: index.value, from, to });
      }
      case "Step": {
        const operator = this.reader.text(part) as "++" | "--";
        return this.over([operand], { kind: "step", operator, operand: object, from, to });
      }
      case "Is": {
        const words = part.children.slice(1).map((word) => buildName(this.reader, word));
        return this.over([operand], { kind: "is", operand: object, words, from, to });
      }
      default:
        return undefined;
    }
  }

  private primary(part: Node): Operand {
    const { from, to } = part;
    switch (part.name) {
      case "VariableName":
        return leaf(buildName(this.reader, part));
      case "Number":
        return leaf({ kind: "number", text: plainNumeral(this.reader, part), from, to });
      case "String":
        return leaf({ kind: "string", text: readString(this.reader, part), from, to });
      case "Group": {
        const { value, height } = this.inner(part);
        return { value, height, from, to };
      }
      case "Call": {
        const name = this.reader.name(partOf(part, "FunctionName"));
        const all = this.items(partOf(part, "Arguments"));
        return this.over(all, { kind: "call", name, arguments: valuesOf(all), from, to });
      }
      case "List":
      case "BraceList":
      case "EmptyBrackets": {
        const all = this.items(part);
        return this.over(all, { kind: "list", items: valuesOf(all), from, to });
      }
      case "New":
        return this.creation(part);
      default:
        return leaf({ kind: part.name as "true" | "false" | "null" | "this", from, to });
    }
  }

  private creation(part: Node): Operand {
    const { from, to } = part;
    const type = this.reader.type(partOf(part, "Type"));
    const last = part.children[2];
    const all = this.items(last);
    const values = valuesOf(all);
    if (last.name === "Index")
      return this.over(all, { kind: "newList", type, length: values[0], from, to });
    if (last.name === "BraceList")
      return this.over(all, { kind: "list", type, items: values, from, to });
    return this.over(all, { kind: "new", type, arguments: values, from, to });
  }

  private inner(part: Node): Operand {
    return operandOf(this.reader, partOf(part, "Expression"), this.depth);
  }

  private items(part: Node): Operand[] {
    return part.children
      .filter(({ name }) => name === "Expression" || name === "BraceList")
      .map((item) => operandOf(this.reader, item, this.depth));
  }

  private over(operands: readonly Operand[], value: ExpressionSyntax): Operand {
    let height = 0;
    const own = value.kind === "binary" ? 1 : 2;
    for (const operand of operands) height = Math.max(height, operand.height + own);
    if (height > MOST_HEIGHT) this.reader.tooDeep(value);
    return { value, height, from: value.from, to: value.to };
  }
}

function leaf(value: ExpressionSyntax): Operand {
  return { value, height: 0, from: value.from, to: value.to };
}

/** Java's `10L`, `2f` and `0xFF` as `10`, `2.0` and `255`. */
function plainNumeral(reader: Reader, span: Span): string {
  const text = reader.text(span);
  if (!/[dflx]/i.test(text)) return text;
  if (/^[\d_]+d$/i.test(text)) {
    const digits = text.slice(0, -1);
    const hint = `Write ${digits}.0 for the number, or addDays(${digits}) for days.`;
    reader.report(span, `${text} could be a Double or a count of days.`, hint);
  }
  if (/^0x/i.test(text)) return String(BigInt(text.replace(/l$/i, "")));
  if (!/[lfd]$/i.test(text)) return text;
  return text.slice(0, -1) + (/[.el]/i.test(text) ? "" : ".0");
}

function valuesOf(operands: readonly Operand[]): ExpressionSyntax[] {
  return operands.map(({ value }) => value);
}

/**
 * Gives the comments inside an expression to the operands, arguments and items that they stand
 * beside. Those in other places, such as after a dot, are left for the line that holds it.
 */
export function attachComments(reader: Reader, syntax: ExpressionSyntax): void {
  if (reader.nextCommentAt() >= syntax.to) return;
  const { parts, others = [], brackets } = partsOf(syntax);
  shareComments(reader, parts, brackets);
  for (const part of [...others, ...parts]) attachComments(reader, part);
}

/** Shares out the comments between some parts, and between them and any brackets around them. */
export function shareComments(
  reader: Reader,
  parts: readonly ExpressionSyntax[],
  brackets?: Span,
): void {
  if (parts.length === 0) return;
  for (let at = brackets ? 0 : 1; at < parts.length + (brackets ? 1 : 0); at++) {
    const previous = at > 0 ? parts[at - 1] : undefined;
    const next = parts.at(at);
    let end = previous?.to ?? brackets!.from;
    for (const comment of reader.claimComments(end, next?.from ?? brackets!.to)) {
      const trails =
        previous &&
        next &&
        !next.before &&
        !reader.breaksLine(end, comment.from) &&
        (/^[\s)]*$/.test(reader.text({ from: end, to: comment.from })) ||
          reader.breaksLine(comment.to, next.from));
      if (next && !trails) (next.before ??= []).push(comment.text);
      else (previous!.after ??= []).push(comment.text);
      end = comment.to;
    }
  }
}

function partsOf(syntax: ExpressionSyntax): {
  parts: ExpressionSyntax[];
  others?: ExpressionSyntax[];
  brackets?: Span;
} {
  const { to } = syntax;
  switch (syntax.kind) {
    case "and":
    case "or":
      return { parts: syntax.operands };
    case "binary":
      return { parts: [syntax.left, syntax.right] };
    case "choice":
      return { parts: [syntax.condition, syntax.whenTrue, syntax.whenFalse] };
    case "list":
      return { parts: syntax.items, brackets: syntax };
    case "new":
      return { parts: syntax.arguments, brackets: syntax };
    case "call":
      return {
        parts: syntax.arguments,
        others: syntax.object && [syntax.object],
        brackets: { from: syntax.name.to, to },
      };
    case "member":
      return { parts: [], others: [syntax.object] };
    case "index":
      return { parts: [], others: [syntax.object, syntax.index] };
    case "unary":
    case "step":
    case "cast":
    case "instanceof":
    case "is":
      return { parts: [], others: [syntax.operand] };
    default:
      return { parts: [] };
  }
}
