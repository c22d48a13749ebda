import type { Command } from "commander";
import { countOf, fileName, ReckonError, toNotice } from "../../../core/base";
import type { Coverage } from "../../../core/rules";
import {
  caseVerdicts,
  checkGuarantees,
  errorVerdict,
  type GuaranteeResult,
  guaranteeVerdicts,
  junitXml,
  testRules,
  type TestVerdict,
  wordDifference,
  type WordedTestReport,
  wordFailures,
} from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { writeWhole } from "../../files/writeWhole";
import { examples, type OutputOptions, printResult, showProgress } from "../output";
import { asFlags, wordNotice } from "../remedies";
import { addTimeLimit, ask, asSetFlags } from "../rules/asking";
import { addRunOptions, filesNamed, loadRun, type RunFlags } from "../rules/runOptions";

type Flags = RunFlags & OutputOptions & { generate?: string; seconds?: number; junit?: string };

const MOST_LISTED = 20;
const CASES_BETWEEN_REPORTS = 1_024;

export function define(command: Command): void {
  command
    .description(
      "check a ruleset's guarantees, run it on cases with known answers, or generate cases",
    )
    .argument("<rules>", "a ruleset, as text or XML")
    .argument(
      "[cases]",
      "a table of inputs and expected outputs, or JSON: [{name, set, facts, expect}]",
    )
    .option("--generate <cases>", "add cases for every rule and boundary to this file, near --data")
    .option("--junit <file>", "write the verdicts of cases and guarantees as JUnit XML");
  addRunOptions(addTimeLimit(command))
    .addHelpText(
      "after",
      examples(
        "reckon test loan.arl cases.csv",
        "reckon test loan.arl --junit junit.xml",
        "reckon test loan.arl --generate cases.json --data applicants.csv",
      ),
    )
    .action(async (file: string, casesFile: string | undefined, flags: Flags) => {
      if (flags.time !== undefined) command.error("--time does not go with test.");
      if (casesFile !== undefined && flags.generate !== undefined)
        command.error("Give either CASES to run, or --generate with the file to write.");
      if (casesFile !== undefined && flags.data !== undefined)
        command.error("--data does not go with test, whose rows are CASES.");
      if (flags.junit !== undefined && flags.generate !== undefined)
        command.error("--junit does not go with --generate.");
      if (flags.junit !== undefined) return testForCi(flags.junit, file, casesFile, flags);
      if (flags.generate === undefined) return test(file, casesFile, flags);
      const { generateInto } = await import("../rules/generateCases");
      await generateInto(flags.generate, file, flags);
    });
}

/** Tests that cannot run are reported too, or CI would show an earlier file, or none. */
async function testForCi(
  junit: string,
  file: string,
  casesFile: string | undefined,
  flags: Flags,
): Promise<void> {
  await checkOutput(junit, [file, casesFile, flags.data, ...filesNamed(flags)]);
  const name = fileName(file).replace(/(?<=.)\.\w+$/, "");
  const write = (tests: TestVerdict[]): Promise<void> =>
    writeWhole(junit, junitXml([{ name, file, tests }]));
  await test(file, casesFile, flags, write).catch(async (error: unknown) => {
    await write([errorVerdict(wordNotice(toNotice(error)))]);
    throw error;
  });
}

async function test(
  file: string,
  casesFile: string | undefined,
  flags: Flags,
  onVerdicts?: (verdicts: TestVerdict[]) => Promise<void>,
): Promise<void> {
  const { request, ruleset, cases, notices } = await loadRun(file, flags, casesFile);
  if (!cases && ruleset.guarantees.length === 0) {
    throw new ReckonError(
      "There is nothing to test: no cases are given, and the ruleset has no guarantees.",
      {
        file,
        hint: "Name a file of cases, or write one with --generate CASES.",
      },
    );
  }
  const tests = cases && { ...request, cases, casesFile };
  const report = tests && testRules(tests, showCount, ruleset);
  showProgress("");
  const checked = await ask((control) =>
    checkGuarantees({ ...request, seconds: flags.seconds }, control, ruleset),
  );
  if (!checked) return;
  const { guarantees } = checked;
  notices.push(...(report?.notices ?? []), ...checked.notices);
  await onVerdicts?.([
    ...(report ? caseVerdicts(tests, ruleset, report, asFlags) : []),
    ...guaranteeVerdicts(guarantees),
  ]);
  const worded = report && wordFailures(report, asFlags);
  printResult({ ...worded, guarantees, notices }, flags, () =>
    [formatGuarantees(guarantees), ...(worded ? formatReport(worded) : [])]
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n"),
  );
  if (report?.failed || guarantees.some(({ holds }) => !holds)) process.exitCode = 1;
}

function formatGuarantees(guarantees: readonly GuaranteeResult[]): string[] {
  return guarantees.flatMap(({ name, line, text, summary, inputs }) => [
    `Guarantee ${name}, line ${line}: ${text}`,
    `  ${summary}`,
    ...(inputs && Object.keys(inputs).length > 0 ? [`  To run it: ${asSetFlags(inputs)}`] : []),
  ]);
}

function showCount(done: number, all: number): void {
  if (done % CASES_BETWEEN_REPORTS === 0) showProgress(`Case ${done} of ${all}`);
}

function firstFew(lines: string[]): string[] {
  const more = lines.length - MOST_LISTED;
  return more > 0 ? [...lines.slice(0, MOST_LISTED), `  and ${more} more`] : lines;
}

function formatReport({ passed, failed, failures, coverage }: WordedTestReport): string[][] {
  return [
    firstFew(failures.map(formatFailure)),
    formatCoverage(coverage),
    [`${passed} passed, ${failed} failed.`],
  ];
}

function formatFailure({ name, differences, error }: WordedTestReport["failures"][number]): string {
  const lines = differences.map(wordDifference);
  return [`Failed: ${name}`, ...lines, ...(error ? [error] : [])].join("\n  ");
}

function formatCoverage({ rules, tests }: Coverage): string[] {
  const idle = rules.filter(({ fired }) => fired === 0);
  const lopsided = tests.filter((test) => !test.true || !test.false);
  const never = (test: Coverage["tests"][number]): string =>
    test.true ? "false" : test.false ? "true" : "true or false";
  return [
    `${rules.length - idle.length} of ${countOf(rules.length, "rule")} fired.`,
    ...firstFew(
      idle.map(
        ({ rule, line }) =>
          `  line ${line}: ${rule === `line ${line}` ? "this rule" : rule} never fired`,
      ),
    ),
    `${tests.length - lopsided.length} of ${countOf(tests.length, "test")} went both ways.`,
    ...firstFew(
      lopsided.map((test) => `  line ${test.line}: ${test.text} was never ${never(test)}`),
    ),
  ];
}
