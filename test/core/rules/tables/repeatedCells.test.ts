import { expect, it } from "vitest";
import { reviewRuleset } from "../../../../core/rules/analysis/review";
import { conditionsOf, testsOf } from "../../../../core/rules/language/walk";

const tableOf = (cells: string[]) => `ruleset R {
  variables { Integer n; Integer a; }
  inputs { n };
  outputs { a };
  table process collect count {
    | n | -> a |
    ${cells.map((cell, at) => `|${" ".repeat(at)}${cell} | 1 |`).join("\n")}
  }
}`;

it("gives each of some equal cells its own places in the text", () => {
  const source = tableOf(Array(3).fill("[1..25), > 70"));
  const { rules } = reviewRuleset(source).ruleset;
  const places = rules.flatMap(({ body }) =>
    conditionsOf(body)
      .flatMap(testsOf)
      .flatMap((test) => (test.kind === "compare" ? [[test.right.from, test.right.to]] : [])),
  );
  const numbers = [...source.matchAll(/(?<=\[|\.\.|> )\d+/g)];
  expect(numbers).toHaveLength(9);
  expect(places).toEqual(numbers.map(({ 0: text, index }) => [index, index + text.length]));
});

it("reports a faulty cell wherever it is repeated", () => {
  const source = tableOf(["1,000", "5", "1,000"]);
  expect(reviewRuleset(source).problems.map(({ code, from }) => [code, from])).toEqual([
    ["bad-cell", source.indexOf("1,000")],
    ["bad-cell", source.lastIndexOf("1,000")],
  ]);
});
