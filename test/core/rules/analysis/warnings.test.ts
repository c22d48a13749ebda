import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadRuleset } from "../../../../core/rules/formats/read";
import { findWarnings } from "../../../../core/rules/analysis/review";
import { lacks, shared } from "../../../support/peers";
import { run } from "../../../support/rules";

const warningsOf = (source: string) => findWarnings(loadRuleset(source));
const codesOf = (source: string) => warningsOf(source).map(({ code }) => code);

const block = (engine: string, rules: string) => `ruleset T {
  class Item { Integer n; Double price; Boolean done; }
  variables {
    Integer n; Integer m; Double x; String s; Boolean b; Double y; Double z; Boolean hot; Boolean cold;
    Categorical size = new Categorical(["S", "L"]);
  }
  inputs { n, m, x, s, b, size }; outputs { y };
  void process() using ${engine} { ${rules} }
}`;

/** By code: the engine, rules that earn the warning, and rules much like them that do not. */
const CASES: [code: string, engine: string, bad: string, good: string][] = [
  [
    "conflict",
    "MutEx",
    "A: if (b) { if (x > 1) y = 1; } B: if (x > 5) y = 2; C [0]: if (true) y = 0;",
    "A: if (b) { if (x < 1) y = 1; } B: if (x > 5) y = 2; C [0]: if (true) y = 0;",
  ],
  [
    "overwritten",
    "Forward",
    "A [2]: if (x > 5) y = 1; B: if (b) { if (x < 1) z = 1; else y = 2; }",
    "A [2]: if (x > 5) y = 1; B: if (b) { if (x > 1) z = 1; else y = 2; }",
  ],
  [
    "overwritten",
    "Forward",
    "A [2]: if (x > 5) y = 1; B: if (b) { if (n > 0) y = 2; }",
    "A [2]: if (x > 5) y = 1; B: if (b) { if (y == null) y = 2; }",
  ],
  [
    "overwritten",
    "Forward",
    "A [2]: if (x > 5) y = 1; B: if (b) { if (x > 1) y = 2; }",
    "A [2]: if (x > 5) y = 1; B: if (b) { if (x > 1) return; y = 2; }",
  ],
  ["never-true", "Script", ": if (x > 5 and x < 3) y = 1;", ": if (x > 5 or x < 3) y = 1;"],
  ["never-true", "Script", ": if (n > 3 and n < 4) y = 1;", ": if (x > 3 and x < 4) y = 1;"],
  [
    "never-true",
    "Script",
    ': if (s == "a" and s == "A") y = 1;',
    ': if (s == "a" and s != "A") y = 1;',
  ],
  ["never-true", "Script", ": if (x == null and x > 1) y = 1;", ": if (x == null or x > 1) y = 1;"],
  ["never-true", "Script", ": if (n < m and m < n) y = 1;", ": if (n <= m and m <= n) y = 1;"],
  [
    "never-true",
    "Script",
    ": if (b and not b) y = 1;",
    ": if (random() < 0.5 and random() > 0.5) y = 1;",
  ],
  [
    "never-true",
    "PatternMatch",
    ": when (Item i (i.n > 2) & Item j (i.n < 1)) do { y = 1; }",
    ": when (Item i (i.n > 2) & Item j (j.n < 1)) do { y = 1; }",
  ],
  [
    "shadowed",
    "MutEx",
    "A: if (x > 1) y = 1; B: if (x > 5) y = 2;",
    "B: if (x > 5) y = 2; A: if (x > 1) y = 1;",
  ],
  [
    "shadowed",
    "MutEx",
    "A: if (x > 1) y = 1; B: if (x <= 1) y = 2; C: if (x != 7) y = 3;",
    "A: if (x > 1) y = 1; B: if (x <= 1) y = 2; C [0]: if (true) y = 3;",
  ],
  [
    "shadowed",
    "MutEx",
    "A [2]: if (x > 1) y = 1; B: if (x > 5 and b) y = 2;",
    "disabled A [2]: if (x > 1) y = 1; B: if (x > 5 and b) y = 2;",
  ],
  [
    "conflict",
    "Forward",
    "A: if (x > 1) y = 1; B: if (n < 5) y = 2;",
    "A: if (x > 1) y = 1; B: if (n < 5) y = 1;",
  ],
  [
    "conflict",
    "MutEx",
    "A: if (x >= 1) y = 1; B: if (x <= 1) y = 2;",
    "A: if (x > 1) y = 1; B: if (x <= 1) y = 2;",
  ],
  [
    "conflict",
    "Forward",
    ": if (x > 9) hot = true; : if (n < 0) cold = true; A: if (hot) y = 1; B: if (cold) y = 2;",
    ": if (x > 9) hot = true; : if (x < 0) cold = true; A: if (hot) y = 1; B: if (cold) y = 2;",
  ],
  [
    "overwritten",
    "Forward",
    "A [5]: if (b) y = 1; B: if (x > 1) y = 2;",
    "A [5]: if (b) y = 1; B: if (x > 1 and y == null) y = 2;",
  ],
  [
    "overwritten",
    "Forward",
    "A [5]: if (b) y = 1; B: if (x > 1) y = 2;",
    "A [5]: if (b) { y = 1; halt(); } B: if (x > 1) y = 2;",
  ],
  [
    "shadowed",
    "Policy",
    "A [5]: preconditions (x > 0) decisions { y = 1; } B: preconditions (x > 1) decisions { y = 2; }",
    "A [5]: preconditions (x > 2) decisions { y = 1; } B: preconditions (x > 1) decisions { y = 2; }",
  ],
  [
    "overwritten",
    "Policy(ARL.ControlStrategy = ARL.FIRE_ALL)",
    "A [5]: preconditions (b) decisions { y = 1; } B: preconditions (x > 1) decisions { y = 2; }",
    "A [5]: preconditions (b) decisions { y = 1; } B: preconditions (x > 1) decisions { y = y + 2; }",
  ],
  [
    "reordered",
    "MutEx",
    "A: if (b) y = 1; B: if (x > 1 and n > 1) y = 2;",
    "B: if (x > 1 and n > 1) y = 2; A: if (b) y = 1;",
  ],
  ["read-before-set", "Script", ": y = z + 1; : z = x;", ": z = x; : y = z + 1;"],
  [
    "read-before-set",
    "Forward",
    ": if (b) z = x; : y = z + 1;",
    ": if (b) z = x; : if (z != null) y = z + 1;",
  ],
  [
    "read-before-set",
    "Script",
    ': y = new Model("m").predict(this); : z = x;',
    ': y = new Model("m").predict(this); : z = y * 2;',
  ],
  [
    "gap",
    "MutEx",
    ": if (x < 3) y = 1; : if (x > 3) y = 2;",
    ": if (x < 3) y = 1; : if (x >= 3) y = 2;",
  ],
  [
    "gap",
    "MutEx",
    ': if (s == "S") y = 1; : if (s == "L") y = 2;',
    ': if (size == "S") y = 1; : if (size == "L") y = 2;',
  ],
  [
    "gap",
    "MutEx",
    ": if (n < m) y = 1; : if (n > m) y = 2;",
    ": if (n % 2 == 0) y = 1; : if (n % 2 == 1 or n % 2 == -1) y = 2;",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.n > 0)) do { i.n = i.n + 1; }",
    ": when (Item i (i.n < 5)) do { i.n = i.n + 1; }",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.price > 9)) do { i.price = i.price * 0.9; }",
    ": when (Item i (i.price > 9 and not i.done)) do { i.price = i.price * 0.9; i.done = true; }",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i ()) do { wm.assert(new Item(1)); }",
    ": when (Item i (i.n > 1)) do { wm.assert(new Item(1)); }",
  ],
  [
    "left-recursion",
    "Predicate(ARL.Goal = p(a, X))",
    ": e(a, b). : p(X, Z) :- p(X, Y), e(Y, Z).",
    ": e(a, b). : p(X, Z) :- e(X, Y), p(Y, Z).",
  ],
  [
    "left-recursion",
    "Predicate(ARL.Goal = p([], X))",
    ": p(L, N) :- q(L, N). : q(L, N) :- p(L, N).",
    ": p([], 0). : p([_|T], N) :- p(T, M), N is M + 1.",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.n > m)) do { i.n += 1; }",
    ": when (Item i (m > i.n)) do { i.n += 1; }",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.price > 0)) do { i.price += x; }",
    ": when (Item i (i.price > 0)) do { i.price -= x; }",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.n > 0)) do { wm.assert(new Item(i.n + 1)); }",
    ": when (Item i (i.n > 0)) do { wm.assert(new Item(i.n - 1)); }",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.n > 0)) do { wm.assert(new Item(5)); }",
    ": when (Item i (i.n > 0 and not i.done)) do { wm.assert(new Item(5, 1, true)); }",
  ],
  [
    "conflict",
    "PatternMatch",
    "A: when (Item i (i.n > 5)) do { i.price = 1; } B: when (Item j ()) do { j.price = 2; }",
    "A: when (Item i (i.n > 5)) do { i.price = 1; } B: when (Item j ()) do { j.price += 2; }",
  ],
  [
    "conflict",
    "Forward",
    "A: if (b) y = 1; B: if (true) y = 2;",
    ": setControlParameter(ARL.ControlStrategy, ARL.FIRE_ONE); A: if (b) y = 1; B: if (true) y = 2;",
  ],
  [
    "overwritten",
    "Forward",
    "A [5]: if (b) y = 1; B: if (x > 1) y = 2;",
    ": setControlParameter(ARL.ControlStrategy, ARL.FIRE_ONE); A [5]: if (b) y = 1; B: if (x > 1) y = 2;",
  ],
  [
    "reordered",
    "Forward",
    "A: if (b) y = 1; B: if (x > 1 and n > 1) y = y + 2;",
    "A: if (b) y = y + 1; B: if (x > 1 and n > 1) y = y + 2;",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.n > m) & Item j ! (j.done)) do { i.n += 1; }",
    ": when (Item i () & Item j ! (i.n > j.price)) do { i.n += 1; }",
  ],
  ["never-true", "Script", ": if (1 > 2) y = 1;", ": if (2 > 1) y = 1;"],
  ["never-true", "Script", ': if (b and "a" == "A") y = 1;', ': if (b or "a" == "A") y = 1;'],
  ["never-true", "Script", ": if (not (-1 <= 0.5)) y = 1;", ": if (not (1 <= 0.5)) y = 1;"],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.done != null)) do { i.done = not i.done; }",
    ": when (Item i (i.done)) do { i.done = not i.done; }",
  ],
  [
    "self-loop",
    "PatternMatch",
    ": when (Item i (i.n > 0 or i.done)) do { i.done = i.done == false; }",
    ": when (Item i (i.n > 0 and not i.done)) do { i.done = i.done == false; }",
  ],
  ["never-assigned", "Script", ": y = z;", ": z = 1; : y = z;"],
];

