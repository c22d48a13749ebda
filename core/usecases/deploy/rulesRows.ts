// The rows of a ruleset's check, with Reckon's answers.
import { countOf, exactJson, notice, type Notice, ReckonError } from "../../base";
import type { RulesCase } from "../../export";
import type { Example, HostFunction, Ruleset, RunResult } from "../../rules";
import { ruleName } from "../../rules";
import { generateCases } from "../questions/generateCases";
import { axesOf, drawRows, sampleRows } from "../questions/inputSpace";
import type { QuestionControl } from "../questions/inquiry";
import { Version } from "../questions/version";
import { openRun, prepareRules, type RunRequest } from "../runRules";
import { evenlyAmong } from "./sampling";

const MOST_NAMED = 5;

/** Each row runs afresh. `answerIn` picks what is compared. */
export async function checkedForRules(
  request: RunRequest,
  ruleset: Ruleset,
  answerIn: (result: RunResult) => RulesCase["answer"],
  control: QuestionControl,
): Promise<{ rows: RulesCase[]; notices: Notice[] }> {
  const version = new Version(request, ruleset);
  const rows = request.rows ? realRows(request, version) : await madeUp(request, version, control);
  const distinct = [...new Map(rows.map((row) => [exactJson(row), row])).values()];

  let calls: unknown[] = [];
  const functions = [...(request.plugins?.functions ?? [])].map(
    ([name, call]): [string, HostFunction] => [
      name,
      (...values) => calls[calls.push(call(...values)) - 1],
    ],
  );
  const plugins = request.plugins && { ...request.plugins, functions: new Map(functions) };
  const setup = { ...request, plugins, rows: undefined };
  const prepared = prepareRules(setup, ruleset);
  // A clause is never counted as fired.
  const untried = new Set(ruleset.rules.filter(({ body }) => body.kind !== "clause"));
  let failure = new ReckonError("There are no rows to make a check of.");
  const cases = distinct.map((row): RulesCase => {
    calls = [];
    const made = ruleset.functions.length > 0 && { calls };
    try {
      const run = openRun({ ...setup, set: row }, prepared);
      const answer = answerIn(run.all());
      run.firedCounts().forEach((count, at) => count > 0 && untried.delete(ruleset.rules[at]));
      return { row, answer, ...made };
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      failure = error;
      return { row, answer: null, ...made };
    }
  });
  if (!cases.some(({ answer }) => answer)) throw failure;
  return { rows: cases, notices: untriedNotices([...untried].map(ruleName)) };
}

/** An even sample, and the first row to fire each rule. */
function realRows(request: RunRequest, version: Version): Example[] {
  // Refuses rows that lack an input.
  openRun(request, version.prepared);
  const rows = sampleRows([version], request.rows!);
  const chosen = new Set(evenlyAmong(rows.length));
  let silent = version.ruleset.rules;
  for (let at = 0; at < rows.length && silent.length > 0; at++) {
    const trial = version.run(rows[at]);
    const left = silent.filter(({ index }) => trial.error !== undefined || !trial.fired(index));
    if (left.length < silent.length) chosen.add(at);
    silent = left;
  }
  return rows.filter((_, at) => chosen.has(at));
}

/** The generated cases, varied rows, and each input unknown in turn. */
async function madeUp(
  request: RunRequest,
  version: Version,
  control: QuestionControl,
): Promise<Example[]> {
  const axes = axesOf([version], request, []);
  if (axes.length === 0) return [{}];
  const { cases } = await generateCases(request, control, version.ruleset);
  const typical = Object.fromEntries(axes.map((axis) => [axis.name, axis.typical]));
  return [
    typical,
    ...cases.map(({ set }) => ({ ...typical, ...(set as Example) })),
    ...axes.map(({ name }) => ({ ...typical, [name]: null })),
    Object.fromEntries(axes.map(({ name }) => [name, null])),
    ...drawRows(axes),
  ];
}

function untriedNotices(names: readonly string[]): Notice[] {
  if (names.length === 0) return [];
  const listed = names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ", …" : "");
  const message = `The check leaves ${countOf(names.length, "rule")} untried, which none of its rows fires: ${listed}.`;
  return [notice("untried-rules", message)];
}
