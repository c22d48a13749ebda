import type { CodeAction, Diagnostic, Range } from "vscode-languageserver";
import { CodeActionKind, DiagnosticSeverity, DiagnosticTag } from "vscode-languageserver";
import { describeNotice } from "../../../core/base";
import { firstProblems, fixesOf, noticeOf, type Problem } from "../../../core/rules";
import type { DocumentReview } from "./review";

export function diagnosticsOf(review: DocumentReview): Diagnostic[] {
  return firstProblems(review.analysis.problems).map((problem) => diagnosticOf(review, problem));
}

/** Those of the problems on the lines of a range. */
export function quickFixesIn(review: DocumentReview, { start, end }: Range): CodeAction[] {
  return firstProblems(review.analysis.problems).flatMap((problem) => {
    const range = review.rangeOf(problem);
    if (range.end.line < start.line || range.start.line > end.line) return [];
    return fixesOf(problem).map(({ text, edits }) => ({
      title: text,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnosticOf(review, problem)],
      edit: { changes: { [review.document.uri]: review.editsOf(edits) } },
    }));
  });
}

function diagnosticOf(review: DocumentReview, problem: Problem): Diagnostic {
  const { severity, code, place, related } = problem;
  const start = { line: place.line - 1, character: place.column - 1 };
  const other = related &&
    review.isText && { uri: review.document.uri, range: review.rangeOf(related) };
  return {
    range: review.isText ? review.rangeOf(problem) : { start, end: start },
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "reckon",
    message: describeNotice({ ...noticeOf(problem), place: {} }),
    ...(code === "unused" && { tags: [DiagnosticTag.Unnecessary] }),
    ...(other && { relatedInformation: [{ location: other, message: "The other place." }] }),
  };
}
