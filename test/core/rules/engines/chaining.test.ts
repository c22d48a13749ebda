import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Question } from "../../../../core/rules/runtime/host";
import { run } from "../../../support/rules";

const ruleset = (engine: string, rules: string) => `ruleset T {
  variables { Integer a; Integer b; Integer n = 0; String out; } inputs { a, b }; outputs { out };
  void process() using ${engine} { ${rules} } }`;
const order = (engine: string, rules: string, set = {}) =>
  run(ruleset(engine, rules), { set }).printed.join(" ");

const RANKED = `
  Late: if (a > 0) then println("late");
  Specific: if (a > 0 and b > 0) then println("specific");
  Urgent [2]: if (a > 0) then println("urgent");
  Last: if (a > 0) then println("last");
  : println("assertion");`;

test.each([
  ["Script", "late specific urgent last assertion"],
  ["Forward", "assertion urgent specific late last"],
  ["Forward(ARL.ControlStrategy = ARL.FIRE_ONE)", "assertion urgent"],
  ["Forward(ARL.ControlStrategy = ARL.FIRE_N, ARL.FireN = 2)", "assertion urgent specific"],
  ["MutEx", "assertion urgent"],
])("%s fires in its order", (engine, expected) => {
  expect(order(engine, RANKED, { a: 1, b: 1 })).toBe(expected);
});

test("setControlParameter changes the strategy", () => {
  const rules = `: setControlParameter(ARL.ControlStrategy, ARL.FIRE_ONE); ${RANKED}`;
  expect(order("Forward", rules, { a: 1, b: 1 })).toBe("assertion urgent");
  expect(() => order("Forward", ': setControlParameter("FireM", 1);')).toThrow('mean "FireN"?');
  expect(() => order("Forward", ': setControlParameter(ARL.ControlStrategy, "ONE");')).toThrow(
    "cannot be",
  );
});

test.each([
  ["Forward", 'getControlParameter("FireM")', 'mean "FireN"?'],
  ["Forward", "setControlParameter(ARL.FireN, -1)", "ARL.FireN cannot be -1."],
  ["Fuzzy", "setControlParameter(ARL.AlphaCut, 2)", "from 0 to 1"],
  ["Backward", 'setControlParameter(ARL.Goal, "oot")', 'mean "out"?'],
])("%s refuses %s at once", (engine, call, message) => {
  expect(() => order(engine, `: { ${call}; halt(); }`)).toThrow(message);
});

test("rulesFired counts a block's own firings in its latest call", () => {
  const source = `ruleset T {
    void count(Integer n) using Forward { : if (n > 0) inner(); : if (n > 1) inner(); }
    void inner() { : println("-"); }
    void prove() using Predicate(ARL.Goal = p(X)) { A: p(1). B: p(2). }
    void process() { : { count(2); println(rulesFired(count)); count(0); println(rulesFired("count")); prove(); println(rulesFired(prove)); } } }`;
  expect(run(source).printed).toEqual(["-", "-", "2", "0", "2"]);
});

test("Forward evaluates priorities before each choice, and sees a rule enabled late", () => {
  const rules = `
    disabled Z [9]: if (true) then println("Z");
    A [n]: if (true) then println("A");
    B [3]: if (true) then { n = 5; println("B"); }
    C [2]: if (true) then { enable("Z"); println("C"); }`;
  expect(order("Forward", rules)).toBe("B A C Z");
  expect(order("Forward", rules.replace("[n]", "[0]"))).toBe("B C Z A");
});

test("Policy judges every precondition before any decision", () => {
  const rules = `
    A: preconditions (n == 0) decisions { n = 1; println("A"); }
    B: preconditions (n == 1) decisions { println("B"); }
    C [2]: preconditions (n == 0) decisions { n = 2; println("C"); }`;
  expect(order("Policy", rules)).toBe("C");
  expect(order("Policy(ARL.ControlStrategy = ARL.FIRE_ALL)", rules)).toBe("C A");
});

