import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Random } from "../../../../../core/base/random";
import { TREES } from "../../../../../core/rules/engines/rete/beta/ranges";
import { Summaries } from "../../../../../core/rules/engines/rete/beta/summaries";
import { GrowingRule } from "../../../../../core/rules/engines/rete/growing/growingRule";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import { compileRuleset } from "../../../../../core/rules/run/compile";
import { RuleRun } from "../../../../../core/rules/run/ruleRun";
import type { Probe } from "../../../../../core/rules/runtime/probe";
import type { Struct } from "../../../../../core/rules/runtime/values";
import { exportRules } from "../../../../../core/usecases/exportRules";
import { generateRuleset } from "./generateRuleset";
import { ENGINES, Session } from "./session";

/** `RECKON_RULESETS=50000` makes a longer search. */
const RULESETS = Number(process.env.RECKON_RULESETS ?? 2000);
const USUAL_TREES = { ...TREES };
const BATCHES = 10;
const ROWS = [1, 1, 2, null].map((row) => ({ row }));

/** Endings for `init`, after which blocks remember matches. */
const PREPARATIONS = [
  ": process();",
  ": other(); : process(); : wm.assert(kept);",
  ": wm.assert(kept); : process(); : other(); : kept.x = 1;",
  ": other();",
];

/** From row `reloadsAt` on, each goes on from the saved state. */
function history(source: string, engine: string, reloadsAt = ROWS.length) {
  const session = new Session(source, engine);
  return ROWS.map((row, at) => {
    if (at >= reloadsAt) session.reload();
    return { printed: session.cycle(row), facts: session.facts().join() };
  });
}

/** What the debugger hears of facts and matches. Between two firings, the order is free. */
function reports(source: string, engine: string) {
  const spans: string[][] = [[]];
  const note = (...parts: unknown[]) =>
    spans.at(-1)!.push(
      parts
        .flat()
        .map((part) => (part as Struct).f0 ?? part)
        .join(),
    );
  const listeners: Partial<Probe> = {
    test: (_, result) => result,
    fire: (rule, _, facts = []) => void (spans.push([]), note("fire", rule, facts)),
    rearm: (rule, facts) => void note("rearm", rule, facts),
    retract: (fact) => void note("retract", fact),
  };
  const probe = new Proxy(listeners, {
    get: (known, name) => Reflect.get(known, name) ?? (() => {}),
  });
  const session = new Session(source, engine, { probe: probe as Probe });
  const printed = ROWS.flatMap((row) => session.cycle(row));
  return { printed, spans: spans.map((span) => span.sort().join(" ")) };
}

/** Makes Rete use its trees on a handful of facts, for one test. */
function plantTrees(long: number, patience: number) {
  onTestFinished(() => void Object.assign(TREES, USUAL_TREES));
  Object.assign(TREES, { long, patience });
}

