import type { Commented } from "../syntax/tree";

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
