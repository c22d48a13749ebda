import { expect } from "vitest";
import type { CheckedRow, Decision } from "../../../../core/export/decision";
import { pythonCheck, toPython } from "../../../../core/export/python/python";
import { runPython } from "../../../support/python";
import type { scratchFolder } from "../../../support/scratch";

type Scratch = ReturnType<typeof scratchFolder>;

/** Exports each decision with its check, and runs them all in one Python. */
export function expectChecksPass(scratch: Scratch, cases: [Decision, CheckedRow[]][]): void {
  cases.forEach(([decision, rows], at) => {
    scratch.write(`m${at}.py`, toPython(decision));
    scratch.write(`check${at}.py`, pythonCheck(decision, `m${at}`, rows));
  });
  const code = `for at in range(${cases.length}): assert __import__(f"check{at}").main() == 0, at`;
  const { stdout, stderr } = runPython(scratch.folder, ["-c", code]);
  expect(stderr && stderr + stdout.replace(/^(\d+) of \1 .*\n/gm, "").slice(0, 2000)).toBe("");
  expect(stdout.match(/^\d+(?= of)/gm)?.map(Number)).toEqual(cases.map(([, rows]) => rows.length));
}
