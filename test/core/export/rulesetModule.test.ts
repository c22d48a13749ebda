import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { tableFromRows } from "../../../core/data/rows";
import { gatherPlugins } from "../../../core/rules/run/plugins";
import { exportRules } from "../../../core/usecases/exportRules";
import type { RulesSetup } from "../../../core/usecases/runRules";
import { NODE } from "../../support/cli";
import { run } from "../../support/rules";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

/** Evaluates `expression` beside the exported module, in a Node that may not generate code. */
function inBareNode(setup: RulesSetup, expression: string) {
  const { module } = exportRules(setup);
  expect(module).not.toMatch(/^\s*import\b|\brequire\(/m);
  scratch.write("rules.mjs", module);
  const main = `import { run, start } from "./rules.mjs"; console.log(JSON.stringify(${expression}));`;
  const flags = ["--disallow-code-generation-from-strings", scratch.write("main.mjs", main)];
  return JSON.parse(execFileSync(NODE, flags, { encoding: "utf8" }));
}

const parsed = (value: unknown) => `JSON.parse(${JSON.stringify(JSON.stringify(value))})`;

test("every engine gives the results of a run", () => {
  const source = `ruleset All {
    class Parcel { Integer id; Double kilos; String lane; }
    variables {
      Double load; String level; Boolean heavy; Double draw; Double rate; Integer paths;
      Table rates = new Table("rates");
      TimePeriod night = new TimePeriod("22:00-06:00", "Asia/Tokyo");
      Fuzzy crowd = new Fuzzy(0, 10) { Shoulder high = new Shoulder(2, 8, ARL.Right); };
      Fuzzy staff = new Fuzzy(0, 10) { Triangle many = new Triangle(4, 7, 9); };
    }
    inputs { load, crowd }; outputs { level, heavy, draw, rate, paths, staff };
    void sort() using PatternMatch { Bulky: when (Parcel p (p.kilos > 20)) do { p.lane = "bulky"; } }
    void grade() using MutEx { High: if (load > 5) then level = "high"; Low [0]: if (true) then level = "low"; }
    void weigh() using Backward(ARL.Goal = heavy) { Heavy: if (level == "high") then heavy = true; else heavy = false; }
    void plan() using Fuzzy { Busy: if (crowd is high) then staff is many; }
    void route() using Predicate(ARL.Goal = road(a, To)) { :- table road/2. : road(A, C) :- road(A, B), road(B, C). : road(a, b). : road(b, c). }
    void process() {
      : { sort(); grade(); weigh(); plan(); route(); }
      : { draw = random(); rate = rates.lookup("level", level, "rate"); paths = solutions.size(); }
      Night {night}: println("night");
    }
  }`;
  const tables = new Map([["rates", tableFromRows([{ level: "high", rate: 1.5 }])]]);
  const Parcel = [30, 2].map((kilos, id) => ({ id, kilos }));
  const rows = [7, null, 1].map((load) => ({ load, crowd: 6 }));
  const options = { rows, dump: ["Parcel"], now: "2024-01-01T15:00Z", seed: 9 };
  const expected = run(source, { ...options, tables, facts: [["Parcel", Parcel]] });
  expect(expected.fired).toEqual({ Bulky: 1, High: 1, Low: 2, Heavy: 3, Busy: 3, Night: 3 });
  expect(
    inBareNode({ source, tables }, `run(${parsed({ ...options, facts: { Parcel } })})`),
  ).toEqual(expected);
});

test("awkward names and texts are ordinary", () => {
  const text = "'\"`${1}\\ </script> */ \u2028";
  const source = `ruleset constructor {
    class prototype { String __proto__; Integer constructor = 1; }
    variables { String __proto__; String toString; String \`a"b\${c}\`; }
    inputs { __proto__ }; outputs { __proto__, toString, \`a"b\${c}\` };
    void process() {
      __proto__: toString = __proto__ + ${JSON.stringify(text)};
      constructor: { \`a"b\${c}\` = "x"; wm.assert(new prototype(__proto__)); }
    } }`;
  const options = { set: Object.fromEntries([["__proto__", "p"]]), dump: ["prototype"] };
  const expected = run(source, options);
  expect(Object.entries(expected.outputs)).toEqual([
    ["__proto__", "p"],
    ["toString", `p${text}`],
    ['a"b${c}', "x"],
  ]);
  expect(JSON.stringify(expected.fired)).toBe('{"__proto__":1,"constructor":1}');
  expect(JSON.stringify(expected.facts)).toBe('{"prototype":[{"__proto__":"p","constructor":1}]}');
  expect(JSON.stringify(inBareNode({ source }, `run(${parsed(options)})`))).toBe(
    JSON.stringify(expected),
  );
});

test("run starts afresh, and start keeps its state", () => {
  const source = `ruleset T { functions { step/0 }; variables { static Integer n = 0; } outputs { n };
    void process() { : n += step(); } }`;
  const script = `(options => { const live = start(options);
    return [run(options).outputs, run(options).outputs, live.cycle(), live.cycle()]; })({ functions: { step: () => 2 } })`;
  expect(inBareNode({ source }, script)).toEqual([{ n: 2 }, { n: 2 }, { n: 2 }, { n: 4 }]);
});

test("a plug-in's engine and a missing model are refused", () => {
  const plugins = gatherPlugins([["p.mjs", { engines: { Mine: { start() {} } } }]]);
  const withEngine = {
    source: "ruleset T { void process() using Mine {} }",
    plugins,
    file: "t.arl",
  };
  expect(() => exportRules(withEngine)).toThrow("t.arl, line 1: Mine is a plug-in's engine");
  const source = 'ruleset T { variables { Model net = new Model("net"); } void process() {} }';
  expect(() => exportRules({ source })).toThrow('There is no model "net" to include.');
});

test("ABLE's syntax runs in a module", () => {
  const source = `ruleset Java { import java.util.*; outputs { wm };
    void count(Integer n) using PatternMatch { : when (String s (n < 3)) do { print(s); count(n + 1); } }
    void process() { variables { Map m = new HashMap(); }
      : { m.put("k", "a"); wm.assert(m.get("k")); count((int) 1.5); print(m.get("k") instanceof String); } } }`;
  const expected = { printed: ["aatrue"], facts: { String: [{ value: "a" }] } };
  expect(inBareNode({ source }, "run()")).toMatchObject(expected);
});
