/** Rule tests and their coverage. */
import type { Notice } from "../../../base";
import type { Json } from "../../runtime/outside";
import type { SourcePlace } from "../views";

/** The inputs of one cycle, and its clock. */
export interface CaseRow {
  set: Record<string, Json>;
  now?: string;
  /** The minutes by which a `now` without a zone is ahead of UTC. */
  utcOffset?: number;
}

export interface TestCase extends CaseRow {
  name: string;
  /** Rows of fields, by class. */
  facts: Record<string, Record<string, Json>[]>;
  /** Values of variables; also `fired`, `printed`, `solutions` and `facts`, as a run gives them. */
  expect: Record<string, Json>;
  seed?: number;
  /** For the questions that Backward asks, by variable. To any other the answer is "I don't know". */
  answers?: Record<string, Json>;
  /** The values of static variables at the start of its first row. */
  state?: Record<string, Json>;
  /** Rows that run before its own. `fired` and `printed` count them too. */
  earlier?: CaseRow[];
}

export interface TestFailure {
  /** The case's position, from 0. */
  row: number;
  name: string;
  /** For a class's facts, `first` words the first thing that differs. */
  differences: { name: string; expected: Json; actual: Json; first?: string }[];
  error?: Notice;
}

export interface Coverage {
  /** Shares between 0 and 1: of rules that fired, and of tests seen both true and false. */
  ruleShare: number;
  testShare: number;
  rules: (SourcePlace & { rule: string; fired: number })[];
  tests: (SourcePlace & { rule: string; text: string; true: boolean; false: boolean })[];
}

export interface TestReport {
  passed: number;
  failed: number;
  failures: TestFailure[];
  coverage: Coverage;
  notices: Notice[];
}
