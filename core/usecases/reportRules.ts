import type { Notice } from "../base";
import { countOf, describeNotice, fileName, notice, ReckonError, toNotice } from "../base";
import { formatDate } from "../data";
import { type ReportedRun, rulesetPage, textOf } from "../export";
import { serialiseModel } from "../learning";
import type { RowSource, Ruleset } from "../rules";
import {
  explainIdleRules,
  machineClock,
  openRows,
  readClock,
  refuseErrors,
  reviewRuleset,
  OutputTally,
} from "../rules";
import { repeatableRun } from "./debugRules";
import { environmentOf, openRun, prepareRules, type RulesSetup, type RunRequest } from "./runRules";
import { type TestRequest, testRules } from "./testRules";

/** A run and test cases to report on as well. Both are of the same rules. */
export interface Trials {
  run?: RunRequest;
  tests?: TestRequest;
}

/**
 * A ruleset as one HTML page that needs no other file and runs no script. A ruleset with errors is
 * refused; a run or a case that fails is reported, and is among the notices.
 */
export function reportRules(
  setup: RulesSetup,
  trials: Trials = {},
): { page: string; notices: Notice[] } {
  const environment = environmentOf(setup);
  const given = reviewRuleset(setup.source, environment);
  refuseErrors(given.problems, setup.file);
  // The page lists XML as text, and its lines count in that.
  const review = given.ruleset.xmlLines ? reviewRuleset(given.ruleset.source, environment) : given;
  const run = trials.run && tryRun(trials.run, review.ruleset);
  const tests = trials.tests && testRules(trials.tests, undefined, review.ruleset);
  const models = [...(setup.models ?? [])].map(([name, { model }]): [string, string] => [
    `the model ${name}`,
    serialiseModel(model),
  ]);
  return {
    page: rulesetPage({ review, files: [["the ruleset", setup.source], ...models], run, tests }),
    notices: [
      ...(run?.failure ? [endedEarly(run.failure)] : []),
      ...(tests?.failed
        ? [notice("tests-failed", `${countOf(tests.failed, "test case")} failed.`)]
        : []),
    ],
  };
}

function endedEarly({ remedies, ...failure }: Notice): Notice {
  const message = `The run ended early. ${describeNotice({ ...failure, remedies: [] })}`;
  return notice("run-failed", message, { remedies });
}

function tryRun(wanted: RunRequest, ruleset: Ruleset): ReportedRun {
  // Idle rules are explained from a second run, which must see the same time.
  const request = { ...wanted, now: wanted.now ?? machineClock() };
  const run = openRun(request, prepareRules(request, ruleset));
  let failure: Notice | undefined;
  try {
    run.all();
  } catch (error) {
    if (!(error instanceof ReckonError)) throw error;
    failure = toNotice(error);
  }
  const fired = run.firedCounts();
  const result = run.result();
  const silent = ruleset.rules.filter(({ index }) => fired[index] === 0);
  const rowCount = request.rows ? run.rowOutputs.length : failure === undefined ? 1 : 0;
  const names = ruleset.outputs.map((index) => ruleset.variables[index].name);
  const summaryOf = (output: number): ReportedRun["summaries"][number] => {
    const { name, type } = ruleset.variables[output];
    const tally = new OutputTally(name, type);
    for (const outputs of run.rowOutputs) tally.add(outputs[name]);
    return tally.summary();
  };
  return {
    given: describeRequest(request),
    rowCount: request.rows && rowCount,
    failure,
    outputs: request.rows ? [] : names.map((name) => [name, result.outputs[name]]),
    summaries: request.rows ? ruleset.outputs.map(summaryOf) : [],
    fired,
    ...explainIdleRules(repeatableRun(request, 0, ruleset), silent, {
      rowCount,
      fresh: request.fresh,
    }),
    notices: result.notices,
  };
}

function describeRequest(
  request: RunRequest & Required<Pick<RunRequest, "now">>,
): ReportedRun["given"] {
  const { rows, set = {}, facts = [], time, now, fresh, seed = 1 } = request;
  const describeRows = (source: RowSource): string => {
    const { count, file } = openRows(source);
    return countOf(count, "row") + (file === undefined ? "" : ` of ${fileName(file)}`);
  };
  return [
    ["Ran", rows ? `For ${describeRows(rows)}${fresh ? ", each afresh" : ""}` : "Once"],
    ...Object.entries(set).map(([name, value]): [string, string] => [
      `Input ${name}`,
      textOf(value),
    ]),
    ...facts.map(([name, source]): [string, string] => [`Facts of ${name}`, describeRows(source)]),
    [
      "Clock",
      time === undefined
        ? formatDate(readClock(now).wall, true).slice(0, 19).replace("T", " ")
        : `The column ${time}`,
    ],
    ["Seed", String(seed)],
  ];
}
