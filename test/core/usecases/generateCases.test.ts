import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Random } from "../../../core/base/random";
import { generateCases } from "../../../core/usecases/questions/generateCases";
import { runRules, type RunRequest } from "../../../core/usecases/runRules";
import { testRules } from "../../../core/usecases/testRules";
import { drawLendingRuleset } from "../../support/lendingRulesets";
import { judgeCases, mutantsOf } from "../../support/mutations";
import { drawRowRuleset, everyRow } from "../../support/rowRulesets";
import { z3 } from "../../support/z3";

const ruleset = (variables: string, inputs: string, rules: string, engine = "Script") =>
  `ruleset T {
    variables { ${variables} String result = "no"; }
    inputs { ${inputs} }; outputs { result };
    void process() using ${engine} { ${rules} }
  }`;

const ADULT = ruleset("Integer age;", "age", 'Adult: if (age >= 18) then result = "yes";');

/** The share of a sample of mutants that is caught, over all the rulesets. */
async function shareCaught(drawn: (RunRequest & { tried: Record<string, unknown>[] })[]) {
  let [caught, missed] = [0, 0];
  for (const { tried, ...request } of drawn) {
    const { cases } = await generateCases({ ...request, seconds: 60 });
    expect(testRules({ ...request, cases }).failures).toEqual([]);
    const mutants = new Random(1).shuffle(mutantsOf(request.source)).slice(0, 60);
    const judged = judgeCases(request, cases, tried, mutants);
    caught += judged.caught.length;
    missed += judged.missed.length;
  }
  expect(caught).toBeGreaterThan(100);
  return caught / (caught + missed);
}