test("Forward agrees with starting from the top after each firing", () => {
  const variable = fc.nat(3);
  const rule = fc.record({
    priority: fc.nat(2),
    tests: fc.array(fc.tuple(variable, fc.nat(2)), { minLength: 1, maxLength: 2 }),
    target: variable,
    value: fc.nat(2),
    hasElse: fc.boolean(),
  });
  const start = fc.array(fc.option(fc.nat(2)), { minLength: 4, maxLength: 4 });
  const property = fc.property(fc.array(rule, { maxLength: 12 }), start, (rules, given) => {
    const values = [...given];
    const waiting = rules
      .map((each, index) => ({ ...each, index }))
      .sort((a, b) => b.priority - a.priority || b.tests.length - a.tests.length);
    const truthOf = ({ tests }: (typeof rules)[number]) => {
      const truths = tests.map(([at, wanted]) =>
        values[at] === null ? null : values[at] === wanted,
      );
      return truths.includes(false) ? false : truths.includes(null) ? null : true;
    };
    const expected: string[] = [];
    for (;;) {
      const at = waiting.findIndex(
        (each) => truthOf(each) || (truthOf(each) === false && each.hasElse),
      );
      if (at < 0) break;
      const [next] = waiting.splice(at, 1);
      expected.push(`${truthOf(next) ? "then" : "else"} ${next.index}`);
      values[next.target] = next.value;
    }
    const lines = rules.map(({ priority, tests, target, value, hasElse }, index) => {
      const branch = (name: string) =>
        `${name} { v${target} = ${value}; println("${name} ${index}"); }`;
      const condition = tests.map(([at, wanted]) => `v${at} == ${wanted}`).join(" and ");
      return `R${index} [${priority}]: if (${condition}) ${branch("then")} ${hasElse ? branch("else") : ""}`;
    });
    const source = `ruleset T { variables { Integer v0; Integer v1; Integer v2; Integer v3; }
      void process() using Forward { ${lines.join("\n")} } }`;
    const set = Object.fromEntries(given.map((value, at) => [`v${at}`, value]));
    expect(run(source, { set }).printed).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("a priority that calls its own block leaves the caller's other priorities as they were", () => {
  const source = `ruleset T {
    variables { Integer a; } outputs { a };
    Integer pick(Integer k) using MutEx {
      Ten [k * 10]: if (true) then return 1;
      Deeper [k > 0 ? pick(k - 1) : 5]: if (true) then return 2;
    }
    void process() { : a = pick(1); } }`;
  expect(run(source).outputs).toEqual({ a: 1 });
});

test("a warning of a blank works out a suspect's priority only once", () => {
  const source = `ruleset T {
    variables { Integer blank; Integer a; } outputs { a };
    Integer rank() { Rank: return 5; }
    void process() using Forward {
      High [rank()]: if (blank > 0) then a = 1;
      Low: if (true) then a = 2;
    } }`;
  // Before and after the firing of Low, and for the warning.
  expect(run(source).fired).toEqual({ Rank: 3, High: 0, Low: 1 });
});

describe("a blank cell", () => {
  const rows = [1, null, 9, null].map((a) => ({ a, b: 1 }));
  const warningsOf = (engine: string, rules: string) =>
    run(ruleset(engine, rules), { rows }).warnings;

  test.each(["MutEx", "Forward"])("earns a warning with its rows in %s", (engine) => {
    const rules = `Refuse [2]: if (a > 5) then out = "no"; Approve: if (b > 0) then out = "yes";`;
    expect(warningsOf(engine, rules)).toEqual([
      'Rows 1, 3: "out" was assigned by rule Approve while rule Refuse, which outranks it, was unknown for lack of a.',
    ]);
  });

  test("earns one where each rule first tests that nothing is decided", () => {
    const rules = `Refuse [2]: if (out == null and a > 5) then out = "no"; Approve: if (out == null) then out = "yes";`;
    expect(warningsOf("Forward", rules)).toEqual([
      expect.stringMatching(/^Rows 1, 3: .* for lack of a\.$/),
    ]);
  });

  test("earns one when a default stands", () => {
    expect(warningsOf("MutEx", `: out = "yes"; Refuse: if (a > 5) then out = "no";`)).toHaveLength(
      1,
    );
  });

  test("earns none when the unknown rule ranks lower, or assigns something else", () => {
    const rules = `Other [3]: if (a > 5) then n = 1; Approve [2]: if (b > 0) then out = "yes";
      Refuse: if (a > 5) then out = "no";`;
    expect(warningsOf("Forward", rules)).toEqual([]);
  });
});

describe("Backward", () => {
  const source = `ruleset Plant {
    variables {
      /** Are the leaves yellow? */ Boolean yellow;
      /** Days since it was watered. @prompt How many days since you watered it? */ Integer days;
      Boolean thirsty; String advice = "leave it"; String note;
    }
    outputs { advice, note };
    void process() using Backward(ARL.Goal = advice) {
      Water: if (yellow and thirsty) then advice = "water it";
      /** A week is too long. */
      Thirsty: if (days > 7) then thirsty = true; else thirsty = false;
      Unneeded: if (yellow) then note = "yellow";
      Feed [0]: if (yellow and days < 3) then advice = "feed it";
    } }`;
  function consult(answers: Record<string, unknown>, text = source) {
    const asked: Question[] = [];
    const ask = (question: Question) => (asked.push(question), answers[question.name]);
    return { ...run(text, { ask }), asked, names: asked.map(({ name }) => name) };
  }

  test("asks only what it needs, and says why", () => {
    const { outputs, asked } = consult({ yellow: "yes", days: 9 });
    expect(outputs).toEqual({ advice: "water it", note: null });
    expect(asked.map(({ prompt }) => prompt)).toEqual([
      "Are the leaves yellow?",
      "How many days since you watered it?",
    ]);
    expect(asked[1].reasons).toMatchObject([
      { seeking: "thirsty", label: "Thirsty", comment: "A week is too long." },
      { seeking: "advice", label: "Water" },
    ]);
    expect(consult({ yellow: false }).names).toEqual(["yellow"]);
  });

  test("asks once, and falls back on an initial value", () => {
    const { outputs, names } = consult({ yellow: true });
    expect([outputs.advice, names]).toEqual(["leave it", ["yellow", "days"]]);
    const withInitial = source.replace("Integer days;", "Integer days = 1;");
    expect(consult({ yellow: true }, withInitial).outputs.advice).toBe("feed it");
    expect(consult({ yellow: true, days: 8 }, withInitial).outputs.advice).toBe("water it");
  });

  test("takes a circular sub-goal for unknown, and tries it again once the circle is broken", () => {
    const rules = `
      Goal: if (a == 1 and b == 2) then out = "found";
      AFromB [2]: if (b == 2) then a = 5;
      APlain: if (true) then a = 1;
      BFromA: if (a == 1) then b = 2;`;
    const { outputs, fired } = run(ruleset("Backward(ARL.Goal = out)", rules));
    expect([outputs.out, fired]).toEqual(["found", { Goal: 1, AFromB: 0, APlain: 1, BFromA: 1 }]);
  });

  test("gives up quickly on a web of circles", () => {
    const names = Array.from({ length: 30 }, (_, at) => `v${at}`);
    const rules = names.flatMap((to) => names.map((from) => `: if (${from}) then ${to} = true;`));
    const text = `ruleset T { variables { ${names.map((name) => `Boolean ${name};`).join(" ")} }
      outputs { v0 }; void process() using Backward(ARL.Goal = v0) { ${rules.join("\n")} } }`;
    expect(run(text, { maxSteps: 1000 }).outputs).toEqual({ v0: null });
  });

  test.each([
    ["conditions", (at: number) => `if (on and v${at + 1} >= 0) then v${at} = v${at + 1} + 1;`],
    ["actions", (at: number) => `if (not on) then v${at} = 0; else v${at} = 1 + v${at + 1};`],
  ])("follows a chain of 5,000 sub-goals through %s, firing each rule once", (_, bodyAt) => {
    const steps = Array.from({ length: 5000 }, (_, at) => at);
    const text = `ruleset T { variables { ${steps.map((at) => `Integer v${at};`).join(" ")}
      Integer v5000 = 0; Boolean on = true; } outputs { v0 };
      void process() using Backward(ARL.Goal = v0) { ${steps.map((at) => `R${at}: ${bodyAt(at)}`).join("\n")} } }`;
    const { outputs, fired } = run(text);
    expect([outputs, new Set(Object.values(fired))]).toEqual([{ v0: 5000 }, new Set([1])]);
  });

  test("searches alike near the goal and far below it, circles included", () => {
    const name = fc.nat(5).map((at) => `v${at}`);
    const rule = fc.tuple(name, name, name, name, fc.constantFrom("and", "or"), fc.nat(3));
    const property = fc.property(fc.array(rule, { maxLength: 14 }), (parts) => {
      const rules = parts.map(
        ([a, b, from, to, join, n], at) =>
          `R${at}: if (${a} > ${n} ${join} ${b} != null) then ${to} = coalesce(${from}, 0) + ${n}; else ${to} = ${n};`,
      );
      const resultBelow = (depth: number) => {
        const links = Array.from({ length: depth }, (_, at) => at);
        const chain = links.map(
          (at) => `: if (true) then g${at} = ${at + 1 < depth ? `g${at + 1}` : "v0"};`,
        );
        const { outputs, fired } = run(`ruleset T {
          variables { Integer v0, v1, v2, v3, v4 = 1, v5 = 4, ${links.map((at) => `g${at}`).join()}; }
          outputs { g0, v0, v1, v2, v3, v4, v5 };
          void process() using Backward(ARL.Goal = g0) { ${[...chain, ...rules].join("\n")} } }`);
        return { outputs, fired };
      };
      expect(resultBelow(110)).toEqual(resultBelow(1));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("follows five hundred sub-goals whose rules have several actions", () => {
    const steps = Array.from({ length: 500 }, (_, at) => at);
    const text = `ruleset T { variables { ${steps.map((at) => `Integer v${at};`).join(" ")} Integer v500 = 0; }
      outputs { v0 }; void process() using Backward(ARL.Goal = v0) {
      ${steps.map((at) => `: if (true) then { int step = 1; v${at} = v${at + 1} + step; }`).join("\n")} } }`;
    expect(run(text).outputs).toEqual({ v0: 500 });
  });
});
