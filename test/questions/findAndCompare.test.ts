// `find` and `compare` against trying every input. RECKON_TRIALS raises the number of rulesets.
import { describe, expect, it } from "vitest";
import { exactJson } from "../../core/base/longDecimal";
import { ReckonError } from "../../core/base/errors";
import { Random } from "../../core/base/random";
import { readyModel } from "../../core/learning/model/answers";
import type { Solver } from "../../core/rules/analysis/solve/prover";
import { checkRuleset } from "../../core/rules/formats/read";
import { compareVersions } from "../../core/usecases/questions/compareVersions";
import { findInputs } from "../../core/usecases/questions/findInputs";
import { openRun, prepareRules, readRules, type RunRequest } from "../../core/usecases/runRules";
import { train } from "../../core/usecases/train";
import { drawTable } from "../support/networks";
import { drawRowRuleset, everyRow } from "../support/rowRulesets";
import { z3 } from "../support/z3";

type Row = Record<string, unknown>;

const seeds = Array.from({ length: Number(process.env.RECKON_TRIALS ?? 10) }, (_, at) => 100 + at);

/** Plain runs, which give nothing where they fail. */
function runnerOf(request: RunRequest) {
  const prepared = prepareRules(request);
  return (set: Row) => {
    try {
      return openRun({ ...request, set }, prepared).all();
    } catch (error) {
      if (error instanceof ReckonError) return undefined;
      throw error;
    }
  };
}

const shown = (run: ReturnType<ReturnType<typeof runnerOf>>) => exactJson(run?.outputs ?? "fails");

let solverCalls = 0;
const solver: Solver = { open: (signal) => (solverCalls++, z3.open(signal)) };

const WAYS = [
  ["the solver", { solver, solverFirst: true }],
  ["the search", {}],
] as const;
const seconds = 60;

describe.each(WAYS)("with %s first", (_, control) => {
  it("find agrees with trying every input", async () => {
    const tally = { found: 0, impossible: 0 };
    const callsBefore = solverCalls;
    for (const seed of seeds) {
      const drawn = drawRowRuleset(seed);
      const request = { source: drawn.source, tables: drawn.tables, seconds };
      const run = runnerOf(request);
      const runs = everyRow(drawn).map(run);
      for (const { label } of readRules(request).rules.filter(({ label }) => label)) {
        const { found, proven, inputs } = await findInputs({ ...request, rule: label }, control);
        const canFire = runs.some((each) => each?.fired[label!]);
        expect({ found, proven }, `${label} in ${drawn.source}`).toEqual({
          found: canFire,
          proven: true,
        });
        if (found) expect(run(inputs!)!.fired[label!]).toBeGreaterThan(0);
        tally[found ? "found" : "impossible"]++;
      }
    }
    expect(Math.min(tally.found, tally.impossible)).toBeGreaterThan(seeds.length / 2);
    expect(solverCalls - callsBefore >= tally.found / 2).toBe("solver" in control);
  });

  it("compare agrees with trying every input", async () => {
    const tally = { same: 0, differ: 0 };
    for (const seed of seeds) {
      const drawn = drawRowRuleset(seed);
      const request = { source: drawn.source, tables: drawn.tables, seconds };
      const rows = everyRow(drawn);
      const old = runnerOf(request);
      for (const source of editsOf(request, seed)) {
        const edited = runnerOf({ ...request, source });
        const agree = rows.every((row) => shown(old(row)) === shown(edited(row)));
        const { same, proven, inputs } = await compareVersions(
          { ...request, source, before: request },
          control,
        );
        expect({ same, proven }, `${drawn.source}\n${source}`).toEqual({
          same: agree,
          proven: true,
        });
        if (!same) expect(shown(old(inputs!))).not.toBe(shown(edited(inputs!)));
        tally[same ? "same" : "differ"]++;
      }
    }
    expect(Math.min(tally.same, tally.differ)).toBeGreaterThan(seeds.length / 5);
  });

  it("the smallest change is that which trying every value gives", async () => {
    for (const seed of seeds) {
      const random = new Random(seed);
      const test = (name: string) =>
        `${name} ${["<", "<=", ">", ">=", "=="][random.below(5)]} ${random.below(41)}`;
      const either = (name: string) => `(${test(name)} or ${test(name)})`;
      const source = `ruleset Change {
        variables { Integer a; Integer b; Boolean ok = false; } inputs { a, b }; outputs { ok };
        void process() { Yes: if (${either("a")} and (${test("b")} or 2 * a + b == ${random.below(120)})) then ok = true; }
      }`;
      const run = runnerOf({ source });
      const set = { a: random.below(41), b: random.below(41) };
      const fits = Array.from({ length: 301 }, (_, at) => at - 150).filter(
        (a) => run({ ...set, a })!.outputs.ok,
      );
      const { found, proven, inputs, changes } = await findInputs(
        { source, rule: "Yes", set, change: ["a"], seconds: "solver" in control ? seconds : 0.3 },
        control,
      );
      expect(found, source).toBe(fits.length > 0);
      if ("solver" in control) expect(proven).toBe(true);
      if (!found) continue;
      const to = inputs!.a as number;
      expect(Math.abs(to - set.a), source).toBe(Math.min(...fits.map((a) => Math.abs(a - set.a))));
      if (to === set.a) continue;
      const past =
        to < set.a
          ? fits.filter((a) => a <= to).length === to + 151
          : fits.filter((a) => a >= to).length === 151 - to;
      expect(changes![0].beyond, source).toBe(
        past && "solver" in control ? (to < set.a ? "or less" : "or more") : undefined,
      );
    }
  });
});

