import { describe, expect, test } from "vitest";
import { Instance } from "../../../../core/rules/run/instance";
import { gatherPlugins, type PluginEngine } from "../../../../core/rules/run/plugins";
import { checkRules } from "../../../../core/usecases/checkRules";
import { environmentOf, prepareRules } from "../../../../core/usecases/runRules";
import { run } from "../../../support/rules";

describe("inputs", () => {
  const source = `ruleset T {
    variables { Integer n = 7; Boolean b; String s; Date d; Double[] xs; }
    inputs { n, b, s, d, xs }; outputs { n, b, s, d, xs }; void process() {} }`;

  test("are read as their variables' types", () => {
    const set = { n: "1,200", b: "Yes", s: 12, d: "2024-03-01 09:30", xs: "1, 2.5" };
    const outputs = { n: 1200, b: true, s: "12", d: "2024-03-01T09:30:00", xs: [1, 2.5] };
    expect(run(source, { set }).outputs).toEqual(outputs);
  });

  test("are unknown when blank, even with an initial value", () => {
    expect(run(source, { set: { n: "" } }).outputs.n).toBe(null);
  });

  test.each([
    [{ set: { n: "1.5" } }, '"n" needs a whole number, but is given "1.5".'],
    [{ set: { b: "perhaps" } }, '"b" needs true or false'],
    [{ set: { xz: 1 } }, 'There is no input "xz". Did you mean "xs"?'],
    [{ rows: [{ N: 1 }] }, 'There is no column for the input "n". Did you mean "N"?'],
    [{ set: { b: 1, s: "", d: null, xs: [] }, rows: [{ n: 1 }, { n: "x" }] }, 'row 1: "n" needs'],
    [{ dump: ["Order"] }, 'no class "Order"'],
  ])("%j is refused", (options, message) => {
    expect(() => run(source, options)).toThrow(message);
  });
});

const COUNTER = `ruleset T {
  class Item { Integer id; Integer seen = 0; Item next; }
  variables { Integer x; static Integer total = 0; static Series s = new Series(3); static List all = {};
    Double draw; Integer items; static Date first; }
  inputs { x }; outputs { total, draw, items, s, first };
  void init() { Setup: { Item a = new Item(1); a.next = a; wm.assert(a); all.add(a); println("init"); } }
  void preProcess() { : wm.assert(new Item(x)); : s.add(x); : draw = random(); : if (first == null) first = now(); }
  void process() using PatternMatch { See: when (Item i ()) do { i.seen++; total += i.id; } }
  void postProcess() { : items = wm.findAllInstances(Item).size(); Once: { total += 100; disable("Once"); } }
  Integer double(Integer n) { : return 2 * n; }
  void processAbleEvent(Object event) { : total += event.amount; }
  void processTimerEvent() { : println("tick " + hour(now())); }
}`;

test("with fresh, each row gives what it gives alone", () => {
  const rows = [5, 6, 7].map((x) => ({ x }));
  const options = { now: "2024-01-01", facts: [["Item", [{ id: 20 }]] as const] };
  const result = run(COUNTER, { ...options, rows, fresh: true });
  expect(result.rows).toEqual(rows.map((set) => run(COUNTER, { ...options, set }).outputs));
  expect(result.fired).toEqual({ Setup: 1, See: 9, Once: 3 });
  expect(result.printed).toEqual(["init"]);
});

test("the clock follows a column", () => {
  const source = `ruleset T { variables { Integer h; } outputs { h }; void process() { : h = hour(now()); } }`;
  const rows = [{ at: "2024-01-01T03:00" }, { at: 7200 }];
  expect(run(source, { rows, time: "at" }).rows).toEqual([{ h: 3 }, { h: 2 }]);
  expect(() => run(source, { rows: [...rows, { at: null }], time: "at" })).toThrow(/^row 2: /);
});

