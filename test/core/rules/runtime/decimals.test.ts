import { describe, expect, it } from "vitest";
import { minus, over, plus, times } from "../../../../core/base/decimals";
import { exactJson, parseExactJson } from "../../../../core/base/longDecimal";
import { run } from "../../../support/rules";

const THIRD = `0.${"3".repeat(34)}`;

function printed(actions: string, variables = "") {
  const source = `ruleset Sums { variables { ${variables} } void process() { : { ${actions} } } }`;
  return run(source).printed;
}

describe("Decimal", () => {
  it("adds, subtracts, multiplies and divides cents as whole numbers do", () => {
    for (let cents = 1; cents < 3000; cents += 7) {
      const other = (cents * 7919) % 100_000;
      const [a, b] = [cents / 100, other / 100];
      expect([plus(a, b), minus(a, b), times(a, b), over(times(a, b), a)]).toEqual([
        (cents + other) / 100,
        (cents - other) / 100,
        (cents * other) / 10_000,
        b,
      ]);
    }
  });

  it.each([
    ["net + 2.2 == 3.3", "true"],
    ["net * (1 + 0.1 + 0.2)", "1.43"],
    ["net * (1 + rate)", "1.177"],
    ["net / 3.3", THIRD],
    ["-(net / 3.3)", `-${THIRD}`],
    [`net / 3.3 == ${THIRD}`, "true"],
    ["net / 3.3 > 0.3333333333333333", "true"],
    ["net + 12345678901234567890", "12345678901234567891.1"],
    ["round(net * 0.95, 2) + ' ' + roundEven(net * 0.95, 2)", "1.05 1.04"],
    ["Math.round(-net * 5) + ' ' + roundEven(2.5)", "-6 2"],
    ["toInteger(net / 3.3 * 3)", "0"],
    ["floor(net / 3.3 * 3) + ' ' + ceil(net)", "0 2"],
    ["max(net, 0.1 + 0.2, 1) + ' ' + min(net, 0.1 + 0.2)", "1.1 0.3"],
    ["pow(net, 2)", "1.21"],
    ["sqrt(net * net / 4.84)", "0.5"],
    ["format(net * 3, 2)", "3.30"],
    ["[net, 2.2, null].sum() + ' ' + mean([net, 2.2])", "3.3 1.65"],
    ["[net / 3.3, net / 3.3].distinct()", `[${THIRD}]`],
    ["(net > 1 ? 0.1 + 0.2 : net)", "0.3"],
    ["toDecimal('$1,000.10') + new Decimal(0.2)", "1000.3"],
    ["toDouble(net / 3.3)", "0.3333333333333333"],
  ])("%s is %s", (expression, wanted) => {
    expect(printed(`println(${expression});`, "Decimal net = 1.1; Double rate = 0.07;")).toEqual([
      wanted,
    ]);
  });

  it("is exact where it is stored, and a Double takes the nearest value", () => {
    const actions =
      "Decimal a = 0.1 + 0.2; a += 0.6; a++; Double b = a / 5.7; println([a, b + 0]);";
    expect(printed(actions)).toEqual(["[1.9, 0.3333333333333333]"]);
  });

  it("refuses what it cannot hold, with the line", () => {
    const grow = "Decimal x = 1.01; while (true) do { x = x * x / 1.01 * 1.01 * x; }";
    expect(() => printed(grow)).toThrow(/line 1.*too large for a Decimal/is);
    expect(() => printed("Decimal x = 1.5; Integer n = x;")).toThrow(/needs an Integer/);
  });

  it.each(["PatternMatchRete", "PatternMatchLite"])("joins and adds up facts in %s", (engine) => {
    const source = `ruleset Ledger {
      class Line { Decimal amount; }
      class Payment { Decimal amount; }
      void process() using ${engine} {
        Paid: when (Line l, Payment p (p.amount == l.amount / 3)) do { println("paid " + l.amount); }
        Sum [0]: when (Decimal all = sum(Line l, l.amount), Decimal most = max(Payment p, p.amount))
          do { println(all + " " + most); }
      }
    }`;
    const amounts = (...all: unknown[]) => all.map((amount) => ({ amount }));
    const facts = [
      ["Line", amounts(0.1, 0.2, 1, "0.00000000000000000001")],
      ["Payment", amounts(0.3333333333333333, THIRD)],
    ] as const;
    expect(run(source, { facts }).printed).toEqual(["paid 1", `1.30000000000000000001 ${THIRD}`]);
  });

  it("keeps its digits in JSON, and leaves text alone", () => {
    const text = `{"a":${THIRD},"b":"${THIRD}","c":"{\\"$decimal\\":\\"1\\"}","d":0.30000000000000004}`;
    expect(exactJson(parseExactJson(text))).toBe(text);
    expect(exactJson({ third: over(1, 3) })).toBe(`{"third":${THIRD}}`);
  });
});
