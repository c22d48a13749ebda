import { describe, expect, it } from "vitest";
import { evaluatorOf } from "../../../../../core/rules/analysis/flatten/evaluate";
import { flatten } from "../../../../../core/rules/analysis/flatten/flatten";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import { conditionsOf } from "../../../../../core/rules/language/walk";
import { manyRules } from "../../../../support/manyRules";
import { expectAgreement, flatOf, someRows } from "./support";

/** The blocks start on line 5. */
const ruleset = (blocks: string, variables = "") => `ruleset T {
  variables { Integer n; Double x; String word; Double out = 0; String[] notes = []; ${variables} }
  inputs { n, x, word };
  outputs { out, notes };
  ${blocks}
}`;
const acting = (actions: string, variables?: string) =>
  ruleset(`void process() {\n A: ${actions}\n }`, variables);

describe("what has no formula", () => {
  it.each([
    ["while (out < x) do { out++; }", "", "This is a loop."],
    ["for (int at = 0; at < n; at++) { out++; }", "", "This is a loop."],
    ['for (String each : word.split(",")) { out++; }', "", "This is a loop."],
    ['for (String each : ["a"]) { break; }', "", "This cuts a loop short."],
    ["out = random();", "", "This draws a random number."],
    ["out = now().year();", "", "This reads the clock."],
    ["process();", "", "process calls itself."],
    ["wm.clear();", "", "This works on facts."],
    ["out = [x, 1.0].median();", "", "median(…) has no formula."],
    ["seen++;", "static Integer seen = 0;", "one row can affect the next"],
    ["seen.add(n);", "static Integer[] seen = [];", "one row can affect the next"],
    ["disable(A);", "", "one row can affect the next"],
  ])("is named with its line: %s", (actions, variables, message) => {
    expect(flatten(loadRuleset(acting(actions, variables)))).toEqual({
      obstacles: [{ line: 6, message: expect.stringContaining(message) as string }],
    });
  });

  it("is no obstacle in a block that nothing calls, or in a variable that nobody wants", () => {
    const source = ruleset(
      `void unused() { A: out = random(); }
       void process() { B: shown = "" + notes; C: out = x; }`,
      "String shown;",
    );
    expect(Object.keys(flatOf(source).values)).toEqual(["n", "x", "word", "out"]);
    expect(flatten(loadRuleset(source), { outputs: ["shown"] })).toMatchObject({
      obstacles: [{ line: 6 }],
    });
  });

  it("includes a count of firings that a test, or the row before, may have left", () => {
    const counted = 'out = rulesFired("part");';
    const part = "Boolean part() { A: return x > 0; }";
    for (const rules of [`B: ${counted}`, `B: if (part()) then n = 1; C: { part(); ${counted} }`])
      expect(flatten(loadRuleset(ruleset(`${part} void process() { ${rules} }`)))).toHaveProperty(
        "obstacles",
      );
  });
});

describe("the flat form agrees with a run", () => {
  const FILL = 'if (n > 0) then notes.add(word); if (x > 0) then notes.add("b"); notes.add("a");';
  it.each([
    acting(
      `{ ${FILL} for (String each : notes) { if (each == "a") then return; notes.add(each); out++; } }`,
    ),
    acting(
      `{ ${FILL} for (int at = 0; at < notes.size(); at++) { out += length(notes[at]) / x; if (at == n) then return; } }`,
    ),
    acting(`{ ${FILL} notes = notes.distinct(); }`),
    // The constants once passed for conversions of the nodes with those numbers.
    acting(
      `{ sum = toDecimal(x) + toDecimal(n); ${Array.from({ length: 12 }, (_, at) => `sum += ${at};`).join(" ")} out = sum; }`,
      "Decimal sum;",
    ),
    ruleset(`void part() using Forward { A: if (x > 0) then n = 2; B [2]: if (n > 1) then out = 1; }
      void process() { C: part(); D: if (word == "a") then part(); E: out = 10 * rulesFired("part") + rulesFired("process"); }`),
  ])("%#", (source) => {
    expect(expectAgreement(source, someRows(loadRuleset(source), 300))).toBeLessThan(150);
  });
});

