import type { ExpressionSyntax, Span } from "../syntax/tree";
import type { Reader } from "./reader";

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
    case "is":
      return { parts: [], others: [syntax.operand] };
    default:
      return { parts: [] };
  }
}
