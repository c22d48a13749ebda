import { expect, test } from "vitest";
import { tableFromRows } from "../../../../core/data/rows";
import { run } from "../../../support/rules";

const printedBy = (body: string, options = {}) => run(`ruleset T { ${body} }`, options).printed;

test("loops of every form, with break and continue", () => {
  expect(
    printedBy(`variables { Integer n = 0; String s = ""; Boolean unknown; }
      void process() {
        : for (Integer i = 0; i < 9; i++) { if (i == 1) continue; if (i == 4) break; s += i; }
        : while (n < 2) do { n++; s += "w"; }
        : do { s += "d"; } while (false);
        : do { n++; s += "u"; } until (n == 4);
        : do { s += "?"; } until (unknown);
        : for (String part : ["x", "y"]) { s += part; }
        : println(s);
      }`),
  ).toEqual(["023wwduu?xy"]);
});

test("blocks recurse, and keep their own parameters and locals", () => {
  expect(
    printedBy(`Integer fib(Integer n) {
        : if (n < 2) then return n;
        : Integer first = fib(n - 1);
        : return fib(n - 2) + first;
      }
      void process() { : println(fib(15)); : String name = "fib"; : println(invokeRuleBlock(name, 6)); }`),
  ).toEqual(["610", "8"]);
});

test("endless recursion is an error with a line", () => {
  const source =
    "ruleset T {\nInteger f(Integer n) {\n: return f(n + 1); }\nvoid process() { : f(0); } }";
  expect(() => run(source)).toThrow(/^line 3: Calls of blocks are nested more than/);
  expect(() =>
    run("ruleset T { class A { A next = new A(); } void process() { R: wm.assert(new A()); } }"),
  ).toThrow(/^line 1: In rule R: .*nested too deeply/);
});

test("the blocks of a run go in order, and only static variables last", () => {
  const printed = printedBy(
    `variables { Integer x; Integer plain = 0; static Integer kept = 0; } inputs { x };
    void quitAll() { : println("quit"); }
    void postProcess() { : println(x + " " + plain + " " + kept); }
    void process() { : plain += x; }
    void preProcess() { : kept += x; }
    void init() { : println("init"); }`,
    { rows: [{ x: 1 }, { x: 2 }] },
  );
  expect(printed).toEqual(["init", "1 1 1", "2 2 3", "quit"]);
});

test("halt ends the engine that is running, after the action", () => {
  expect(
    printedBy(`void stop() { : halt(); : println("not in stop"); }
      void search() using Forward {
        A [2]: if (true) then { stop(); println("rest of A"); }
        B: if (true) then println("not B");
      }
      void process() { : search(); : println("after"); : halt(); : println("not in process"); }
      void postProcess() { : println("post"); }`),
  ).toEqual(["rest of A", "after", "post"]);
});

test("catch handles an error, with a warning, but not a limit", () => {
  const source = (
    action: string,
  ) => `ruleset T { variables { Integer x; String out; } inputs { x }; outputs { out };
    void process() { Risky: ${action} }
    void catch() { : out = errorMessage(); } }`;
  const result = run(source('out = "" + 6 / x;'), { rows: [{ x: 0 }, { x: 2 }] });
  expect(result.rows).toEqual([{ out: "In rule Risky: Division by zero." }, { out: "3" }]);
  expect(result.warnings).toEqual([expect.stringMatching(/^Row 0: The catch block .* line 2/)]);
  expect(() => run(source("while (true) do { }"), { maxSteps: 50 })).toThrow("limit of 50 steps");
});

test("the step limit is for each cycle, and names the rules that fired most", () => {
  const source = `ruleset T { variables { Integer n; } inputs { n };
    void work() { Busy: n--; }
    void process() { Loop: while (n > 0) do { work(); } } }`;
  expect(run(source, { maxSteps: 21, rows: [{ n: 10 }, { n: 10 }] }).fired.Busy).toBe(20);
  expect(() => run(source, { maxSteps: 21, file: "t.arl", rows: [{ n: 1 }, { n: 11 }] })).toThrow(
    /^t.arl, line 3, row 1: .*in rule Loop. Fired most: rule Busy \(10 times\)/,
  );
});

test("an error in a pattern rule names its facts", () => {
  const source = `ruleset T { class A { Integer n; }
    void process() using PatternMatch { R: when (A a ()) do { println(1 / a.n); } } }`;
  expect(() => run(source, { facts: [["A", [{ n: 0 }]]] })).toThrow(
    "line 2: In rule R for A(n: 0): Division by zero.",
  );
});