describe("generated cases", () => {
  it("catch 95 % of the mutants that differ on some row of a small domain", async () => {
    const drawn = [2, 3, 4, 5, 6, 7, 8, 10].map((seed) => {
      const { source, tables, inputs } = drawRowRuleset(seed, { plain: seed % 2 === 0 });
      return { source, tables, tried: everyRow({ inputs }) };
    });
    expect(await shareCaught(drawn)).toBeGreaterThanOrEqual(0.95);
  }, 120_000);

  it("catch 95 % of the mutants of lenders' rules", async () => {
    const drawn = [1, 6, 7].map((seed) => {
      const { source, rows } = drawLendingRuleset(seed, 500);
      return { source, tried: rows };
    });
    expect(await shareCaught(drawn)).toBeGreaterThanOrEqual(0.95);
  }, 120_000);

  it("are judged by a mutator that notices poor cases", () => {
    const far = [30, 5].map((age) => {
      return { name: "", set: { age }, facts: {}, expect: { result: age > 17 ? "yes" : "no" } };
    });
    const rows = [5, 17, 18, 19, 30].map((age) => ({ age }));
    const { missed } = judgeCases({ source: ADULT }, far, rows);
    expect(missed.map(({ change }) => change).join()).toMatch(/\[>= → >\].*\[18 → 19\]/);
  });

  it("lie on both sides of a boundary, and are few", async () => {
    const { cases } = await generateCases({ source: ADULT });
    expect(cases.map(({ set, expect }) => [set.age, expect.result]).slice(0, 2)).toEqual([
      [18, "yes"],
      [17, "no"],
    ]);
    expect(cases).toHaveLength(3);
  });

  it("are the same each time, and none is added to themselves", async () => {
    const { source } = drawLendingRuleset(12, 0);
    const request = { source, seconds: 60 };
    const { cases } = await generateCases(request);
    expect((await generateCases(request)).cases).toEqual(cases);
    expect((await generateCases({ ...request, cases })).cases).toEqual([]);
  }, 60_000);

  it("name just the rules that no row fires", async () => {
    for (const seed of [2, 4, 6]) {
      const drawn = drawRowRuleset(seed, { plain: true });
      const request = { source: drawn.source, tables: drawn.tables };
      const fired = new Set(
        everyRow(drawn).flatMap((set) =>
          Object.entries(runRules({ ...request, set }).fired).flatMap(([label, count]) =>
            count > 0 ? label : [],
          ),
        ),
      );
      const labels = [...new Set(drawn.source.match(/\bR\d+/g))];
      const { unreachable } = await generateCases(request);
      expect(unreachable.toSorted()).toEqual(labels.filter((label) => !fired.has(label)).sort());
    }
  }, 60_000);

  it("call a rule unreachable only if that is proved", async () => {
    const rules =
      'Minor [2]: if (age < 18) then result = "minor"; Child: if (age < 12) then result = "child";';
    const source = ruleset("Integer age;", "age", rules, "MutEx");
    expect(await generateCases({ source, seconds: 1 })).toMatchObject({
      unreachable: [],
      notFound: ["Child"],
    });
    expect(await generateCases({ source, seconds: 60 }, { solver: z3 })).toMatchObject({
      unreachable: ["Child"],
      notFound: [],
    });
  }, 90_000);

  it("notice a slip in a static value, and in `init`", async () => {
    const source = `ruleset T {
      variables { Integer n; static Integer limit = 40; static Integer bonus; Integer result = 0; }
      inputs { n }; outputs { result };
      void init() { : bonus = 7; }
      void process() { Big: if (n > limit) then result = bonus; }
    }`;
    const { cases } = await generateCases({ source });
    for (const [from, to] of [
      ["40", "41"],
      ["40", "39"],
      ["7", "8"],
    ])
      expect(testRules({ source: source.replace(from, to), cases }).failed).toBeGreaterThan(0);
  });

  it("keep to the values of real rows where those will do", async () => {
    const rules = 'Big: if (amount > 5000 and purpose != "car") then result = "refer";';
    const source = ruleset(
      "Double amount; String purpose; Integer age;",
      "amount, purpose, age",
      rules,
    );
    const rows = [
      { amount: 1200, purpose: "car", age: 31 },
      { amount: 9000, purpose: "boat", age: 58 },
    ];
    const { cases } = await generateCases({ source, rows });
    expect(cases.length).toBeGreaterThan(2);
    for (const { set } of cases) {
      expect(["car", "boat"]).toContain(set.purpose);
      expect([31, 58]).toContain(set.age);
      expect(set.amount).toBeGreaterThanOrEqual(1200);
      expect(set.amount).toBeLessThanOrEqual(9000);
    }
  });

  it("keep the other inputs within the data where one has to be unknown", async () => {
    const source = ruleset(
      "Double amount; Double a; Double b; Double c; Double risk;",
      "amount, a, b, c",
      `: risk = a * 0.37 + b * 0.21 + c * 0.13;
      Small: if (amount <= 400 or amount > 400) then result = "known";
      Middle: if (result == "no" and risk >= 2) then result = "refer";`,
    );
    const rows = Array.from({ length: 64 }, (_, at) => ({
      amount: 100 + 10 * at,
      a: 1 + (at % 4),
      b: 1 + ((at >> 2) % 4),
      c: 1 + (at >> 4),
    }));
    const { cases } = await generateCases({ source, rows });
    expect(cases.some(({ set }) => set.amount === null)).toBe(true);
    const others = cases.flatMap(({ set }) => [set.a, set.b, set.c] as (number | null)[]);
    expect(others.filter((value) => value !== null && (value < 1 || value > 4))).toEqual([]);
  });

  it.each(["Backward", "Fuzzy", "Predicate"])(
    "fire every rule of the %s starter",
    async (name) => {
      const source = readFileSync(`resources/starters/${name}.arl`, "utf8");
      const { cases, notFound } = await generateCases({ source });
      expect(notFound).toEqual([]);
      expect(testRules({ source, cases })).toMatchObject({ failed: 0, coverage: { ruleShare: 1 } });
    },
    60_000,
  );

  it("are refused if every run fails, and can be cancelled", async () => {
    const source = ruleset("Boolean on;", "on", ': fail("closed");');
    await expect(generateCases({ source })).rejects.toThrow(
      /Every run that was tried failed.*closed/,
    );
    const stop = new AbortController();
    const control = { signal: stop.signal, onProgress: () => stop.abort() };
    await expect(
      generateCases({ source: drawLendingRuleset(2, 0).source }, control),
    ).rejects.toThrow(/abort/);
  });
});
