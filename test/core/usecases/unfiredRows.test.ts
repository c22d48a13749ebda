import { expect, test, vi } from "vitest";
import { RuleRun } from "../../../core/rules/run/ruleRun";
import { readRules, type RunRequest } from "../../../core/usecases/runRules";
import { unfiredRows } from "../../../core/usecases/unfiredRows";

const source = `ruleset Tally {
  variables { Double x; Double y; static Integer seen = 0; }
  inputs { x };
  void process() {
    Count: seen++;
    Large: if (x > 2) then y = 1;
    Later: if (seen > 2) then y = 2;
    Divide: y = 1 / (x - 9);
  }
}`;

function unfired(label: string, xs: (number | null)[], options: Partial<RunRequest> = {}) {
  const request = { source, rows: xs.map((x) => ({ x })), ...options };
  const ruleset = readRules(request);
  const rule = ruleset.rules.findIndex((each) => each.label === label);
  return [...unfiredRows(request, ruleset, rule)];
}

test.each([false, true])("lists the rows whose test is false or unknown (fresh: %s)", (fresh) => {
  expect(unfired("Large", [3, 4, 1, null, 5, 2], { fresh })).toEqual([2, 3, 5]);
  expect(unfired("Count", [3, 4, 1], { fresh })).toEqual([]);
});

test("follows what the rules remember from row to row", () => {
  expect(unfired("Later", [1, 1, 1, 1])).toEqual([0, 1]);
  expect(unfired("Later", [1, 1, 1, 1], { fresh: true })).toEqual([0, 1, 2, 3]);
});

test("does not gather the counts of all the rules for each row", () => {
  const gather = vi.spyOn(RuleRun.prototype, "firedCounts");
  expect(unfired("Large", [3, 1, 3, 1])).toEqual([1, 3]);
  expect(gather.mock.calls.length).toBeLessThan(2);
  gather.mockRestore();
});

test("ends at the row where the run fails", () => {
  expect(unfired("Large", [1, 3, 9, 1])).toEqual([0]);
  expect(unfired("Later", [1, 9, 1])).toEqual([0, 1]);
});
