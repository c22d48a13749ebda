// Series, tables and analytics as rules call them, against values worked by hand.
import { expect, test } from "vitest";
import { tableFromRows } from "../../../../core/data/rows";
import { run } from "../../../support/rules";

const stock = tableFromRows([
  { item: "nut", count: 4 },
  { item: "bolt", count: 9 },
]);

/** What `expression` prints after `actions`. */
function printedBy(expression: string, actions = "") {
  const source = `ruleset T {
    variables {
      Series s = new Series([2, 8, 8, 1]);
      Integer[] times = [0, 1, 2, 3];
      Integer[] found = [0, 1];
      Table t = new Table("stock");
    }
    void process() { : if (true) then { ${actions} println(${expression}); } }
  }`;
  return run(source, { tables: new Map([["stock", stock]]) }).printed[0];
}

test.each([
  ["s.sumOfSquares()", "133"],
  ["s.plus(1).minus(s).times(3)", "[3, 3, 3, 3]"],
  ["s.dividedBy(new Series([4, 0, 2, 1]))", "[0.5, null, 4, 1]"],
  ["s.delta().abs().square()", "[36, 0, 49]"],
  ["s.select([3, 0])", "[1, 2]"],
  ['t.select([1]).get(0, "item")', "bolt"],
  ['t.selectRange("count", 4, 8).column("item")', "[nut]"],
  ["valueTHoldWindowIndices(s, times, 1, 5, ARL.GT)", "[1, 2]"],
  ['meanTHoldWindowIndices(s, times, 1, 5, "LT")', "[2, 3]"],
  ['meanTHoldWindow(s, times, 1, 8, ">")', "false"],
  ["slopeTHoldWindowIndices(s, times, 1, 6.5, GT, true)", "[2, 3]"],
  ["valueMonotonicWindowIndices(s, times, 2, false, GE)", "[0, 1, 2]"],
  ["transitionTHoldWindowIndices(s, times, 1, 1.5)", "[2, 3]"],
  ["testTHold(2, 3, GT)", "true"],
  ["linearRegressionToList([0, 1, 2], [1, 3, 5])", "[2, 1]"],
  ["linearRegression(times, s, 0.5, 5, 0, 1)[SLOPE_INDEX]", "6"],
  ["linearRegression(times, s, 0.5, 5, 0, 1)[INTERCEPT_INDEX]", "2"],
  ['getComparisonByName("GE")', "3"],
  ["getNegativeComparator(GE)", "0"],
  ["getOppositeComparator(GE)", "1"],
  ["getArrayCount(times)", "4"],
  ["booleanAnd(true, false)", "false"],
  ["arrayContentsAsString(times, 3)", "0, 1, 2,\n3"],
  ['setValue(" 1.5", 7.0) + setValue("many", 7.0)', "8.5"],
  ['setValue("FALSE", true) or setValue("?", false)', "false"],
])("%s is %j", (expression, value) => {
  expect(printedBy(expression)).toBe(value);
});

test.each(["acos", "asin", "atan", "cos", "exp", "log", "log10", "sin", "sqrt", "tan"] as const)(
  "a series takes the %s of each value",
  (name) => expect(printedBy(`new Series([0.5]).${name}()`)).toBe(`[${Math[name](0.5)}]`),
);

test.each([
  ["s.setCapacity(5); s.lock(); s.addAll([3, 4]);", "s", "[8, 8, 1, 3, 4]"],
  ["s.lock(); s.unlock(); s.add(3); s.set(0, 7);", "s", "[7, 8, 8, 1, 3]"],
  ["s.clear();", "s.isEmpty()", "true"],
  ["Integer last = recordIndices(found, 1, 3, 1);", 'last + " " + found', "3 [0, 1, 2, 3]"],
  ['t.lock(); t.addRow(["pin", 1]);', 't.column("item")', "[bolt, pin]"],
  ['t.append(t); t.setRow(2, ["pin", 1]);', 't.column("count")', "[4, 9, 1, 9]"],
  ['t.setColumn("count", [1, 2]); t.fillColumn("count", 0, [1]);', 't.column("count")', "[1, 0]"],
  [
    't.duplicateColumn("item", "copy"); t.renameColumn("item", "name");',
    "t.columnNames()",
    "[name, count, copy]",
  ],
])("after %s, %s is %j", (actions, expression, value) => {
  expect(printedBy(expression, actions)).toBe(value);
});
