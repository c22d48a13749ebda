import { markup, type Part } from "../../base/html";
import type { Declaration, Line, RulesetSyntax, Span } from "../../rules/language/syntax/tree";

/** The comments of a ruleset and of its classes, variables, blocks and rules, in every style. */
export class Remarks {
  /** By where the text that they go with starts. */
  private readonly lines = new Map<number, Line>();

  constructor(syntax: RulesetSyntax) {
    for (const member of syntax.members) {
      this.lines.set(member.from, member);
      if (member.kind === "block") for (const rule of member.rules) this.lines.set(rule.from, rule);
      if ("declarations" in member) member.declarations.forEach((each) => this.declare(each));
    }
  }

  private declare(declaration: Declaration): void {
    for (const { from } of declaration.declarators) this.lines.set(from, declaration);
  }

  on({ from }: Span): string {
    const line = this.lines.get(from);
    return line ? remarkOf(line) : "";
  }
}

/** What is written above a line and beside it, without the marks of a comment. */
export function remarkOf({ before = [], after = [] }: Line): string {
  const withoutMarks = (comment: string): string =>
    comment.startsWith("/*")
      ? comment.slice(2, -2).replace(/^[ \t]*\*+/gm, "")
      : comment.replace(/^(\/+|%+)/, "");
  return [...before, ...after]
    .map(withoutMarks)
    .join(" ")
    .replace(/(?<!\S)@prompt\b/g, "Asked as:")
    .replace(/\s+/g, " ")
    .trim();
}

export const paragraph = (text: string): Part => text !== "" && markup`<p>${text}</p>`;
