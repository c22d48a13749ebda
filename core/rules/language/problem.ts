import { describeRemedies, type Notice, type Remedy } from "../../base";
import type { Span } from "./syntax/tree";

/** A replacement of part of the source text. */
export interface Edit extends Span {
  insert: string;
}

/** A remedy with `edits` is a quick fix, for an editor. Any other is advice. */
type RuleRemedy = Remedy<{ edits?: Edit[]; engines?: null }>;

/** A remedy, or just its text. */
export type Advice = RuleRemedy | string | undefined;

/** Something wrong with a ruleset: a notice that is placed by offsets. */
export interface Finding extends Span, Pick<Notice, "code" | "message"> {
  severity: "error" | "warning";
  remedies: RuleRemedy[];
  /** Another place that is as much at fault. */
  related?: Span;
}

/** A finding with its line and column. */
export interface Problem extends Finding {
  place: { line: number; column: number };
}

const findingOf =
  (severity: Finding["severity"]) =>
  ({ from, to }: Span, code: string, message: string, ...advice: Advice[]): Finding => {
    const remedies = advice.flatMap((each) =>
      typeof each === "string" ? { text: each } : (each ?? []),
    );
    return { severity, code, message, remedies, from, to };
  };

export const errorAt = findingOf("error");
export const warningAt = findingOf("warning");

export function quickFix(text: string, ...edits: Edit[]): RuleRemedy {
  return { text, options: { edits } };
}

/** For where it is only read: without the quick fixes, which its words already give. */
export function noticeOf(found: Finding | Problem): Notice {
  const { code, message } = found;
  const remedies = found.remedies.filter(({ options }) => !options?.edits);
  return { code, message, place: "place" in found ? found.place : {}, remedies };
}

export function fixesOf({ remedies }: Finding): { text: string; edits: Edit[] }[] {
  return remedies.flatMap(({ text, options }) =>
    options?.edits ? { text, edits: options.edits } : [],
  );
}

export function adviceOf(found: Finding): string {
  return describeRemedies(noticeOf(found).remedies);
}

/** The edits must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let at = 0;
  for (const { from, to, insert } of edits.toSorted((a, b) => a.from - b.from)) {
    result += text.slice(at, from) + insert;
    at = to;
  }
  return result + text.slice(at);
}
