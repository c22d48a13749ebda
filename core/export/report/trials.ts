// What a run and the test cases showed of a ruleset.
import type { Notice, Part } from "../../base";
import {
  countOf,
  describeNotice,
  describeRange,
  exactJson,
  formatNumber,
  formatPercent,
  markup,
  withCode,
} from "../../base";
import type {
  Coverage,
  IdleRule,
  Json,
  OutputSummary,
  Rule,
  TestFailure,
  TestReport,
} from "../../rules";
import { code, type Section, shortTable, subsection, warningList } from "./layout";
import { lineLink } from "./listing";

const LONGEST_VALUE = 300;

/** A run, finished or not. */
export interface ReportedRun {
  /** What it was given, such as its table and its clock. */
  given: [what: string, text: string][];
  /** Undefined for a single cycle. */
  rowCount?: number;
  /** Why it ended early. */
  failure?: Notice;
  /** Of a single cycle. */
  outputs: [name: string, value: Json][];
  summaries: OutputSummary[];
  /** By rule index. */
  fired: ArrayLike<number>;
  idle: IdleRule[];
  rowsLookedAt: number;
  notices: Notice[];
}

export function textOf(value: unknown): string {
  const text = value === null || value === undefined ? "unknown" : exactJson(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

const ruleAt = ({ label, line }: Pick<Rule, "label" | "line">): Part => [
  label !== undefined && markup`<b>${label}</b>, `,
  lineLink(line),
];

export function runSection(run: ReportedRun, rules: Rule[]): Section {
  const { given, failure, outputs, summaries, notices } = run;
  const results = [
    ...outputs.map(([name, value]) => [code(name), code(textOf(value))]),
    ...summaries.map((summary) => [code(summary.name), describeOutput(summary)]),
  ];
  return {
    title: "A run",
    content: [
      failure !== undefined &&
        markup`<p class="bad">The run ended early, so these counts are partial. ${describeNotice(failure)}</p>`,
      warningList(notices),
      shortTable([], given, (cells) => cells),
      results.length > 0 &&
        subsection({ title: "What came out", content: shortTable([], results, (row) => row) }),
      neverFired(run, rules),
    ],
  };
}

function describeOutput({ range, commonest, others, unknown }: OutputSummary): Part {
  const inRows = (what: Part, count: number): Part =>
    count > 0 && markup`<div>${what} in ${countOf(count, "row")}</div>`;
  return [
    range && describeRange(range),
    commonest.map(([value, count]) => inRows(code(textOf(value)), count)),
    inRows("other values", others),
    inRows("unknown", unknown),
  ];
}

function neverFired({ fired, idle, rowCount = 1, rowsLookedAt }: ReportedRun, rules: Rule[]): Part {
  const silent = rules.filter(({ index }) => fired[index] === 0);
  const reasons = new Map(idle.map((each) => [each.rule.index, each]));
  const hint =
    rowCount > 1 && rowsLookedAt > 0
      ? `Each reason is for the row, among ${formatNumber(rowsLookedAt)} looked at, where the rule came nearest to firing. Rows count from 0.`
      : undefined;
  const content = shortTable(["Rule", "Why"], silent, (rule) => {
    const reason = reasons.get(rule.index);
    const row = reason && rowCount > 1 && `Row ${reason.row}: `;
    return [
      ruleAt(rule),
      reason ? [row, withCode(reason.sentence)] : "The run did not get that far.",
    ];
  });
  return silent.length > 0 && subsection({ title: "Rules that never fired", hint, content });
}

export function testSection(report: TestReport, rules: Rule[]): Section {
  const { passed, failed, failures, coverage, notices } = report;
  const silent = rules.filter(({ index }) => coverage.rules[index].fired === 0);
  const lopsided = coverage.tests.filter((test) => !test.true || !test.false);
  return {
    title: "Test cases",
    content: [
      markup`<p>${formatNumber(passed)} of ${countOf(passed + failed, "case")} passed. They fired ${formatPercent(coverage.ruleShare)} of the rules, and made ${formatPercent(coverage.testShare)} of the conditions both true and false.</p>`,
      warningList(notices),
      failed > 0 &&
        subsection({
          title: "Cases that failed",
          content: shortTable(["Case", "What went wrong"], failures, failureCells),
        }),
      silent.length > 0 &&
        subsection({
          title: "Rules that no case fired",
          content: shortTable([], silent, (rule) => [ruleAt(rule)]),
        }),
      lopsided.length > 0 &&
        subsection({
          title: "Conditions that did not go both ways",
          hint: "A mistake in one of these could pass every case.",
          content: shortTable(["Condition", "Was never", "Where"], lopsided, conditionCells),
        }),
    ],
  };
}

function failureCells({ name, differences, error }: TestFailure): Part[] {
  const lines = differences.map(
    (each) =>
      markup`<div>${code(each.name)} is ${code(textOf(each.actual))}, but ${code(textOf(each.expected))} was expected</div>`,
  );
  return [name, [lines, error && describeNotice(error)]];
}

function conditionCells(test: Coverage["tests"][number]): Part[] {
  const never = test.true ? "false" : test.false ? "true" : "true or false";
  return [code(test.text), never, lineLink(test.line)];
}
