import * as z from "zod";
import type {
  Agenda,
  Breakpoint,
  Difference,
  FactView,
  Frame,
  Page,
  Picture,
  Position,
  RunOverview,
  SourceMarks,
  StepView,
  TestCase,
  TestFailure,
  TestReport,
  TimelineBucket,
  VariableView,
  Watch,
  Why,
  WhyNot,
} from "../../../core/rules";
import type { Extracted } from "../../../core/usecases";
import {
  breakpointSchema,
  caseSchema,
  casesSchema,
  changeSchema,
  exampleSchema,
  expressionSchema,
  topicSchema,
  travelSchema,
} from "../debugSchema";
import type { Source } from "../../store/types";
import { call, id, itemName } from "../define";
import { readablePath } from "../grants";
import { runInput, type RunReport } from "./runs";

/** A run that has been recorded. */
export interface Recorded {
  overview: RunOverview;
  timeline: TimelineBucket[];
}

export interface Started extends Recorded {
  sources: Source[];
  /** If it is of a test case, and that fails. */
  failure?: TestFailure;
}

/** A run cannot be recorded until this is answered. */
export interface Asking {
  question: NonNullable<RunReport["question"]>;
}

/** What is always on show of the step at the cursor. */
export interface Moment {
  position: Position;
  /** No later step belongs to this row, or to the run. */
  isRowOver: boolean;
  marks: SourceMarks;
  stack: Frame[];
  factCounts: { class: string; count: number }[];
  printedCount: number;
}

interface Counting {
  done: number;
  total: number;
}

const whole = z.int().min(0);
const page = { offset: whole, limit: whole };
const breakpoints = z.array(breakpointSchema).max(10_000);

/** What Run would run; or, with `cases`, the case in `row`. An `example` takes the inputs' place. */
export const subjectInput = {
  ...runInput,
  row: whole.optional(),
  cases: z.optional(casesSchema),
  example: z.optional(exampleSchema),
};

/** These answer for the recording that the session's process holds, whichever call made it. */
const cursorCalls = {
  /** Going to a row may record another part of the table. */
  "debug.go": call({ travel: travelSchema }).returns<Moment & { recorded?: Recorded }>(),
  /** `text` is the version of the rules that they were set in. Gives what is wrong with each. */
  "debug.setBreakpoints": call({ breakpoints, text: z.string() }).returns<(string | null)[]>(),
  "debug.variables": call(page).returns<Page<VariableView>>(),
  "debug.watch": call({ expressions: z.array(expressionSchema) }).returns<Watch[]>(),
  "debug.facts": call({ ...page, class: z.string().optional(), where: expressionSchema }).returns<
    Page<FactView>
  >(),
  "debug.printed": call(page).returns<Page<{ step: number; line: string }>>(),
  "debug.agenda": call(page).returns<Agenda>(),
  "debug.steps": call({ before: whole, after: whole }).returns<StepView[]>(),
  "debug.picture": call({ block: z.string().optional() }).returns<Picture | null>(),
  "debug.explain": call({ topic: topicSchema }).returns<Why | WhyNot>(),
  "debug.page": call({ topic: topicSchema }).returns<string>(),
  "debug.replay": call({ changes: z.array(changeSchema), source: z.string() }).returns<
    Recorded & { difference: Difference }
  >(),
  "debug.asCase": call({ name: itemName }).returns<TestCase>(),
};

export const debugCalls = {
  ...cursorCalls,
  /** The models in `outOfFold` answer as they do in a backtest. */
  "debug.start": call({ ...subjectInput, outOfFold: z.array(z.string()).optional() }).returns<
    Started | Asking
  >(),
  "debug.follow": call({ breakpoints, before: z.string(), after: z.string() }).returns<
    Breakpoint[]
  >(),
  "debug.test": call({ ...runInput, cases: casesSchema }).returns<
    TestReport & { sources: Source[] },
    Counting
  >(),
  "debug.checkCase": call({ ...runInput, draft: caseSchema }).returns<TestCase>(),
  "debug.readCases": call({ path: readablePath }).returns<TestCase[]>(),
  /** `model` and `table` are versions. */
  "debug.extract": call({ model: id, table: id, mostRules: z.int().min(2).max(200) }).returns<
    Extracted,
    number
  >(),
};
