import type { Commented, Line } from "../syntax/tree";

const WIDTH = 100;
export const INDENT = "  ";

/** Text that is written line by line, with indentation and comments. */
export class Page {
  private readonly finished: string[] = [];
  private current = "";
  private depth = 0;

  /** The indentation of the lines that start now. */
  get margin(): string {
    return INDENT.repeat(this.depth);
  }

  write(text: string): void {
    this.current = (this.current || this.margin) + text;
  }

  /** Whether a text stays on the current line, and within the width. */
  fits(text: string): boolean {
    const used = this.current
      ? this.current.length - this.current.lastIndexOf("\n") - 1
      : this.margin.length;
    return used + text.length <= WIDTH && !text.includes("\n");
  }

  /** Ends the line, unless it is empty. */
  endLine(): void {
    if (this.current !== "") this.finished.push(this.current);
    this.current = "";
  }

  /** Runs `write` on lines of its own, one level further in. */
  indented(write: () => void): void {
    this.endLine();
    this.depth++;
    write();
    this.endLine();
    this.depth--;
  }

  /** Writes each item on lines of its own, among its comments. */
  lines<Item extends Line>(
    items: readonly Item[],
    write: (item: Item, index: number) => void,
  ): void {
    items.forEach((item, index) => {
      if (index > 0 && item.spaced) this.finished.push("");
      this.comments(item.before);
      write(item, index);
      if (item.after && this.current === "") this.current = this.finished.pop() ?? "";
      for (const comment of item.after ?? []) this.write(` ${indented(comment, this.margin)}`);
      this.endLine();
    });
  }

  /** A list in braces, after what is already on the line. */
  braces<Item extends Line>(
    items: readonly Item[],
    closing: readonly string[] | undefined,
    write: (item: Item) => void,
  ): void {
    this.write("{");
    if (items.length > 0 || closing) {
      this.indented(() => {
        this.lines(items, write);
        this.comments(closing);
      });
    }
    this.write("}");
  }

  comments(comments: readonly string[] = []): void {
    for (const comment of comments) {
      this.write(indented(comment, this.margin));
      this.endLine();
    }
  }

  toString(): string {
    this.endLine();
    return `${this.finished.join("\n")}\n`;
  }
}

/** Whether nothing can follow a comment on its line, or it has several. */
const takesLine = (comment: string): boolean => !comment.startsWith("/*") || comment.includes("\n");

export const takesLines = (comments: readonly string[] = []): boolean => comments.some(takesLine);

/** Only a comment with a star on each line can be indented without harm to its contents. */
function indented(comment: string, margin: string): string {
  const isStarred = comment.split("\n").every((line, at) => at === 0 || line.startsWith(" *"));
  return isStarred ? comment.replaceAll("\n", `\n${margin}`) : comment;
}

/** What goes in front of a part. Further lines start at `margin`. */
export function leading({ before = [] }: Commented, margin: string): string {
  const gap = takesLines(before) ? `\n${margin}` : " ";
  return before.map((comment) => indented(comment, margin) + gap).join("");
}

/** What goes after a part. If it `takesLines`, the caller has to end the line. */
export function trailing({ after = [] }: Commented, margin: string): string {
  const gapBefore = (at: number): string =>
    at > 0 && !after[at - 1].startsWith("/*") ? `\n${margin}` : " ";
  return after.map((comment, at) => gapBefore(at) + indented(comment, margin)).join("");
}
