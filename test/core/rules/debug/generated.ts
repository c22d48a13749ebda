import fc from "fast-check";

// Small random rulesets. Each test has a twin in JavaScript, for answers that owe nothing to Reckon.

export type Known = number | null;
export type Truth = boolean | null;

const OPERATORS = {
  "==": (a: number, b: number) => a === b,
  "!=": (a: number, b: number) => a !== b,
  "<": (a: number, b: number) => a < b,
  ">=": (a: number, b: number) => a >= b,
};
type Operator = keyof typeof OPERATORS;

export const compare = (operator: Operator, a: Known, b: Known): Truth =>
  a === null || b === null ? null : OPERATORS[operator](a, b);

const operator = fc.constantFrom(...(Object.keys(OPERATORS) as Operator[]));
const small = fc.nat(2);
const perhaps = fc.option(small, { freq: 6 });

export const NAMES = ["a", "b", "c", "d"];
const variable = fc.nat(NAMES.length - 1);

const plainRule = fc.record({
  priority: fc.nat(2),
  tests: fc.array(fc.record({ variable, operator, value: small }), { minLength: 1, maxLength: 3 }),
  isOr: fc.boolean(),
  target: variable,
  value: small,
});

export const ALL_POLICIES = "Policy(ARL.ControlStrategy = ARL.FIRE_ALL)";

export const plainCase = fc.record({
  engine: fc.constantFrom("Script", "Forward", "MutEx", "Policy", ALL_POLICIES, "Backward"),
  rules: fc.array(plainRule, { minLength: 1, maxLength: 6 }),
  rows: fc.array(fc.record({ a: perhaps, b: perhaps, c: perhaps }), { minLength: 1, maxLength: 3 }),
});
export type PlainCase = typeof plainCase extends fc.Arbitrary<infer Case> ? Case : never;

/** Every firing prints the whole state, containers included. */
export const STATE = `a + " " + b + " " + c + " " + d + " " + seen + " " + ring.toList()`;

export function plainSource({ engine, rules }: PlainCase) {
  const lines = rules.map(({ priority, tests, isOr, target, value }, index) => {
    const texts = tests.map((test) => `${NAMES[test.variable]} ${test.operator} ${test.value}`);
    const condition = texts.join(isOr ? " or " : " and ");
    const shuffle = ["seen.add(0);", "seen.insert(0, 1);", "seen[0] = seen[0] + 1; seen.sort();"][
      value
    ];
    const report = engine === "Backward" ? "" : `${shuffle} ring.add(${index}); println(${STATE});`;
    const actions = `{ ${NAMES[target]} = ${value}; ${report} }`;
    const body = engine.startsWith("Policy")
      ? `preconditions (${condition}) decisions`
      : `if (${condition}) then`;
    return `R${index} [${priority}]: ${body} ${actions}`;
  });
  return `ruleset Plain {
    variables { Integer a; Integer b; Integer c; Integer d; static Integer[] seen = [5]; static Series ring = new Series(2); }
    inputs { a, b, c };
    outputs { a, b, c, d };
    void process() using ${engine === "Backward" ? "Backward(ARL.Goal = d)" : engine} {
      ${lines.join("\n")}
    }
  }`;
}

export const CLASSES = ["P", "Q"];
export const FIELDS = ["x", "y"] as const;
export type Fact = Record<(typeof FIELDS)[number], Known>;
const field = fc.constantFrom(...FIELDS);

/** Compares a field with a number, or with a field of an earlier selector's fact. */
const factTest = fc.record({
  field,
  operator,
  value: small,
  join: fc.option(fc.record({ selector: fc.nat(1), field }), { freq: 2 }),
});

const selector = fc.record({
  kind: fc.constantFrom("fact", "fact", "fact", "not", "exists"),
  type: fc.nat(1),
  tests: fc.array(factTest, { minLength: 1, maxLength: 3 }),
});

const patternRule = fc
  .record({
    priority: fc.nat(1),
    selectors: fc.array(selector, { minLength: 1, maxLength: 3 }),
    action: fc.constantFrom(
      "",
      "",
      "s0.x = 1;",
      "s0.y = 2;",
      "wm.retract(s0);",
      "wm.assert(new Q(2, 0));",
    ),
  })
  .map((rule) => {
    rule.selectors[0].kind = "fact";
    rule.selectors.forEach(({ tests }, place) => {
      for (const test of tests) {
        if (
          test.join &&
          (test.join.selector >= place || rule.selectors[test.join.selector].kind !== "fact")
        )
          test.join = null;
      }
    });
    return rule;
  });

const facts = fc.array(fc.record({ x: perhaps, y: perhaps }), { minLength: 1, maxLength: 4 });

export const patternCase = fc.record({
  engine: fc.constantFrom("PatternMatch", "PatternMatchLite"),
  rules: fc.array(patternRule, { minLength: 1, maxLength: 4 }),
  facts: fc.tuple(facts, facts),
});
export type PatternCase = typeof patternCase extends fc.Arbitrary<infer Case> ? Case : never;

export function patternRequest({ engine, rules, facts }: PatternCase) {
  const lines = rules.map(({ priority, selectors, action }, index) => {
    const texts = selectors.map(({ kind, type, tests }, place) => {
      const parts = tests.map(
        ({ field, operator, value, join }) =>
          `s${place}.${field} ${operator} ${join ? `s${join.selector}.${join.field}` : value}`,
      );
      return `${CLASSES[type]} s${place} ${{ fact: "", not: "!", exists: "exists" }[kind]} (${parts.join(" and ")})`;
    });
    return `R${index} [${priority}]: when (${texts.join(" & ")}) do { println("R${index} " + s0); ${action} }`;
  });
  const source = `ruleset Patterns {
    class P { Integer x; Integer y; }
    class Q { Integer x; Integer y; }
    void process() using ${engine} {
      ${lines.join("\n")}
    }
  }`;
  return {
    source,
    facts: CLASSES.map((name, type) => [name, facts[type]] as const),
    dump: CLASSES,
    maxSteps: 25,
  };
}
