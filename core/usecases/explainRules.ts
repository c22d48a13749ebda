import { notice, type Notice } from "../base";
import type { Ruleset, StepView, Subject, Why, WhyNot } from "../rules";
import { answerTo, explanationPage, openRows, stepsFrom, WHY_DEPTH } from "../rules";
import { type DebugRequest, repeatableRun } from "./debugRules";

export interface Explained {
  answer: Why | WhyNot;
  /** The answer as one HTML page. */
  page(): string;
  /** What stopped the run, if anything did. The answer is then for its last step. */
  error: Notice | null;
  notices: Notice[];
}

const rowCountOf = ({ rows }: DebugRequest): number => (rows ? openRows(rows).count : 1);

/** Answers a question at the end of a run, or at the end of `request.row`. */
export function explainRules(
  request: DebugRequest,
  question: { rule: string } | (Subject & { depth?: number }),
  ruleset?: Ruleset,
): Explained {
  const repeatable = repeatableRun(request, 0, ruleset);
  const rowCount = rowCountOf(request);
  const row = request.row ?? (rowCount > 0 ? rowCount - 1 : undefined);
  const run = repeatable.record({ changes: [], row });
  const { lastStep } = run.history;
  const answer = answerTo(run, question, lastStep, request.row === undefined);
  const { error, result } = run;
  const notices: Notice[] = [...result.notices];
  if (error) notices.push(notice("run-failed", "The run failed, so this is for its last step."));
  if ("depth" in question && question.depth! > WHY_DEPTH.most)
    notices.push(
      notice("depth-limit", `An explanation goes at most ${WHY_DEPTH.most} causes deep.`),
    );
  if (
    rowCount > 1 &&
    request.row === undefined &&
    !("fired" in answer && answer.fired > 0 && !request.fresh)
  ) {
    const message = `This is for row ${run.history.rowAt(lastStep) ?? 0}, the last to run.`;
    const remedies = [{ text: "Choose another.", options: { row: null } }];
    notices.push(notice("last-row", message, { remedies }));
  }
  return {
    answer,
    page: () => explanationPage(run, lastStep, answer, repeatable, []),
    error,
    notices,
  };
}

/** Every step of a run, or of `request.row`. It ends with what stopped the run, if anything did. */
export function* traceRules(
  request: DebugRequest,
  ruleset?: Ruleset,
): Generator<StepView, Pick<Explained, "error" | "notices">> {
  const repeatable = repeatableRun(request, 0, ruleset);
  const last = request.row ?? rowCountOf(request) - 1;
  const notices = new Map<string, Notice>();
  for (let row = request.fresh && last > 0 ? (request.row ?? 0) : last; ; row++) {
    const run = repeatable.record({ changes: [], row: row < 0 ? undefined : row });
    const { history } = run;
    const first = request.row === undefined ? 0 : (history.rowStart(row) ?? history.lastStep);
    yield* stepsFrom(run, first);
    for (const each of run.result.notices) notices.set(each.message, each);
    if (run.error || row >= last) return { error: run.error, notices: [...notices.values()] };
  }
}
