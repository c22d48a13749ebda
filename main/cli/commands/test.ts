import type { Command } from "commander";
import { countOf, exactJson } from "../../../core/base";
import type { Coverage } from "../../../core/rules";
import { testRules, type WordedTestReport, wordFailures } from "../../../core/usecases";
import { examples, type OutputOptions, printResult, showProgress } from "../output";
import { asFlags } from "../remedies";
import { addRunOptions, loadRun, type RunFlags } from "../rules/runOptions";

type Flags = RunFlags & OutputOptions;

const MOST_LISTED = 20;
const CASES_BETWEEN_REPORTS = 1_024;

export function define(command: Command): void {
  command
    .description("run a ruleset on cases with known answers, and report failures and coverage")
    .argument("<rules>", "a ruleset, as text or XML")
    .argument(
      "<cases>",
      "a table of inputs and expected outputs, or JSON: [{name, set, facts, expect}]",
    );
  addRunOptions(command)
    .addHelpText("after", examples("reckon test loan.arl cases.csv"))
    .action(async (file: string, casesFile: string, flags: Flags) => {
      for (const flag of ["data", "time"] as const) {
        if (flags[flag] !== undefined)
          command.error(`--${flag} does not go with test, whose rows are CASES.`);
      }
      const { request, ruleset, cases, notices } = await loadRun(file, flags, casesFile);
      const report = testRules({ ...request, cases: cases!, casesFile }, showCount, ruleset);
      showProgress("");
      notices.push(...report.notices);
      printResult(wordFailures({ ...report, notices }, asFlags), flags, formatReport);
      if (report.failed > 0) process.exitCode = 1;
    });
}

function showCount(done: number, all: number): void {
  if (done % CASES_BETWEEN_REPORTS === 0) showProgress(`Case ${done} of ${all}`);
}

function firstFew(lines: string[]): string[] {
  const more = lines.length - MOST_LISTED;
  return more > 0 ? [...lines.slice(0, MOST_LISTED), `  and ${more} more`] : lines;
}

function formatReport({ passed, failed, failures, coverage }: WordedTestReport): string {
  const sections = [
    firstFew(failures.map(formatFailure)),
    formatCoverage(coverage),
    [`${passed} passed, ${failed} failed.`],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function formatFailure({ name, differences, error }: WordedTestReport["failures"][number]): string {
  const lines = differences.map(
    (each) =>
      `${each.name} is ${exactJson(each.actual)}, but ${exactJson(each.expected)} was expected`,
  );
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
