import { countWhile } from "../../../base";
import { errorAt, type Finding } from "../problem";
import { readType, unquoteName } from "../syntax/names";
import type { Line, Name, Span, TypeSyntax } from "../syntax/tree";
import { tooDeepAt } from "./limits";
import type { Node } from "./nodes";

const notInNamesPattern = (): RegExp => /[^\p{ID_Continue}$\u200c\u200d]/u;

/** Thrown to give up on a rule or declaration whose fault has been reported. */
class Abandoned extends Error {}

/** What the builders of the syntax tree share: the text, its comments, and the faults so far. */
export class Reader {
  readonly findings: Finding[] = [];
  private nextComment = 0;
  /** Where the comments start that expressions have taken out of turn. */
  private claimed?: Set<number>;

  constructor(
    readonly source: string,
    private readonly comments: readonly Span[],
  ) {
    const last = comments.at(-1);
    const text = last ? this.text(last) : "";
    if (last && text.startsWith("/*") && (text.length < 4 || !text.endsWith("*/"))) {
      this.report(
        { from: last.from, to: last.from + 2 },
        "This comment is never closed.",
        "End it with */.",
      );
    }
  }

  text({ from, to }: Span): string {
    return this.source.slice(from, to);
  }

  report({ from, to }: Span, message: string, hint?: string, code = "syntax"): void {
    this.findings.push(errorAt({ from, to }, code, message, hint));
  }

  abandon(span: Span, message: string, hint?: string, code?: string): never {
    this.report(span, message, hint, code);
    throw new Abandoned();
  }

  tooDeep({ from }: Span): never {
    this.findings.push(tooDeepAt(from));
    throw new Abandoned();
  }

  /** What `build` gives, or nothing if it abandons its work. */
  attempt<Built>(build: () => Built): Built | undefined {
    try {
      return build();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  name(node: Span): Name {
    const written = this.text(node);
    if (written === "``") this.report(node, "A name cannot be empty.");
    const text = unquoteName(written);
    const stray =
      written.startsWith("`") || !/\W/.test(text) ? null : notInNamesPattern().exec(text);
    if (stray)
      this.report(node, `"${stray[0]}" cannot be part of a name.`, "Put the name in backquotes.");
    return { text, from: node.from, to: node.to };
  }

  type(node: Node): TypeSyntax {
    const { from, to, children } = node;
    if (children.length === 1 && children[0].from === from && children[0].to === to && to > from)
      return { name: { text: unquoteName(this.text(node)), from, to }, dimensions: 0, from, to };
    // Blanks stand in for comments between the parts, so that offsets stay right.
    let text = "";
    for (const part of node.children) text = text.padEnd(part.from - node.from) + this.text(part);
    return this.typeIn(node, text, node.from);
  }

  /** The type in the brackets of a cast. */
  castType(node: Node): TypeSyntax {
    const inside = this.text(node).slice(1, -1).trimEnd();
    return this.typeIn(node, inside.trim(), node.from + 1 + inside.length - inside.trim().length);
  }

  private typeIn(node: Span, text: string, offset: number): TypeSyntax {
    const type = readType(text, offset);
    if (type) return type;
    this.report(node, "This is not a type.", "Write it like Double, Double[] or List<Order>.");
    const { from, to } = node;
    return { name: { text: "Object", from, to }, dimensions: 0, from, to };
  }

  /**
   * Builds the items of a list, giving each the comments above it, those inside it that nothing
   * else took, and those after it on its line. `end` is where the list stops.
   */
  lines<Item extends Line>(
    nodes: readonly Node[],
    end: number,
    build: (node: Node) => Item | undefined,
  ): Item[] {
    const items: Item[] = [];
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      const start = Math.min(node.from, this.nextCommentAt());
      const before = this.commentsUpTo(node.from);
      const item = build(node);
      if (!item) continue;
      const nextItem = index + 1 < nodes.length ? nodes[index + 1].from : undefined;
      if (before.length > 0 || this.nextCommentAt() < (nextItem ?? end)) {
        const all = before.concat(this.commentsUpTo(node.to));
        const after = this.trailingComments(node.to, nextItem, end);
        if (all.length > 0) item.before = all;
        if (after.length > 0) item.after = after;
      }
      if (index > 0 && this.followsBlankLine(start)) item.spaced = true;
      items.push(item);
    }
    // The copy has no room to spare.
    return items.slice();
  }

  /** The comments left before the end of a list in braces. */
  closing(end: number): string[] | undefined {
    const comments = this.commentsUpTo(end);
    return comments.length > 0 ? comments : undefined;
  }

  /** Takes the comments that lie between two offsets, so that no line gets them. */
  claimComments(from: number, to: number): (Span & { text: string })[] {
    const { comments } = this;
    if (this.nextCommentAt() >= to) return [];
    let at = Math.max(
      this.nextComment,
      countWhile(comments.length, (each) => comments[each].from < from),
    );
    const taken = [];
    for (; at < comments.length && comments[at].from < to; at++) {
      (this.claimed ??= new Set()).add(comments[at].from);
      taken.push({ ...comments[at], text: tidyComment(this.text(comments[at])) });
    }
    return taken;
  }

  /** The comments that nothing has taken. */
  untaken(): Span[] {
    return this.comments.slice(this.nextComment).filter(({ from }) => !this.claimed?.has(from));
  }

  /** Of the first comment that nothing has taken. */
  nextCommentAt(): number {
    while (this.claimed?.size && this.claimed.delete(this.comments[this.nextComment].from))
      this.nextComment++;
    return this.nextComment < this.comments.length
      ? this.comments[this.nextComment].from
      : Infinity;
  }

  private commentsUpTo(offset: number): string[] {
    const taken: string[] = [];
    while (this.nextCommentAt() < offset) {
      taken.push(tidyComment(this.text(this.comments[this.nextComment++])));
    }
    return taken;
  }

  private trailingComments(from: number, nextItem: number | undefined, end: number): string[] {
    const taken: string[] = [];
    for (let at = from; this.nextCommentAt() < (nextItem ?? end);) {
      const comment = this.comments[this.nextComment];
      if (this.source.startsWith("/**", comment.from) || this.breaksLine(at, comment.from)) break;
      if (nextItem !== undefined && !this.breaksLine(comment.to, nextItem)) break;
      taken.push(tidyComment(this.text(comment)));
      at = comment.to;
      this.nextComment++;
    }
    return taken;
  }

  breaksLine(from: number, to: number): boolean {
    return /[\n\r]/.test(this.source.slice(from, to));
  }

  private followsBlankLine(offset: number): boolean {
    let breaks = 0;
    for (let at = offset - 1; at >= 0 && " \t\r\n".includes(this.source[at]); at--) {
      if (this.source[at] === "\n") breaks++;
    }
    return breaks > 1;
  }
}

/** Drops the indentation of a comment with a star on each line: the printer puts in its own. */
function tidyComment(comment: string): string {
  const lines = comment.split(/\r\n?|\n/).map((line) => line.trimEnd());
  const starred = lines.slice(1).every((line) => line.trimStart().startsWith("*"));
  return starred ? lines.map((line) => line.trimStart()).join("\n ") : lines.join("\n");
}