test("variables and fields refuse a value outside their domain", () => {
  const source = (
    action: string,
  ) => `ruleset T { class A { Continuous share = new Continuous(0, 1); }
    variables { Categorical size = new Categorical(["small", "large"]); String s = "larg"; Double two = 2; }
    inputs { size }; void process() { : ${action}; } }`;
  expect(() => run(source("size = s"))).toThrow(/line 3: "size" cannot be "larg". Did you mean/);
  expect(() => run(source("wm.assert(new A(two))"))).toThrow(/line 3: .*range is 0 to 1/);
  expect(() => run(source("new A().share = two"))).toThrow(/line 3: .*range is 0 to 1/);
  expect(() => run(source("s = size"), { rows: [{ size: "huge" }] })).toThrow(/^row 0: "size"/);
});

test("rules can be switched, and asked about", () => {
  expect(
    printedBy(`void process() {
      disabled A: println("A");
      : enable("C"); : disable("D");
      disabled C: println("C");
      D: println("D");
      E: if (1 > 2) then println("E");
      : println(firedCount("C") + " " + hasFired("A") + " " + truthOf("E") + " " + isEnabled("D"));
    }`),
  ).toEqual(["C", "1 false false false"]);
});

test("a series keeps a ring across cycles, and a table is looked up by name", () => {
  const tables = new Map([["rates", tableFromRows([{ code: "a", rate: 2, from: "2024-01-02" }])]]);
  expect(
    printedBy(
      `variables { Double x; String code; static Series s = new Series(2); Table t = new Table("rates"); Date from; }
      inputs { x, code };
      void process() { : s.add(x); : from = t.get(0, "from");
        : println(s.mean() + " " + t.lookup("code", code, "rate") + " " + from.day()); }`,
      { tables, rows: [1, 3, 7].map((x) => ({ x, code: x === 3 ? "b" : "a" })) },
    ),
  ).toEqual(["1 2 2", "2 null 2", "5 2 2"]);
});

test("random numbers follow the seed", () => {
  const draw = (seed: number) => printedBy("void process() { : println(random()); }", { seed });
  expect(draw(4)).toEqual(draw(4));
  expect(draw(4)).not.toEqual(draw(5));
});

test.each([
  ["Mon-Fri 09:00-17:00", "2024-07-01T09:00", true],
  ["Mon-Fri 09:00-17:00", "2024-07-01T17:00", false],
  ["Mon-Fri 09:00-17:00", "2024-07-06T10:00", false],
  ["Mon-Fri 09:00-17:00", "2024-07-01T07:30Z", true],
  ["Mon-Fri 09:00-17:00", "2024-01-01T07:30Z", false],
  ["Mon-Fri 09:00-17:00", "2024-07-01T12:00-04:00", false],
  ["Fri 22:00-06:00", "2024-07-06T05:59", true],
  ["Fri 22:00-06:00", "2024-07-05T05:59", false],
  ["Sat, Sun", "2024-07-07T23:59", true],
  ["Nov-Feb 1-15", "2024-01-15T12:00", true],
  ["Nov-Feb 1-15", "2024-01-16T12:00", false],
  ["2024-01-01..2024-03-31 Mon", "2024-03-25T12:00", true],
  ["2024-01-01..2024-03-31 Mon", "2024-04-01T12:00", false],
])("the period %s in Paris at %s is %s", (period, now, active) => {
  const body = `variables { TimePeriod p = new TimePeriod("${period}", "Europe/Paris"); }
    void process() { R {p}: println("on"); }`;
  expect(printedBy(body, { now })).toEqual(active ? ["on"] : []);
});

test("an item that reached a typed list through a List is refused when it is read", () => {
  const body = (read: string) => `class A { Integer x; } variables { A[] all = []; List any; }
    void process() { : any = all; : any.add(3); : ${read}.x = 2; }`;
  for (const read of ["all[0]", "all.last()"]) {
    expect(() => printedBy(body(read))).toThrow("line 2: Expected a value of type A, but got 3.");
  }
});

test.each([
  ['String s = "ab";', "s = s + s;", "A text has grown too long"],
  ["List s = [1];", "s.addAll(s);", "more than 20 million items"],
  ["List s = [];", "s = [s, s];", "too many objects to be written out"],
])("%s doubled forty times ends in an error", (variable, step, message) => {
  const body = `variables { ${variable} } outputs { s };
    void process() { : for (Integer i = 0; i < 40; i++) { ${step} } }`;
  expect(() => printedBy(body)).toThrow(message);
});

test("an endless loop is not blamed on rules that fired once", () => {
  const source = "ruleset T { void process() { A: println(1); Spin: while (true) do { } } }";
  expect(() => run(source, { maxSteps: 50 })).toThrow("50 steps in rule Spin. Look for");
});