describe("Rete and Lite", { timeout: 600_000 }, () => {
  it.each([...Array(BATCHES).keys()])(
    "fire the same rules on the same facts in the same order, batch %i",
    (batch) => {
      let firings = 0;
      for (let seed = batch; seed < RULESETS; seed += BATCHES) {
        const source = generateRuleset(seed);
        const expected = history(source, "PatternMatchLite", seed % 7 === 0 ? 0 : undefined);
        expect(
          history(source, "PatternMatchRete", seed % 3 === 0 ? 0 : undefined),
          `seed ${seed}`,
        ).toEqual(expected);
        firings += expected.flatMap(({ printed }) => printed).length;
      }
      expect(firings / (RULESETS / BATCHES), "firings for each ruleset").toBeGreaterThan(5);
    },
  );

  it("fire the same when every comparison is searched in a tree", () => {
    for (let seed = 0; seed < RULESETS / 8; seed++) {
      plantTrees(1 + (seed % 3), seed % 5 === 0 ? 1 : 0);
      const source = generateRuleset(seed, "ranges");
      const [rete, lite] = ENGINES.map((engine) => history(source, engine));
      expect(rete, `seed ${seed}`).toEqual(lite);
    }
  });

  it.each([
    [
      "Double",
      ["0", "-0.0", "5e-324", "-5e-324", "1", "1.0000000000000002", "-1", "-0.9999999999999999"],
    ],
    [
      "Decimal",
      [
        "0.1",
        "0.1000000000000000000001",
        "0.0999999999999999999999",
        "0.1000000000000000000002",
        "1",
      ].map((text) => `new Decimal("${text}")`),
    ],
    ["String", ['""', '"a"', '"a "', '"B"', '"10"', '"9"', '"é"']],
    [
      "Date",
      ['"2024-01-01"', '"2024-01-01T00:00:01"', '"1969-12-31"'].map((text) => `date(${text})`),
    ],
  ])("tell neighbouring values of %s apart in a tree", (type, values) => {
    plantTrees(1, 0);
    const facts = [...values, ...values, "null"].map(
      (value, id) => `: wm.assert(new A(${id}, ${value}));`,
    );
    const sides = [
      "b.v ORDER a.v",
      ...(type === "String" ? [] : ["a.v - b.v ORDER 1", "abs(b.v - a.v) ORDER 1"]),
    ];
    const rules = ["<", "<=", ">", ">="].flatMap((order) =>
      sides.map(
        (test) =>
          `: when (A a () & A b (${test.replace("ORDER", order)})) do { println(a.id + " " + b.id); }`,
      ),
    );
    const source = `ruleset T { class A { Integer id; ${type} v; }
      void init() { ${facts.join(" ")} } void process() using ENGINE { ${rules.join(" ")} } }`;
    const [rete, lite] = ENGINES.map((engine) => new Session(source, engine).cycle());
    expect(rete).toEqual(lite);
    expect(rete.length).toBeGreaterThan(50);
  });

  it("give the same aggregates over wide ranges, as facts come, change and go", () => {
    plantTrees(1, 0);
    const summed = vi.spyOn(Summaries.prototype, "resultIn");
    onTestFinished(() => summed.mockRestore());
    const long = (digit: number) => `new Decimal("0.100000000000000000000${digit}")`;
    const FIELDS = {
      // The last two keys have one hash.
      k: ["Integer", "0", "0", "0", "1", "1073741824"],
      n: ["Integer", "-3", "0", "1", "2", "5", "8", "9007199254740992"],
      d: ["Double", "0", "-0.0", "0.1", "1e16", "-1e16", "0.3", "-2.5"],
      huge: ["Double", "1e308", "-1e308", "1", "2", "3"],
      m: ["Decimal", long(1), long(2), long(3), "0.1", "1", "2.25"],
      s: ["String", '""', '"a"', '"B"', '"ab"'],
      t: ["Date", 'date("2024-01-01")', 'date("2024-01-01T00:00:01")', 'date("1969-12-31")'],
    };
    for (let seed = 0; seed < RULESETS / 16; seed++) {
      const random = new Random(seed);
      const pick = <Item>(items: Item[]) => items[random.below(items.length)];
      const value = (field: keyof typeof FIELDS) => pick([...FIELDS[field].slice(1), "null"]);
      const names = Object.keys(FIELDS) as (keyof typeof FIELDS)[];
      const assert = (id: number) => `wm.assert(new A(${id}, ${names.map(value).join()}));`;
      const rules = [0, 1, 2].map((rule) => {
        const by = pick(["id", "n", "d", "m", "s", "t"]);
        const bound = () => `b.${by} ${pick(["<", "<=", ">", ">="])} a.${by}`;
        const near = by === "s" ? [] : [`abs(b.${by} - a.${by}) <= 4`, `a.${by} - b.${by} < 2`];
        const bounds = [pick([bound(), ...near]), pick(["", "", bound(), ...near])];
        const tests = random.below(4) === 0 ? [] : bounds;
        tests.push(pick(["", "b.k == a.k", "b.k == a.k", "a.n > 0", "b != a", "b.n != 1 + a.k"]));
        const over = `A b (${tests.filter(Boolean).join(" and ")})`;
        const kind = pick(["count", "sum", "sum", "average", "min", "max"]);
        const field = pick(kind.startsWith("m") ? names : names.slice(1, 5));
        const type = kind === "average" && field === "n" ? "Double" : FIELDS[field][0];
        const aggregate =
          kind === "count"
            ? `Integer r = count(${over})`
            : `${type} r = ${kind}(${over}, b.${field})`;
        return `: when (A a () & ${aggregate}) do { println("${rule} " + a.id + " " + r); }`;
      });
      const changes = [1, 2, 3].map((id) => {
        const field = pick(names);
        const fact = `wm.findAllInstances(A)[${random.below(20)}]`;
        const change = pick([`${fact}.${field} = ${value(field)};`, `wm.retract(${fact});`]);
        return `: if (row == ${id}) then { ${change} ${assert(30 + id)} }`;
      });
      const source = `ruleset T {
        class A { Integer id; ${names.map((name) => `${FIELDS[name][0]} ${name};`).join(" ")} }
        variables { Integer row; } inputs { row };
        void init() { ${Array.from({ length: 24 }, (_, id) => `: ${assert(id)}`).join(" ")} }
        void preProcess() { ${changes.join(" ")} }
        void process() using ENGINE { ${rules.join("\n")} } }`;
      const printedBy = (engine: string) => {
        const session = new Session(source, engine);
        return [0, 1, 2, 3].map((row) => session.cycle({ row }));
      };
      const printed = printedBy("PatternMatch");
      plantTrees(Infinity, Infinity);
      expect(printed, `seed ${seed}`).toEqual(printedBy(ENGINES[Number(seed % 20 === 0)]));
      plantTrees(1, 0);
    }
    expect(summed.mock.calls.length).toBeGreaterThan(RULESETS);
  });

  /** For each of 21 facts, numbered by `n`, an aggregate over all of them. */
  function aggregates(selector: string, amount: (n: number) => string | number) {
    plantTrees(1, 0);
    const facts = [...Array(21).keys()].map((n) => `: wm.assert(new A(${n}, ${amount(n)}));`);
    const source = `ruleset T { class A { Integer n; Decimal m; } void init() { ${facts.join(" ")} }
      void process() using ENGINE { : when (A a () & ${selector}) do { println(r); } } }`;
    return new Session(source, "PatternMatch").cycle();
  }

  it("count no fact between the two that are at an exact distance", () => {
    const selector = "Integer r = count(A b (b.m <= a.m + 9 and abs(b.m - a.m) == 1))";
    expect(aggregates(selector, (n) => n % 3).join()).toBe(Array(7).fill("7,14,7").join());
  });

  it("lose no part of a sum that is by itself too small for a Decimal", () => {
    const tiny = 'new Decimal("1e-200")';
    const amount = (n: number) => (n === 0 ? 7 : n % 2 === 0 ? 1 : `(${tiny} + 1) * (${tiny} - 1)`);
    const sums = aggregates("Decimal r = sum(A b (b.n <= a.n + 30), b.m)", amount);
    expect(new Set(sums)).toEqual(new Set([`7.${"0".repeat(398)}1`]));
  });

  it("fire the same while facts are only added, and after the first other change", () => {
    const asked = vi.spyOn(GrowingRule.prototype, "nextFiring");
    onTestFinished(() => asked.mockRestore());
    let grown = 0;
    for (let seed = 0; seed < RULESETS / 8; seed++) {
      const source = generateRuleset(seed, "adding");
      expect(
        history(source, "PatternMatch", seed % 5 === 0 ? 1 : undefined),
        `seed ${seed}`,
      ).toEqual(history(source, "PatternMatchLite"));
      grown += asked.mock.results.filter(({ value }) => value !== null).length;
      asked.mockClear();
    }
    expect(grown / (RULESETS / 8), "firings for each ruleset").toBeGreaterThan(5);
  });

  it("give a fresh row what a run of that row alone gives", () => {
    const options = { fresh: true, dump: ["A", "B", "C"] };
    for (let seed = 0; seed < RULESETS / 8; seed++) {
      plantTrees(1, seed % 3);
      const source = generateRuleset(
        seed,
        ([undefined, "ranges", undefined, "adding"] as const)[seed % 4],
      )
        .replace(/\}\s+void preProcess/, `${PREPARATIONS[seed % 7] ?? ""} $&`)
        .replaceAll("ENGINE", seed % 11 === 0 ? "PatternMatchLite" : "PatternMatch");
      const compiled = compileRuleset(loadRuleset(source));
      const stateAfter = (run: RuleRun, row: number) => {
        run.cycle(row);
        const { printed, memory } = run.instance.runtime;
        return [printed.splice(0), run.result().facts, memory.all().map(({ $id }) => $id)];
      };
      const started = () => {
        const run = new RuleRun(compiled, {}, { ...options, rows: ROWS });
        run.start();
        run.instance.runtime.printed.length = 0;
        return run;
      };
      const run = started();
      const { instance } = run;
      for (const row of ROWS.keys())
        expect(stateAfter(run, row), `seed ${seed}`).toEqual(stateAfter(started(), row));
      expect(run.instance === instance, `seed ${seed} keeps its instance`).toBe(true);
    }
  });

  it("tell the debugger the same", () => {
    for (let seed = 0; seed < RULESETS / 20; seed++) {
      const source = generateRuleset(seed);
      const [rete, lite] = ENGINES.map((engine) => reports(source, engine));
      expect(rete, `seed ${seed}`).toEqual(lite);
    }
  });

  it.each(ENGINES)("fire the same in an exported module (%s)", async (engine) => {
    for (let seed = 0; seed < 8; seed++) {
      const source = generateRuleset(seed);
      const text = exportRules({ source: source.replaceAll("ENGINE", engine) }).module;
      const module = await import(
        `data:text/javascript;base64,${Buffer.from(text).toString("base64")}`
      );
      const expected = history(source, "PatternMatchLite").flatMap(({ printed }) => printed);
      expect(module.run({ rows: ROWS }).printed, `seed ${seed}`).toEqual(expected);
    }
  });
});
