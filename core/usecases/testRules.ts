import { describeNotice, type Notice, ReckonError, toNotice, type WordOptions } from "../base";
import type { Table } from "../data";
import type { Cases, Ruleset, TestCase, TestFailure, TestReport } from "../rules";
import {
  casesFromJson,
  casesFromTable,
  CoverageTally,
  differencesFrom,
  explainerOf,
  RecordedRun,
  withCase,
} from "../rules";
import { guaranteeJudge } from "./brokenGuarantee";
import { openRun, prepareRules, readRules, type RunRequest } from "./runRules";

/** Its `set` and `facts` serve every case, and come before the case's own. */
export interface TestRequest extends Omit<
  RunRequest,
  "rows" | "time" | "fresh" | "probe" | "ask" | "print"
> {
  /** A table with a case in each row, or cases as JSON, which are validated here. */
  cases: Table | readonly unknown[];
  casesFile?: string;
  /** The position of the one case to run. */
  only?: number;
}

/** The tests of selectors are looked for in the recordings of at most this many cases. */
const MOST_RECORDED = 1_000;

export function openCases({ cases, casesFile, set = {} }: TestRequest, ruleset: Ruleset): Cases {
  const opened =
    "columns" in cases
      ? casesFromTable(cases, ruleset, Object.keys(set))
      : casesFromJson(cases, casesFile);
  if (opened.count === 0) throw new ReckonError("There are no cases.", { file: casesFile });
  return opened;
}

/** The run that a case makes, to open it in the debugger. */
export function runOfCase(request: TestRequest, row: number): RunRequest {
  return withCase(request, openCases(request, readRules(request)).at(row));
}

/** Runs each case afresh, and compares what it gives with what it expects and with the guarantees. */
export function testRules(
  request: TestRequest,
  onCase?: (done: number, all: number) => void,
  ruleset = readRules(request),
): TestReport {
  const cases = openCases(request, ruleset);
  const tally = new CoverageTally(ruleset);
  const prepared = prepareRules({ ...request, probe: tally.probe() }, ruleset);
  const brokenBy = guaranteeJudge(request, ruleset);
  const failures: TestFailure[] = [];
  const notices = new Map(cases.notices.map((each) => [each.message, each]));

  function attempt(
    testCase: TestCase,
    isRecorded: boolean,
  ): Pick<TestFailure, "differences"> & { fault?: Notice } {
    const recorder = isRecorded ? tally.recorder(explainerOf) : undefined;
    const own = withCase<RunRequest>(request, testCase);
    const { seed, ask } = own;
    const host = { ...prepared.host, seed, ask, probe: recorder ?? prepared.host.probe };
    const run = openRun(own, { ...prepared, host });
    const { runtime } = run.instance;
    try {
      const recording = recorder && new RecordedRun(recorder, run);
      if (recording?.error) return { differences: [], fault: recording.error };
      const result = recording?.result ?? run.all();
      for (const each of result.notices) notices.set(each.message, each);
      const differences = differencesFrom(testCase.expect, ruleset, runtime, result);
      if (recording) tally.judge(recording);
      return { differences, fault: brokenBy?.(own) };
    } finally {
      tally.addFirings(runtime.fired);
    }
  }

  const { only } = request;
  const [first, end] = only === undefined ? [0, cases.count] : [only, only + 1];
  for (let row = first; row < end; row++) {
    const testCase = cases.at(row);
    let outcome: ReturnType<typeof attempt>;
    try {
      outcome = attempt(testCase, row < MOST_RECORDED && tally.unreported().length > 0);
    } catch (error) {
      if (!(error instanceof ReckonError)) throw error;
      outcome = {
        differences: [],
        fault: toNotice(
          error.place.file || error.place.line ? error : error.at(cases.placeOf(row)),
        ),
      };
    }
    const { differences, fault } = outcome;
    if (fault || differences.length > 0)
      failures.push({
        row,
        name: testCase.name,
        differences,
        ...(fault && { error: fault }),
      });
    onCase?.(row + 1, cases.count);
  }
  return {
    passed: end - first - failures.length,
    failed: failures.length,
    failures,
    coverage: tally.report(),
    notices: [...notices.values()].slice(0, 50),
  };
}

/** A report as JSON and the library give it, with each failure's error as a sentence. */
export type WordedTestReport = Omit<TestReport, "failures"> & {
  failures: (Omit<TestFailure, "error"> & { error?: string })[];
};

export function wordFailures(report: TestReport, wordOptions: WordOptions): WordedTestReport {
  const failures = report.failures.map(({ error, ...failure }) =>
    error ? { ...failure, error: describeNotice(error, wordOptions) } : failure,
  );
  return { ...report, failures };
}
