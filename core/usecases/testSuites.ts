// A ruleset's cases and guarantees as a list of verdicts, and those as the JUnit XML that CI shows.
import { describeNotice, exactJson, markup, unicodeEscape, type WordOptions } from "../base";
import type { Ruleset, TestFailure, TestReport } from "../rules";
import type { GuaranteeResult } from "./questions/answers";
import { openCases, type TestRequest } from "./testRules";

export interface TestVerdict {
  name: string;
  kind: "case" | "guarantee" | "ruleset";
  /** `unproven` is a guarantee that was neither proved nor broken. With `error` nothing could run. */
  status: "passed" | "failed" | "unproven" | "error";
  line?: number;
  /** What went wrong, or how a guarantee was judged. */
  message?: string;
}

export interface TestSuite {
  name: string;
  /** The ruleset's. */
  file: string;
  tests: TestVerdict[];
}

export const wordDifference = (each: TestFailure["differences"][number]): string =>
  each.first ??
  `${each.name} is ${exactJson(each.actual)}, but ${exactJson(each.expected)} was expected`;

export function caseVerdicts(
  request: TestRequest,
  ruleset: Ruleset,
  { failures }: TestReport,
  wordOptions?: WordOptions,
): TestVerdict[] {
  const cases = openCases(request, ruleset);
  const failed = new Map(failures.map((failure) => [failure.row, failure]));
  return Array.from({ length: cases.count }, (_, row) => {
    const failure = failed.get(row);
    if (!failure) return { name: cases.at(row).name, kind: "case", status: "passed" };
    const { name, differences, error } = failure;
    const lines = differences.map(wordDifference);
    if (error) lines.push(describeNotice(error, wordOptions));
    return { name, kind: "case", status: "failed", message: lines.join("\n") };
  });
}

export function guaranteeVerdicts(guarantees: readonly GuaranteeResult[]): TestVerdict[] {
  return guarantees.map(({ name, line, holds, proven, summary }) => ({
    name,
    kind: "guarantee",
    status: !holds ? "failed" : proven ? "passed" : "unproven",
    line,
    message: summary,
  }));
}

/** For tests that could not run. */
export const errorVerdict = (message: string): TestVerdict => ({
  name: "runs",
  kind: "ruleset",
  status: "error",
  message,
});

const ELEMENTS = { failed: "failure", error: "error", unproven: "skipped" } as const;
/** XML 1.0 has no way to hold these. */
const UNWRITABLE = /[^\P{Cc}\t\n\r]|[\p{Cs}\uFFFE\uFFFF]/gu;

/** It has no times, so the same verdicts give the same file. */
export function junitXml(suites: readonly TestSuite[]): string {
  function counts(tests: TestVerdict[]): string {
    const count = (status: string): number => tests.filter((each) => each.status === status).length;
    return `tests="${tests.length}" failures="${count("failed")}" errors="${count("error")}" skipped="${count("unproven")}"`;
  }
  const lines = suites.flatMap(({ name: suite, file, tests }) => {
    // CI tells tests apart by their names.
    const uses = new Map<string, number>();
    const cases = tests.map(({ name, kind, status, line, message = "" }) => {
      const title = kind === "guarantee" ? `guarantee ${name}` : name;
      const use = uses.set(title, (uses.get(title) ?? 0) + 1).get(title)!;
      const start = markup`    <testcase classname="${suite}" name="${title}${use > 1 && ` (${use})`}" file="${file}"${line !== undefined && markup` line="${line}"`}`;
      if (status === "passed") return `${start.markup}/>`;
      const element = ELEMENTS[status];
      return markup`${start}>
      <${element} message="${message.split("\n")[0]}">${message}</${element}>
    </testcase>`.markup;
    });
    return [
      `${markup`  <testsuite name="${suite}"`.markup} ${counts(tests)}>`,
      ...cases,
      "  </testsuite>",
    ];
  });
  const all = `<testsuites name="reckon" ${counts(suites.flatMap(({ tests }) => tests))}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', all, ...lines, "</testsuites>\n"]
    .join("\n")
    .replace(UNWRITABLE, unicodeEscape);
}