it.each([
  ["a fee", "fee = round(amount * 0.015, 2);", "or less"],
  ["a sum and a quotient", "fee = round((amount + 25) / 12, 2);", "or less"],
  ["a division by 0 further on", "fee = 100 / (amount - 1717);", undefined],
  ["a gap further on", 'if (amount * 2 == 3434.5) decision = "refer";', undefined],
])("says how far a change of money holds, with %s", async (_, rule, beyond) => {
  const source = `ruleset Loan {
    variables { Decimal amount; Decimal fee; String decision = "refer"; }
    inputs { amount };
    outputs { decision, fee };
    void process() using Script { Small: if (amount <= 4200) decision = "accept"; Next: ${rule} }
  }`;
  const asked = { where: 'decision == "accept"', set: { amount: 9000 }, change: ["amount"] };
  const { changes } = await findInputs({ source, ...asked }, { solver: z3 });
  expect(changes).toEqual([{ name: "amount", from: 9000, to: 4200, beyond }]);
});

it("claims no false proof where inputs have no end", async () => {
  for (const seed of seeds.slice(0, seeds.length / 2)) {
    const drawn = drawRowRuleset(seed, { closed: false });
    const request = { source: drawn.source, tables: drawn.tables, seconds: 0.5 };
    const runs = everyRow(drawn).map(runnerOf(request));
    for (const { label } of readRules(request).rules) {
      if (!label || !runs.some((each) => each?.fired[label])) continue;
      const { found, proven } = await findInputs({ ...request, rule: label }, WAYS[0][1]);
      expect(found || !proven, `${label} in ${drawn.source}`).toBe(true);
    }
    for (const source of editsOf(request, seed)) {
      const edited = everyRow(drawn).map(runnerOf({ ...request, source }));
      if (edited.every((each, at) => shown(each) === shown(runs[at]))) continue;
      const { same, proven } = await compareVersions(
        { ...request, source, before: request },
        WAYS[0][1],
      );
      expect(same && proven, `${drawn.source}\n${source}`).toBe(false);
    }
  }
});

/** Up to three versions that differ in one operator, and have no errors. */
function editsOf(request: RunRequest, seed: number): string[] {
  const { source } = request;
  const swaps: Record<string, string> = {
    " < ": " <= ",
    " <= ": " < ",
    " > ": " >= ",
    " >= ": " > ",
    " and ": " or ",
    " == ": " != ",
    " + ": " - ",
  };
  const places = new Random(seed).shuffle([...source.matchAll(/ (<=?|>=?|and|==|\+) /g)]);
  return places
    .map(
      ({ 0: text, index }) =>
        source.slice(0, index) + swaps[text] + source.slice(index + text.length),
    )
    .filter((edited) => checkRuleset(edited).problems.every(({ severity }) => severity !== "error"))
    .slice(0, 3);
}

describe("a proof", () => {
  const ruleset = (blocks: string, outputs = "y") =>
    `ruleset T { variables { Integer n; Double x; Double y; Double z = 1; } inputs { n, x }; outputs { ${outputs} }; ${blocks} }`;
  const control = { solver };

  it("holds for a set variable that is no input", async () => {
    const source = ruleset("void process() { Big: if (z > 5 and x > 0) then y = 1; }");
    expect(await findInputs({ source, rule: "Big" }, control)).toMatchObject({
      found: false,
      proven: true,
    });
    expect(await findInputs({ source, rule: "Big", set: { z: 6 } }, WAYS[0][1])).toMatchObject({
      found: true,
    });
  });

  it("does not overlook an output that only one version lists", async () => {
    const blocks = "void process() { : y = 1; }";
    const versions = { source: ruleset(blocks, "y, z"), before: { source: ruleset(blocks) } };
    expect(await compareVersions(versions, WAYS[0][1])).toMatchObject({ same: false });
  });

  it("shows that a rewording changes nothing", async () => {
    const [before, source] = ["n > 7 and x < 2", "not (x >= 2) and n >= 8"].map((test) =>
      ruleset(`void process() { : if (${test}) then y = x; }`),
    );
    expect(await compareVersions({ source, before: { source: before } }, control)).toMatchObject({
      same: true,
      proven: true,
    });
  });

  it("reaches through a long sum whose tests are reworded, but not past one that differs", async () => {
    const [before, same, other] = [
      (at: number) => `n > ${at}`,
      (at: number) => `n >= ${at + 1}`,
      (at: number) => `n >= ${at + 1} and n != 7777`,
    ].map((test) => {
      const rules = Array.from(
        { length: 60 },
        (_, at) => `: if (${test(3 * at)} and x < ${(at * 37) % 60}) then z = z + ${at}.1;`,
      );
      return ruleset(`void process() { ${rules.join("\n")} }`, "z");
    });
    const compare = (source: string) =>
      compareVersions({ source, before: { source: before }, seconds }, WAYS[0][1]);
    expect(await compare(same)).toMatchObject({ same: true, proven: true });
    expect(await compare(other)).toMatchObject({ same: false, inputs: { n: 7777 } });
  });

  it("is not claimed past a loop, whose line is named", async () => {
    const source = ruleset(
      "void process() {\n: while (n > 0 and n < 50) do { n = n - 1; }\nNever: if (n == 3) then y = 1; }",
    );
    expect(await findInputs({ source, rule: "Never", seconds: 0.2 }, control)).toMatchObject({
      found: false,
      proven: false,
      notices: [{ code: "not-flat", place: { line: 2 } }],
    });
  });
});

