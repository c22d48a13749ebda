// Questions without a solver: what the search finds, and what it may claim.
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../core/data";
import { compareVersions } from "../../../core/usecases/questions/compareVersions";
import { findInputs, type FindRequest } from "../../../core/usecases/questions/findInputs";
import { axesOf } from "../../../core/usecases/questions/inputSpace";
import { Version } from "../../../core/usecases/questions/version";
import { runRules } from "../../../core/usecases/runRules";

const starter = (name: string) => readFileSync(`resources/starters/${name}.arl`, "utf8");

const ruleset = (variables: string, inputs: string, rules: string, outputs = "result") =>
  `ruleset T {
    variables { ${variables} String result = "no"; }
    inputs { ${inputs} }; outputs { ${outputs} };
    void process() { ${rules} }
  }`;

/** Finds, and runs what it found. */
async function found(request: FindRequest) {
  const finding = await findInputs(request);
  expect(finding).toMatchObject({ found: true, proven: true });
  const run = runRules({ ...request, rows: undefined, set: finding.inputs! });
  expect(run.outputs).toEqual(finding.outputs);
  if (request.rule) expect(run.fired[request.rule]).toBeGreaterThan(0);
  return finding;
}

const BRIEFLY = { seconds: 0.1 };

describe("the search", () => {
  it("follows a chain of Backward rules", async () => {
    const { inputs } = await found({ source: starter("Backward"), rule: "Drowning" });
    expect(inputs).toMatchObject({ leaves: "yellow" });
    expect(inputs!.waterings).toBeGreaterThan(3);
  });

  it("reaches a narrow band of a fuzzy output", async () => {
    const where = "minutes > 19.9 and minutes < 20";
    const { outputs } = await found({ source: starter("Fuzzy"), where });
    expect(outputs!.minutes).toBeCloseTo(19.95, 1);
  });

  it("meets many exact tests at once, through a loop and a parameter", async () => {
    const source = `ruleset T {
      variables { Integer n; Double a; Double b; String code; Date day; Integer total = 0; Boolean hit = false; }
      inputs { n, a, b, code, day }; outputs { hit };
      void check(Double sum) {
        Hit: if (total == 5050 and sum > 91234.2 and sum < 91234.3 and b < -17 and code == "Q7"
          and day == date("2031-05-06")) then hit = true;
      }
      void process() {
        : for (Integer i = 1; i <= n and i < 500; i++) { total += i; }
        : check(a + b);
      }
    }`;
    const { inputs } = await found({ source, rule: "Hit", seconds: 60 });
    expect(inputs).toMatchObject({ n: 100, code: "Q7", day: "2031-05-06" });
  });

  it("matches the facts that are given", async () => {
    const source = `ruleset T {
      class Order { String customer; Double total; }
      variables { String who; Double limit; }
      inputs { who, limit };
      void process() using PatternMatch {
        Over: when (Order o (o.customer == who and o.total > limit and limit > 700)) do { println("over"); }
      }
    }`;
    const orders = [
      { customer: "Ada", total: 20 },
      { customer: "Ben", total: 702 },
    ];
    const { inputs } = await found({ source, rule: "Over", facts: [["Order", orders]] });
    expect(inputs!.who).toBe("Ben");
  });

  it("takes no row on which the run fails", async () => {
    const source = ruleset(
      "Integer n; Double x;",
      "n",
      `Zero: if (n == 0) then result = "zero"; : x = 1.0 / n;`,
    );
    expect(await findInputs({ source, rule: "Zero", ...BRIEFLY })).toMatchObject({ found: false });
  });

  const loan = ruleset(
    "Double amount; Double income; String purpose;",
    "amount, income, purpose",
    `Yes: if (amount <= 0.35 * income and income > 1000) then result = "yes";`,
  );

  it("keeps what is set, and prefers a real row", async () => {
    const rows = [
      { amount: 9000, income: 2000, purpose: "car" },
      { amount: 1234.5, income: 54321, purpose: "boat" },
    ];
    expect((await found({ source: loan, rule: "Yes", rows })).inputs).toEqual(rows[1]);
    const { inputs } = await found({ source: loan, rule: "Yes", rows, set: { amount: 30_000 } });
    expect(inputs).toMatchObject({ amount: 30_000, purpose: "boat" });
  });

  it("finds a boundary to its last digit, and promises nothing beyond it", async () => {
    const set = { amount: 9000, income: 12_500.5, purpose: "car" };
    const { changes } = await found({ source: loan, rule: "Yes", set, change: ["amount"] });
    expect(changes).toEqual([{ name: "amount", from: 9000, to: expect.closeTo(4375.175, 2) }]);
  });

  it("changes two inputs only if one will not do", async () => {
    const change = ["amount", "income"];
    const source = ruleset(
      "Double amount; Double income;",
      "amount, income",
      `Yes: if (amount < 500 and income >= 1000) then result = "yes";`,
    );
    const both = await found({ source, rule: "Yes", set: { amount: 900, income: 20 }, change });
    expect(both.inputs).toEqual({ amount: 499.99, income: 1000 });
    const one = await found({ source, rule: "Yes", set: { amount: 100, income: 20 }, change });
    expect(one.changes).toEqual([{ name: "income", from: 20, to: 1000 }]);
    const none = await found({ source, rule: "Yes", set: { amount: 100, income: 2000 }, change });
    expect(none.changes).toEqual([]);
  });

  it.each([
    ["built", 1975, "1974"],
    ["modelYear", 2501, "2500"],
    ["postcode", 10116, "10115"],
    ["amount", 1975, "1,974"],
    ["miles", 4201, "4,200"],
  ])("writes %s as people do", async (name, limit, shown) => {
    const source = ruleset(
      `Integer ${name};`,
      name,
      `A: if (${name} < ${limit}) then result = "a";`,
    );
    const { summary } = await found({
      source,
      rule: "A",
      set: { [name]: limit + 9 },
      change: [name],
    });
    expect(summary).toContain(`if ${name} were ${shown}.`);
  });

  it("does not take the name of a table for a value", () => {
    const source = ruleset(
      'String town; Table rates = new Table("rates");',
      "town",
      'A: if (town == "Rye") then result = "a";',
    );
    const request = { source, tables: new Map([["rates", tableFromRows([{ rate: 1 }])]]) };
    const [{ values }] = axesOf([new Version(request)], request, []);
    expect(values).toContain("Rye");
    expect(values).not.toContain("rates");
  });

  it("says so when it has no facts to match", async () => {
    const source = `ruleset T {
      class Order { Double total; }
      variables { Double limit; } inputs { limit };
      void process() using PatternMatch { Over: when (Order o (o.total > limit)) do { println(1); } }
    }`;
    const codes = async (facts: FindRequest["facts"]) =>
      (await findInputs({ source, rule: "Over", facts, ...BRIEFLY })).notices.map(
        ({ code }) => code,
      );
    expect(await codes([])).toEqual(["not-flat", "no-facts"]);
    expect(await codes([["Order", [{ total: null }]]])).toEqual(["not-flat"]);
  });

  it("stops when it is told to", async () => {
    const stop = new AbortController();
    const request = { source: loan, where: "amount > 1 and amount < 1", seconds: 600 };
    const asking = findInputs(request, { signal: stop.signal, onProgress: () => stop.abort() });
    await expect(asking).rejects.toThrow(/abort/);
  });
});

