import { describe, expect, it } from "vitest";
import { checkRuleset, loadRuleset } from "../../../../core/rules/formats/read";
import { checkExpression } from "../../../../core/rules/language/check/check";
import { adviceOf, fixesOf } from "../../../../core/rules/language/problem";
import { typeName } from "../../../../core/rules/language/types";
import { run } from "../../../support/rules";
import { sketch } from "./sketch";

const codes = (source: string) => checkRuleset(source).problems.map(({ code }) => code);
const printed = (rules: string, others = "") => run(sketch(rules, "Script", others)).printed;

describe("expressions", () => {
  const ruleset = loadRuleset(sketch(": host(0);"));

  it.each([
    ["n / 2", "Integer"],
    ["n / 2.0", "Double"],
    ["s + n", "String"],
    ["d - d", "Double"],
    ["d + 60", "Date"],
    ["b ? n : x", "Double"],
    ["max(n, 1)", "Integer"],
    ["max(n, x)", "Double"],
    ["coalesce(n, 0.5)", "Double"],
    ["[1, 2.5]", "Double[]"],
    ['[1, "a"]', "List"],
    ["xs.length", "Integer"],
    ["order.next.class", "String"],
    ["wm.findAllInstances(Order)[0]", "Order"],
    ["this.x", "Double"],
    ["host(1)", "Object"],
  ])("%s is %s", (text, type) => {
    const { expression, findings } = checkExpression(ruleset, text);
    expect(findings).toEqual([]);
    expect(typeName(expression!.type)).toBe(type);
  });

  it("places a watch's fault in its own text", () => {
    expect(checkExpression(ruleset, "1 + sise").findings).toMatchObject([
      { from: 4, to: 8, remedies: [{ text: 'Did you mean "size"?' }, { text: "Change to size" }] },
    ]);
    expect(checkExpression(ruleset, "1; : 2").expression).toBeUndefined();
  });

  it.each([
    ["1 + 2 * 3 - 4", "3"],
    ["10 - 4 - 3", "3"],
    ["-2 * -(3 - 5)", "-4"],
    ["not 1 > 2 and true", "true"],
    ["true or true and false", "true"],
    ["true == !false", "true"],
    ["false ? 1 : true ? 2 : 3", "2"],
    ["n is null && x == null", "true"],
    ["1_000 + .5e1", "1005"],
    [String.raw`'it\'s' + "\u0041\t"`, "it'sA\t"],
    ["9007199254740992", "9007199254740992"],
  ])("%s gives %s", (text, value) => {
    expect(printed(`: println(${text});`)).toEqual([value]);
  });
});

describe("what people write", () => {
  it.each([
    [": n = 1; : n += 2; : n++; : --n; : n *= 3; : println(n);", "9"],
    [': { n = date("2025-01-02") - date("2025-01-01"); println(n); }', "86400"],
    [": if (false) println(1) else println(2);", "2"],
    [": if (true) if (false) println(1); else println(2);", "2"],
    [": if (false) then { }; else { println(2); };;", "2"],
    [": Integer sum = 0; : for (int i = 1, j = 3; i <= j; i++) sum += i; : println(sum);", "6"],
    [": { List<Order> all = [new Order(7)]; for (Order each : all) println(each.id); }", "7"],
    [": { Double[] a = {1, 2}; Double[] c = new Double[] {3}; println(a[1] + c[0]); }", "5"],
    [": { n = 0; do { n++; } until (n == 3) println(n); }", "3"],
    [": { any = [20]; n = any[0] * 2; println(n); }", "40"],
    [': order = new Order(1, 2, "gold"); : println(order.class + order.when);', "goldnull"],
    [
      ": wm.assert(new Order(4)); : when (Order a & not Order c (c.id > a.id)) { println(a.id); }",
      "4",
    ],
    ["Größe /* a */ [ /* b */ 2 ] // c\r\n : println( // d\r\n 1);", "1"],
  ])("%s", (rules, line) => {
    expect(printed(rules)).toEqual([line]);
  });

  it("picks the target of += once", () => {
    const next = "Integer next() { : n++; : return n; }";
    expect(
      printed(": { n = 0; xs = [1, 1, 1]; xs[next()] += 5; println(xs[1] + n); }", next),
    ).toEqual(["7"]);
  });

  it("takes a byte order mark, and keywords of other places as names", () => {
    const source =
      '\ufeffruleset R { variables { String class; int template, until; } outputs { class } void process() { inputs: class = "a"; } }';
    expect(run(source).outputs).toEqual({ class: "a" });
  });
});

