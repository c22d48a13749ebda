import { type Notice, refuseUnknown, type WithWarnings, withWarnings } from "../../core/base";
import type { RowObject } from "../../core/rules";
import type { Agreement, Finding, GeneratedCases, GuaranteeResult } from "../../core/usecases";
import type { QuestionRequest } from "../../core/usecases";
import { checkGuarantees as check, generateCases as generate } from "../../core/usecases";
import { compareVersions as compare, findInputs as find } from "../../core/usecases";
import { z3 } from "../z3/solver";
import { checkedData, checkedText, type Data } from "./arguments";
import { type RulesOptions, setupOf, type StartOptions } from "./rules";

export interface QuestionOptions
  extends RulesOptions, Pick<StartOptions, "set" | "facts" | "now" | "seed" | "maxSteps"> {
  /** Real rows, near which an example stays. */
  rows?: Data;
  /** The time limit. The default is 10. */
  seconds?: number;
  /** Aborting it rejects the promise. */
  signal?: AbortSignal;
}

export interface FindOptions extends QuestionOptions {
  /** The label of a rule that is to fire. */
  rule?: string;
  /** A test that is to be true at the end. */
  where?: string;
  /** The inputs in which to seek the smallest change of `set`, or of `row`. */
  change?: string | readonly string[];
  /** The row of `rows` to change, from 0. */
  row?: number;
}

export interface GenerateOptions extends QuestionOptions {
  /** Those that exist. What they test already gets no new case. */
  cases?: Data;
}

const OPTIONS = [
  "file",
  "models",
  "tables",
  "functions",
  "engines",
  "set",
  "facts",
  "now",
  "seed",
  "maxSteps",
  "rows",
  "seconds",
  "signal",
];

function requestOf(source: string, options: QuestionOptions): QuestionRequest {
  const { file, models, tables, functions, engines, now, seed, maxSteps, seconds } = options;
  return {
    ...setupOf(source, { file, models, tables, functions, engines }),
    ...{ now, seed, maxSteps, seconds },
    set: options.set as RowObject | undefined,
    facts: Object.entries(options.facts ?? {}).map(([name, data]) => [name, checkedData(data)]),
    rows: options.rows && checkedData(options.rows),
  };
}

/** Inputs that fire a rule or make a test true, or the smallest change to a row that does. */
export async function findInputs(
  source: string,
  options: FindOptions = {},
): Promise<WithWarnings<Finding>> {
  refuseUnknown(options, [...OPTIONS, "rule", "where", "change", "row"]);
  const { rule, where, row, change, signal } = options;
  const question = { rule, where, row, change: change === undefined ? change : [change].flat() };
  return withWarnings(
    await find({ ...requestOf(source, options), ...question }, { solver: z3, signal }),
  );
}

/** Whether two versions of a ruleset agree for all inputs, or a row on which they do not. */
export async function compareVersions(
  before: string,
  after: string,
  options: QuestionOptions = {},
): Promise<WithWarnings<Agreement>> {
  refuseUnknown(options, OPTIONS);
  const request = {
    ...requestOf(after, { file: "the new version", ...options }),
    before: { source: checkedText(before, "A ruleset"), file: "the old version" },
  };
  return withWarnings(await compare(request, { solver: z3, signal: options.signal }));
}

/** Proves each of a ruleset's guarantees for all inputs, or gives some that break it. */
export async function checkGuarantees(
  source: string,
  options: QuestionOptions = {},
): Promise<WithWarnings<{ guarantees: GuaranteeResult[]; notices: Notice[] }>> {
  refuseUnknown(options, OPTIONS);
  const { signal } = options;
  return withWarnings(await check(requestOf(source, options), { solver: z3, signal }));
}

/** Cases that fire every rule that can fire, on both sides of each boundary. */
export async function generateCases(
  source: string,
  options: GenerateOptions = {},
): Promise<WithWarnings<GeneratedCases>> {
  refuseUnknown(options, [...OPTIONS, "cases"]);
  const { cases, signal } = options;
  const request = { ...requestOf(source, options), cases: cases && checkedData(cases) };
  return withWarnings(await generate(request, { solver: z3, signal }));
}
