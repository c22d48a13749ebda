import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { realigned } from "../../../../renderer/features/rules/history/realigned";
import { isMostlyTables } from "../../../../renderer/features/rules/view/isMostlyTables";

it("shows only the rows that changed, when a longer cell has moved the bars", () => {
  const before = ["  | a | -> b |", "  | 1 | 2    |", '  | 3 | "x | y" |'];
  const after = ["  | a     | -> b |", "  | 1     | 2    |", '  | 3     | "x|y" |'];
  expect(realigned(before.join("\n"), after.join("\n")).split("\n")).toEqual([
    after[0],
    after[1],
    before[2],
  ]);
});

it("opens as a grid what is mostly tables", () => {
  const example = (name: string) => readFileSync(`resources/example/${name}.arl`, "utf8");
  expect(isMostlyTables(example("credit"))).toBe(true);
  expect(isMostlyTables(example("garden"))).toBe(false);
  expect(isMostlyTables("table t {\n| -> y |\n| 1 |\n}\n: if (a) b();\n: if (c) d();")).toBe(false);
});