describe("a live instance", () => {
  const { compiled } = prepareRules({ source: COUNTER });
  function started() {
    const instance = new Instance(compiled);
    instance.initialise({ wall: 0 });
    return instance;
  }
  function feed(instance: Instance, x: number) {
    instance.cycle(instance.readInputs({ x }));
    return instance.outputs();
  }

  test("goes on from its state as JSON exactly as it would have", () => {
    const original = started();
    for (const x of [2, 3]) feed(original, x);
    const copy = new Instance(compiled);
    copy.restore(JSON.parse(JSON.stringify(original.save())));
    for (const x of [4, 5]) expect(feed(copy, x)).toEqual(feed(original, x));
    expect(copy.outputs().total).toBe(1 + 2 + 3 + 4 + 5 + 100);
    expect(copy.runtime.fired).toEqual(original.runtime.fired);
    expect((copy.runtime.variables[3] as unknown[])[0]).toBe(copy.runtime.memory.instances(0)[0]);
  });

  test("refuses the state of another ruleset", () => {
    const other = prepareRules({ source: "ruleset U { void process() {} }" }).compiled;
    expect(() => new Instance(other).restore(started().save())).toThrow("another ruleset");
  });

  test("takes events, ticks and calls", () => {
    const instance = started();
    instance.event({ amount: 4 });
    instance.tick({ wall: 7_200_000 });
    expect(instance.outputs().total).toBe(4);
    expect(instance.runtime.printed).toEqual(["init", "tick 2"]);
    expect(instance.call("double", [21])).toBe(42);
    expect(() => instance.call("doubel")).toThrow('Did you mean "double"?');
  });
});

describe("plug-ins", () => {
  const Reverse: PluginEngine = {
    refuse: (rule) => (rule.body.kind === "loop" ? "It has no loops." : undefined),
    start: (block, runtime) => ({
      infer() {
        for (const rule of block.rules.toReversed()) if (runtime.test(rule)) runtime.fire(rule);
      },
    }),
  };
  const functions = { twice: (x: number) => 2 * x, broken: () => JSON.parse("{") };
  const Faulty = { start: () => ({ infer: () => JSON.parse("{") }) };
  const plugins = gatherPlugins([
    ["p.mjs", { default: { functions, engines: { Reverse, Faulty } } }],
  ]);
  const source = (engine: string, rules: string) =>
    `ruleset T { functions { twice/1, broken/0 }; void process() using ${engine} { ${rules} } }`;

  test("supply functions and engines", () => {
    const text = source("Reverse", ": println(1); : if (true) println(twice(4));");
    expect(run(text, { plugins }).printed).toEqual(["8", "1"]);
    expect(() => run(text)).toThrow("Reverse");
    expect(() => run(source("Script", ""))).toThrow('Nothing supplies the function "twice"');
  });

  test("tell the check every rule that their engine refuses", () => {
    const text = source(
      "Reverse",
      "\nA: while (true) do {}\n: println(1);\n  B: do {} until (true);",
    );
    expect(checkRules(text, environmentOf({ plugins }))).toMatchObject([
      {
        severity: "error",
        line: 2,
        column: 1,
        message: "Reverse cannot run rule A. It has no loops.",
      },
      { code: "rule-form", line: 4, column: 3 },
    ]);
  });

  test("are blamed for their own faults", () => {
    const attempt = (engine: string, rules: string) => () =>
      run(source(engine, rules), { plugins });
    expect(attempt("Script", ": broken();")).toThrow("line 1: The function broken failed");
    expect(attempt("Faulty", "")).toThrow("line 1: The plug-in's engine Faulty failed");
    expect(attempt("Reverse", "L: while (true) do {}")).toThrow("Reverse cannot run rule L.");
    expect(() => gatherPlugins([["p.mjs", {}]])).toThrow("p.mjs: The plug-in exports neither");
    const clash = { engines: { Forward: Reverse } };
    expect(() => gatherPlugins([["p.mjs", clash]])).toThrow("already an engine");
  });
});

test("facts that lack a column warn only of a field that is tested and never given a value", () => {
  const source = `ruleset T { class Claim { Integer id; Double cost; Boolean paid; String note; Integer tries = 0; }
    void process() { : when (Claim c (c.cost > 9 and c.paid == null and c.tries < 3)) do { c.paid = true; } } }`;
  expect(run(source, { facts: [["Claim", [{ id: 1 }]]] }).warnings).toEqual([
    'The field "cost" of Claim has no column, so the rules that test it find it unknown.',
  ]);
});

test("a clock that follows moments is converted to a period's zone, and one of local times is not", () => {
  const source = `ruleset T { variables { TimePeriod night = new TimePeriod("22:00-06:00", "America/New_York"); Boolean late; }
    outputs { late }; void process() { : late = night.isActive(); } }`;
  const lateAt = (type: "date" | "integer", value: number, zoned?: boolean) => {
    const at = {
      name: "at",
      type,
      kind: "continuous",
      role: "input",
      zoned,
      values: Float64Array.of(value),
    } as const;
    return run(source, { rows: { rowCount: 1, columns: [at] }, time: "at" }).outputs.late;
  };
  const eleven = Date.UTC(2025, 0, 1, 23);
  expect([
    lateAt("date", eleven),
    lateAt("date", eleven, true),
    lateAt("integer", eleven / 1000),
  ]).toEqual([true, false, false]);
});