describe("errors", () => {
  it.each([
    [": n = 1.5;", "type-mismatch"],
    [": x = s;", "type-mismatch"],
    [": s = 1;", "type-mismatch"],
    [": if (n) n = 1;", "type-mismatch"],
    [': b = n == "1";', "type-mismatch"],
    [": b = 1 < n < 3;", "type-mismatch"],
    [": x = s * 2;", "type-mismatch"],
    [": wm.assert(d);", "type-mismatch"],
    [": xs.add(s);", "type-mismatch"],
    [": for (String each : xs) {}", "type-mismatch"],
    ["A {x}: n = 1;", "type-mismatch"],
    [": when (Integer t = sum(Order a (), a.total)) do {}", "type-mismatch"],
    [": n = 9007199254740993;", "number-range"],
    [": n = println(1);", "no-value"],
    [": n == 1;", "not-an-action"],
    [": if (n = 1) n = 2;", "misplaced-assignment"],
    [": 1 = n;", "bad-target"],
    [": when (Order a ()) do { a = null; }", "bad-target"],
    [": when (Order a ! () & Order c (c.id == a.id)) do {}", "unknown-name"],
    [": when (Order a (random() > 0.5)) do {}", "impure-test"],
    [": when (Order a (host(1) == 1)) do {}", "impure-test"],
    [": when (Date a ()) do {}", "bad-selector"],
    ["A [a.id]: when (Order a ()) do {}", "bad-priority"],
    ["A: n = 1; A: n = 2;", "duplicate-label"],
    [": { int i; int i; }", "duplicate-name"],
    [": { { int i; } n = i; }", "unknown-name"],
    [": break;", "outside-loop"],
    [": return 1;", "bad-return"],
    [': disable("Nothing");', "unknown-rule"],
    [': invokeRuleBlock("nothing");', "unknown-block"],
    [": host(1, 2);", "argument-count"],
    [": order = new Order(1, 2, s, d, null, 6);", "argument-count"],
    [": b = x is mild;", "not-fuzzy"],
    [": b = heat is rather mild;", "unknown-hedge"],
    [": heat is mild;", "rule-form"],
    [': size = "huge";', "outside-domain"],
    [': o = new TimePeriod("Mon-Fry");', "bad-period"],
    [': s = "a\\q";', "syntax"],
  ])("%s is %s", (rules, code) => {
    expect(codes(sketch(rules))).toEqual([code]);
  });

  it.each([
    ["MutEx", ": if (b) n = 1; else n = 2;", "rule-form"],
    ["Forward", ": when (Order a ()) do {}", "rule-form"],
    ["Forward", ": while (b) do {}", "rule-form"],
    ["Policy", ": if (b) n = 1;", "rule-form"],
    ["PatternMatch", ": preconditions (b) decisions {}", "rule-form"],
    ["Backward", "", "missing-parameter"],
    ["Predicate", "", "missing-parameter"],
    ["Forward(ARL.ControlStrategy = ARL.FIRE_N)", "", "missing-parameter"],
    ["Forward(ARL.ControlStrategy = ARL.Centroid)", "", "bad-parameter"],
    ["Fuzzy(ARL.AlphaCut = 2)", "", "bad-parameter"],
    ["MutEx(ARL.Goal = n)", "", "bad-parameter"],
    ["Backward(ARL.Goal = nothing)", "", "unknown-name"],
    ["Predicate(ARL.Goal = a($nothing))", ": a(1).", "unknown-name"],
    ["Predicate(ARL.Goal = a(X))", ": a(1)\n: a(2).", "syntax"],
    ["Custom", "", "unknown-engine"],
  ])("under %s, %s is %s", (engine, rules, code) => {
    expect(codes(sketch(rules, engine))).toEqual([code]);
  });

  it.each([
    ["variables { Double a = c; Double c = 1; }", "used-before-declared"],
    ["variables { Continuous c = new Continuous(5, 1); }", "bad-declaration"],
    [
      "variables { Fuzzy f = new Fuzzy(0, 9) { Triangle t = new Triangle(3, 2, 1); } }",
      "bad-fuzzy-set",
    ],
    [
      "variables { Fuzzy f = new Fuzzy(0, 9) { Linear t = new Linear(1, 2, ARL.Left); } }",
      "bad-fuzzy-set",
    ],
    ["variables { Double x; }", "duplicate-name"],
    ["import com.example.Client;", "java-import"],
    ["void init(int a) {}", "bad-block"],
    ["template T(int a): s = a;", "type-mismatch"],
  ])("%s is %s", (member, code) => {
    expect(codes(sketch("", "Script", member))).toEqual([code]);
  });

  it("reports every fault once, each on its own line", () => {
    const rules = [
      "A: n = 1",
      "B: if (x > ) n = 2;",
      "C: n = sise.length;",
      "D if (b) n = 3;",
      "E: x = order.totl * 2;",
    ];
    const source = sketch(rules.join("\n"));
    const first = source.split("\n").indexOf(rules[0]) + 1;
    expect(
      checkRuleset(source).problems.map((problem) => [
        problem.place.line - first,
        problem.message,
        adviceOf(problem).slice(0, 21) || undefined,
      ]),
    ).toEqual([
      [0, 'Expected ";" before "B".', undefined],
      [1, 'Expected a value before ")".', "A condition goes in b"],
      [2, '"sise" is not declared.', 'Did you mean "size"?'],
      [3, 'Expected ":" before "if".', "Each rule starts with"],
      [4, 'Order has no field "totl".', 'Did you mean "total"?'],
    ]);
  });

  it.each([
    ": n = 1",
    ": x = order.totl;",
    ": n = x;",
    ": if (n = 1) n = 2;",
    ": if ((b) then n = 1;",
  ])("mends %s with its fix", (rules) => {
    const source = sketch(rules);
    const edits = fixesOf(checkRuleset(source).problems[0])[0].edits;
    const mended = edits.reduceRight(
      (text, { from, to, insert }) => text.slice(0, from) + insert + text.slice(to),
      source,
    );
    expect(codes(mended)).toEqual([]);
  });

  it("follows side effects through blocks that call each other", () => {
    const blocks =
      "Boolean even(int i) { : return i == 0 or odd(i - 1); } Boolean odd(int i) { : ACTION; : return even(i - 1); }";
    const check = (action: string) =>
      codes(
        sketch(": when (Order a (even(a.id))) do {}", "Script", blocks.replace("ACTION", action)),
      );
    expect(check("i = i")).toEqual([]);
    expect(check("n = i")).toEqual(["impure-test"]);
  });

  it("knows the engines, models and tables around it", () => {
    const source = sketch(
      ": o = net.predict(this);",
      "Custom",
      'variables { Model net = new Model("iris"); }',
    );
    const check = (name: string, columns: string[]) =>
      checkRuleset(source, { engines: ["Custom"], models: new Map([[name, { columns }]]) });
    expect(check("irises", []).problems).toMatchObject([
      {
        code: "unknown-model",
        remedies: [{ text: 'Did you mean "irises"?' }, { text: "Change to irises" }],
      },
    ]);
    expect(check("iris", ["width"]).problems).toMatchObject([{ code: "model-column" }]);
    const { ruleset, problems } = check("iris", ["x"]);
    expect(problems).toEqual([]);
    expect(ruleset.rules[0].reads.map((index) => ruleset.variables[index].name)).toEqual([
      "net",
      "x",
    ]);
  });
});