describe("ends", () => {
  it("are worked out after the cycle, and fail apart from it", () => {
    const checked = loadRuleset(
      ruleset("void process() { A: out = x - 1; } void goal() { B: if (6 / out > 2) then n = 0; }"),
    );
    const flat = flatOf(checked, { ends: conditionsOf(checked.rules[1].body) });
    const [{ value, fails }] = flat.ends;
    const found = [3, 5, null, 1].map((x) =>
      [value, fails, flat.fails].map(evaluatorOf(flat)({ x }).of),
    );
    expect(found).toEqual([
      [1, 0, 0],
      [0, 0, 0],
      [NaN, 0, 0],
      [NaN, 1, 0],
    ]);
  });
});

describe("the size", () => {
  const rules = (count: number, rule: (at: number) => string, engine: string) =>
    ruleset(
      `void process() using ${engine} { ${Array.from({ length: count }, (_, at) => `R${at}: ${rule(at)}`).join("\n")} }`,
      Array.from({ length: count + 1 }, (_, at) => `Double v${at};`).join(" "),
    );
  const table = (count: number, policy: string) =>
    ruleset(
      `table process ${policy} {\n| x | n | -> out |\n${Array.from({ length: count }, (_, at) => `| > ${at} | < ${at % 7} | ${at % 5} |`).join("\n")}\n}`,
    );
  const SHAPES: Record<string, (count: number) => string> = {
    "overlapping Forward rules": (count) => manyRules(count),
    "overlapping MutEx rules": (count) => manyRules(count, "MutEx"),
    "a scorecard": (count) =>
      rules(count, (at) => `if (x > ${at}) then { out += ${at}; notes.add("r${at}"); }`, "Forward"),
    "a running total that is tested": (count) =>
      rules(count, (at) => `if (out < x) then out += ${at};`, "Script"),
    "rules that wait for no decision": (count) =>
      rules(count, (at) => `if (v0 == null and x > ${at}) then v0 = ${at};`, "Forward"),
    "a unique table": (count) => table(count, "unique"),
    "an any table": (count) => table(count, "any"),
    "a sum table": (count) => table(count, "collect sum"),
  };

  it.each(Object.keys(SHAPES))("grows in step with the rules: %s", (shape) => {
    const [small, large] = [50, 200].map((count) => SHAPES[shape](count));
    const sizeOf = (source: string) => JSON.stringify(flatOf(source)).length;
    expect(sizeOf(large) / sizeOf(small)).toBeLessThan(4.6);
    expectAgreement(large, someRows(loadRuleset(large), 20, true));
  });

  it("allows for a long chain of Forward rules that is written backwards", () => {
    const count = 100;
    const source = rules(
      count,
      (at) =>
        at === count - 1
          ? `if (x > 0) then v${at} = x;`
          : `if (v${at + 1} > 0) then { v${at} = v${at + 1} - 1; out++; }`,
      "Forward",
    );
    expectAgreement(source, someRows(loadRuleset(source), 30, true));
  });

  it("is refused where Forward rules can set one another off in any order", () => {
    const tangled = (count: number) =>
      rules(count, (at) => `if (out > x + ${at % 3}) then out += n;`, "Forward");
    expectAgreement(tangled(25), someRows(loadRuleset(tangled(25)), 50));
    expect(flatten(loadRuleset(tangled(150)))).toEqual({
      obstacles: [{ line: 5, message: "The rules of process can fire in too many orders." }],
    });
  });

  it("is refused past its limit of operations", () => {
    const sums = Array.from({ length: 200 }, (_, at) => `x * ${at + 2}`).join(" + ");
    const step = `void step() using Script { : x = ${sums}; : out = x; }`;
    const source = ruleset(`${step} void process() using Script { ${": step();".repeat(4000)} }`);
    expect(flatten(loadRuleset(source))).toEqual({
      obstacles: [{ line: 5, message: "From here on, the formulas would be too large." }],
    });
  });
});