describe.each(WAYS)("a plausible answer, with %s first", (_, control) => {
  const source = `ruleset Loan {
    variables { Decimal amount; Decimal income; Decimal debt; Integer months; Boolean ok = false; }
    inputs { amount, income, debt, months }; outputs { ok };
    void process() { Ok: if (amount / months + debt <= 0.3 * income) then ok = true; }
  }`;
  const set = { amount: 9000, income: 1000, debt: 400, months: 12 };
  const changesOf = async (change: string[], more = {}) =>
    (await findInputs({ source, rule: "Ok", set, change, seconds, ...more }, control)).changes!;

  it("makes no number negative if another change will do", async () => {
    // 9000 / 12 + 400 = 1150, which is 30% of 3833.33… A debt of -450 is nearer.
    expect(await changesOf(["income", "debt"])).toMatchObject([{ name: "income", to: 3833.34 }]);
  });

  it("does so if nothing else will", async () => {
    expect(await findInputs({ source, rule: "Ok", set, change: ["debt"] }, control)).toMatchObject({
      changes: [{ name: "debt", to: -450 }],
      notices: [{ code: "negative" }],
      summary: expect.stringMatching(/^No plausible change was found: rule Ok would fire if debt/),
    });
  });

  it("changes two inputs within the data before one beyond it", async () => {
    const rows = [set, { amount: 2000, income: 3000, debt: 100, months: 24 }];
    const [income, debt] = await changesOf(["income", "debt"], { rows });
    expect([income.name, debt.name]).toEqual(["income", "debt"]);
    expect(income.to).toBeLessThanOrEqual(3000);
    expect(debt.to).toBeGreaterThanOrEqual(100);
  });

  it("gives an example without negative amounts", async () => {
    const { inputs } = await findInputs({ source, rule: "Ok", seconds }, control);
    expect(Object.values(inputs!).filter((value) => !(Number(value) >= 0))).toEqual([]);
  });
});

it("finds the smallest change through a default model", async () => {
  const table = drawTable(400, (random) => {
    const [income, amount] = [1000 * (20 + random.below(60)), 500 * (1 + random.below(60))];
    return {
      income,
      amount,
      outcome: amount / income + random.between(-0.1, 0.1) > 0.35 ? "bad" : "good",
    };
  });
  const { model } = await train({ table, settings: { targets: ["outcome"] } });
  const source = `ruleset Loan {
    variables { Double income; Double amount; Model model = new Model("risk"); String decision = "decline"; }
    inputs { income, amount }; outputs { decision };
    void process() { Accept: if (model.score(this, "bad") < 0.2) then decision = "accept"; }
  }`;
  const request = { source, models: new Map([["risk", readyModel(model)]]) };
  const set = { income: 40_000, amount: 25_000 };
  const { inputs } = await findInputs(
    { ...request, rule: "Accept", set, change: ["amount"], seconds },
    { solver },
  );
  const run = runnerOf(request);
  const accepts = (amount: number) => run({ ...set, amount })!.outputs.decision === "accept";
  let most = set.amount;
  while (!accepts(most)) most -= 10;
  expect(accepts(inputs!.amount as number)).toBe(true);
  expect(inputs!.amount).toBeGreaterThanOrEqual(most);

  const moved = await compareVersions(
    { ...request, source: source.replace("0.2", "0.21"), before: request, seconds },
    WAYS[0][1],
  );
  const { income, amount } = moved.inputs as Record<string, number>;
  expect(
    income >= 20_000 && income <= 79_000 && amount >= 500 && amount <= 30_000,
    moved.summary,
  ).toBe(true);
});