describe("static checks", () => {
  it.each(CASES)("%s in %s: %s", (code, engine, bad, good) => {
    expect(codesOf(block(engine, bad))).toContain(code);
    expect(codesOf(block(engine, good))).not.toContain(code);
  });

  it.each(["i.done != null", "i.done or not i.done", "not i.done", "i.n > 0"])(
    "warns of a toggle under %s just if it never stops",
    (test) => {
      const source = block(
        "PatternMatch",
        `: when (Item i (${test})) do { i.done = not i.done; }`,
      ).replace("void process", "void init() { : wm.assert(new Item(1, 1, false)); } void process");
      const attempt = expect(() => run(source, { maxSteps: 100 }));
      if (codesOf(source).includes("self-loop")) attempt.toThrow(/100/);
      else attempt.not.toThrow();
    },
  );

  it("finds what is unused, and what init assigns in vain", () => {
    const source = (
      modifier: string,
      spare: string,
    ) => `ruleset T { variables { ${modifier} Integer n; ${spare} }
      void init() { : n = 1; } void process() { : println(n); } }`;
    expect(codesOf(source("", "String spare;"))).toEqual(["unused", "reset-each-cycle"]);
    expect(codesOf(source("static", ""))).toEqual([]);
  });

  it("knows that nothing is overwritten where one rule fires", () => {
    const codesFor = (count: number) =>
      codesOf(
        block(
          `Forward(ARL.ControlStrategy = ARL.FIRE_N, ARL.FireN = ${count})`,
          "A [5]: if (b) y = 1; B: if (x > 1) y = 2;",
        ),
      );
    expect(codesFor(2)).toContain("overwritten");
    expect(codesFor(1)).not.toContain("overwritten");
  });

  it("gives an example of a gap", () => {
    const warnings = warningsOf(block("MutEx", ": if (x <= 17) y = 1; : if (x >= 18) y = 2;"));
    expect(warnings.find(({ code }) => code === "gap")?.message).toBe(
      "No rule of process fires when x is 17.1.",
    );
  });

  it("agrees with running a MutEx block on every case", () => {
    const test = fc.tuple(
      fc.constantFrom("n", "m"),
      fc.constantFrom("<", "<=", "==", "!=", ">"),
      fc.integer({ min: 1, max: 3 }),
    );
    const condition = fc
      .tuple(fc.array(test, { minLength: 1, maxLength: 3 }), fc.constantFrom(" and ", " or "))
      .map(([tests, joint]) => tests.map((each) => each.join(" ")).join(joint));
    const values = [null, 0, 1, 2, 3, 4];
    const rows = values.flatMap((n) => values.map((m) => ({ n, m })));
    const check = (conditions: string[]) => {
      const source = `ruleset T { variables { Integer n; Integer m; Integer y; } inputs { n, m }; outputs { y }; void process() using MutEx {
        ${conditions.map((each, at) => `R${at}: if (${each}) then y = ${at};`).join("\n")} } }`;
      const [result, codes] = [run(source, { rows }), codesOf(source)];
      const idle = Object.values(result.fired).filter((count) => count === 0);
      expect(codes.filter((code) => code === "shadowed" || code === "never-true")).toHaveLength(
        idle.length,
      );
      const hasGap = result.rows!.some(
        ({ y }, row) => y === null && rows[row].n !== null && rows[row].m !== null,
      );
      if (idle.length < conditions.length) expect(codes.includes("gap")).toBe(hasGap);
    };
    fc.assert(fc.property(fc.array(condition, { minLength: 1, maxLength: 16 }), check), {
      seed: 3,
      numRuns: 200,
    });
  });

  it.skipIf(lacks("shared"))("has nothing to say of sound rulesets", () => {
    const files = readdirSync(shared("rulesets")).filter((name) => name.endsWith(".arl"));
    expect(files.length).toBeGreaterThan(0);
    for (const name of files)
      expect(warningsOf(readFileSync(shared(`rulesets/${name}`), "utf8"))).toEqual([]);
  });
});