describe("trying every row", () => {
  const never = (test: string, more = "") =>
    findInputs({
      source: ruleset(
        `Boolean a; Boolean b; ${more}`,
        "a, b",
        `Never: if (${test}) then result = "yes"; ${more && ": seen = a;"}`,
      ),
      rule: "Never",
      ...BRIEFLY,
      seconds: 5,
    });

  it("is a proof", async () => {
    expect(await never("a and not a")).toMatchObject({ found: false, proven: true, inputs: null });
  });

  it("includes unknown inputs", async () => {
    expect((await never("a == null and b")).inputs).toEqual({ a: null, b: true });
  });

  it.each([
    ["a and random() < 0.000001", ""],
    ['a and now() < date("1999-01-01")', ""],
    ["a and seen", "static Boolean seen = false;"],
  ])("proves nothing of %s", async (test, more) => {
    expect(await never(test, more)).toMatchObject({ found: false, proven: false });
  });
});

describe("two versions", () => {
  const compare = (before: string, source: string, seconds = 20) =>
    compareVersions({ source, before: { source: before }, seconds });
  const over = (declaration: string, test = "x > 5") =>
    ruleset(declaration, "x", `: if (${test}) then result = "yes";`);

  it("differ at a boundary", async () => {
    expect(await compare(over("Double x;"), over("Double x;", "x >= 5"))).toMatchObject({
      same: false,
      proven: true,
      inputs: { x: 5 },
      differences: [{ name: "result", before: "no", after: "yes" }],
    });
  });

  it("differ by rounding alone, which is said", async () => {
    const sum = (text: string) => ruleset("Double a; Double y;", "a", `: y = ${text};`, "y");
    const { same, summary } = await compare(sum("a + 0.1 + 0.2"), sum("a + 0.3"));
    expect(same).toBe(false);
    expect(summary).toContain("only rounding");
  });

  it.each([
    ["Continuous x = new Continuous(0, 10);", "Continuous x = new Continuous(0, 9);"],
    ["Discrete x = new Discrete(1, 7);", "Discrete x = new Discrete(1, 7, 8);"],
    ["Integer x;", "Double x;"],
  ])("differ on a value that only one accepts: %s and %s", async (before, after) => {
    const { same, differences } = await compare(over(before), over(after), 0.2);
    expect([same, differences[0].name]).toEqual([false, "(error)"]);
  });

  it("differ in an input or an output that only one has", async () => {
    const plain = ruleset("Boolean a;", "a", `: if (a) then result = "yes";`);
    const stricter = ruleset(
      "Boolean a; Boolean b;",
      "a, b",
      `: if (a and b != true) then result = "yes";`,
    );
    expect((await compare(plain, stricter)).inputs).toEqual({ a: true, b: true });
    const wider = plain.replace("outputs { result }", "outputs { result, a }");
    expect((await compare(plain, wider)).differences).toMatchObject([{ name: "a", before: null }]);
  });
});

describe("a request at fault", () => {
  const source = ruleset("Integer n;", "n", `Big: if (n > 5) then result = "yes";`);
  it.each([
    [{ rule: "Bug" }, /Bug/],
    [{}, /either a rule/],
    [{ where: "m > 1" }, /"m"/],
    [{ where: "n + 1" }, /true or false/],
    [{ rule: "Big", set: { n: "many" } }, /whole number/],
    [{ rule: "Big", set: { n: 1 }, change: ["result"] }, /result/],
    [{ rule: "Big", change: ["n"] }, /row to start from/],
    [{ rule: "Big", rows: [{ n: 1 }], row: 1 }, /no row 1/],
    [{ rule: "Big", seconds: 0 }, /time limit/],
  ])("is refused: %j", async (request, message) => {
    await expect(findInputs({ source, ...request })).rejects.toThrow(message);
  });
});