describe("a checked rule", () => {
  it("has its comment, prompt, rank and variables", () => {
    const rules =
      '/** Why.\n * @prompt Really? */ disabled A [2 * 3]: if (b and not (x > 1 or n > half())) s = "";';
    const {
      rules: [, rule],
      variables,
    } = loadRuleset(sketch(rules, "Script", "Double half() { : return d - d; }"));
    const names = (indices: number[]) => indices.map((index) => variables[index].name);
    expect(rule).toMatchObject({
      label: "A",
      comment: "Why.",
      prompt: "Really?",
      enabled: false,
      priority: 6,
      specificity: 3,
    });
    expect([names(rule.reads), names(rule.writes)]).toEqual([["b", "x", "n", "d"], ["s"]]);
  });

  it("counts selectors and their tests", () => {
    const rule =
      ": when (Order a (a.id > 1 and b) & Order c ! () & int k = count(Order e (b)) (k > 1)) do {}";
    expect(loadRuleset(sketch(rule)).rules[0].specificity).toBe(7);
  });

  it("starts on its own line when it has no label", () => {
    const { rules } = loadRuleset(
      "ruleset R { void process() {\n: println(1);\n\n// why\n: println(2); } }",
    );
    expect(rules.map(({ line }) => line)).toEqual([2, 5]);
  });

  it("is made from a template with the types of its parameters", () => {
    const rules =
      "template Share(Double parts, int rank) [rank]: println(7 / parts); A: Share(2, 4); B [9]: Share(1 + 1, 4);";
    expect(printed(rules)).toEqual(["3.5", "3.5"]);
    expect(loadRuleset(sketch(rules)).rules).toMatchObject([
      {
        label: "A",
        priority: 4,
        template: { name: "Share", values: [{ value: 2 }, { value: 4 }] },
      },
      { label: "B", priority: 9 },
    ]);
  });
});
