import { checkRow, selectRows } from "../../../../core/data";
import type { Example } from "../../../../core/rules";
import { runOfCase, type TestRequest } from "../../../../core/usecases";
import type { debugCalls } from "../../../ipc/calls/debug";
import type { CheckedInputOf } from "../../../ipc/define";
import type { StoreClient } from "../../../store/protocol";
import type { Source } from "../../../store/types";
import { type LoadedRequest, loadRequest } from "../runs/loadRequest";
import { loadTests } from "./cases";

/** One run, or one row of a run. */
interface Subject {
  request: LoadedRequest["request"];
  /** Among the request's rows. */
  row?: number;
  sources: Source[];
  /** What its consultation was told, by variable. */
  answers: Example;
  /** If it is a test case. */
  tests?: TestRequest;
}

/** What the debugger records, and what a question starts from. */
export async function loadSubject(
  store: StoreClient,
  {
    cases,
    row,
    example,
    ...input
  }: Omit<CheckedInputOf<(typeof debugCalls)["debug.start"]>, "outOfFold">,
): Promise<Subject> {
  if (cases) {
    const { sources, ...tests } = await loadTests(store, input, cases);
    const request = { ...runOfCase(tests, row ?? 0), rows: undefined };
    if (example) return { request: withExample(request, example), sources, answers: {} };
    const answers = (Array.isArray(cases) && cases[row ?? 0].answers) || {};
    return { request, sources, answers, tests };
  }
  const setup =
    example && row === undefined
      ? { ...input.setup, mode: "once" as const, inputs: [] }
      : input.setup;
  const { request, sources } = await loadRequest(store, { ...input, setup });
  if (example) return { request: withExample(request, example, row), sources, answers: {} };
  return { request, row, sources, answers: request.rows ? {} : Object.fromEntries(setup.answers) };
}

/** The row stays beneath the example, since the clock may follow one of its columns. */
function withExample(request: Subject["request"], set: Example, row = 0): Subject["request"] {
  const { rows } = request;
  if (rows) checkRow(row, rows.rowCount);
  return {
    ...request,
    set,
    ask: undefined,
    cycles: undefined,
    rows: rows && selectRows(rows, [row]),
  };
}
