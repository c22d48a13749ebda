import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { lacks, shared } from "../../../../support/peers";
import { run } from "../../../../support/rules";
import { spyProbe } from "../spyProbe";

/** `x` and `y` are as high as their values; `mid` and `z` have a set at 20 and one at 80. */
function ruleset(rules: string, { settings = "", sets = "", members = "" } = {}) {
  const input = "new Fuzzy(0, 1) { Linear high = new Linear(0, 1, ARL.Up); }";
  const output = `new Fuzzy(0, 100) {
    Triangle low = new Triangle(10, 20, 30); Triangle top = new Triangle(70, 80, 90); ${sets} }`;
  return `ruleset Test {
    variables { Fuzzy x = ${input}; Fuzzy y = ${input}; Fuzzy mid = ${output}; Fuzzy z = ${output}; }
    inputs { x, y }; outputs { z }; ${members}
    void process() using Fuzzy${settings && `(${settings})`} { ${rules} }
  }`;
}

const BOTH = "Low: if (x is high) then z is low; Top: if (y is high) then z is top;";
const z = (source: string, x: number | null, y: number | null = 0) =>
  run(source, { set: { x, y } }).outputs.z as number | null;

describe("a Fuzzy block", () => {
  it.skipIf(lacks("shared"))("gives the fan its speeds", () => {
    const fan = readFileSync(shared("rulesets/fan.arl"), "utf8");
    expect(run(fan, { set: { heat: 22.5 } }).outputs).toEqual({ speed: 57.5 });
    expect(run(fan, { set: { heat: 20.5 } })).toMatchObject({
      outputs: { speed: 50 },
      fired: { Hot: 0 },
    });
  });

  it("gives the manual's example its answer", () => {
    const source = /```arl\n(.*?)```/s.exec(readFileSync("docs/fuzzy.md", "utf8"))![1];
    expect(run(source, { set: { moisture: 30 } }).outputs).toEqual({ minutes: 20 });
  });

  it("clamps a value when it is tested, and leaves the variable as it is", () => {
    const source = ruleset(`${BOTH} : if (x is high) then println(x);`);
    expect(run(source, { set: { x: 7, y: 1 } })).toMatchObject({
      outputs: { z: 50 },
      printed: ["7"],
    });
  });

  it("fires a rule that is within 1e-6 of the alpha cut, and never one that is wholly false", () => {
    expect(z(ruleset(BOTH), 0.0999995)).toBe(20);
    expect(z(ruleset(BOTH), 0.099998)).toBeNull();
    const { fired } = run(ruleset(BOTH, { settings: "ARL.AlphaCut = 0" }), {
      set: { x: 0.001, y: 0 },
    });
    expect(fired).toEqual({ Low: 1, Top: 0 });
  });

  it("keeps the initial value, with a warning, when nothing is concluded", () => {
    const result = run(ruleset(`: z = 7; ${BOTH}`), { set: { x: 0, y: 0 } });
    expect(result.outputs).toEqual({ z: 7 });
    expect(result.warnings).toEqual([expect.stringContaining("No rule concluded z")]);
    expect(
      run(ruleset(": if (x is high) then mid is low;"), { set: { x: 1 } }).warnings.join(),
    ).toContain("No rule concluded z");
  });

  it("follows Kleene's logic, and warns of a rule that it could not judge", () => {
    const either = ruleset(": if (x is high or y is high) then z is low;");
    expect([z(either, null, 1), z(either, null, 0.5)]).toEqual([20, null]);
    expect(z(ruleset(": if (not (x is high and y is high)) then z is low;"), null, 0)).toBe(20);
    const { outputs, warnings } = run(ruleset(BOTH), { set: { y: 1 } });
    expect([outputs.z, warnings]).toEqual([80, [expect.stringContaining("without the rule Low")]]);
  });

  it("takes an ordinary test for 0 or 1", () => {
    const source = ruleset(
      ": if (x is high and y > 0.5) then z is low; : if (true) then z is top;",
    );
    expect([z(source, 0.5, 0.6), z(source, 0.5, 0.4)]).toEqual([60, 80]);
  });

  it("defuzzifies a variable before any rule tests it, whatever the written order", () => {
    const rules = `: if (mid is low) then z is top; : if (mid > 21) then z is low;
      : if (x is high) then mid is low; : if (y is high) then mid is top;`;
    expect([z(ruleset(rules), 1, 0), z(ruleset(rules), 1, 1)]).toEqual([80, 20]);
  });

  it("passes over a disabled rule", () => {
    expect(z(ruleset(`disabled ${BOTH}`), 1, 1)).toBe(80);
  });

  it("follows setControlParameter", () => {
    const setting = (value: string) => ({
      members: `void init() { : setControlParameter(ARL.DefuzzifyMethod, ${value}); }`,
    });
    expect(z(ruleset(BOTH, setting("ARL.MaxHeight")), 0.5, 0.6)).toBe(80);
    expect(() => z(ruleset(BOTH, setting("ARL.Product")), 1)).toThrow(/DefuzzifyMethod/);
  });

  it("reports each truth to the debugger, and gives the same result", () => {
    const { probe, calls } = spyProbe();
    const set = { x: 0.5, y: 0.05 };
    expect(run(ruleset(BOTH), { set, probe })).toEqual(run(ruleset(BOTH), { set }));
    const told = calls.filter(([name]) => ["degree", "fire", "assign"].includes(name));
    expect(told).toEqual([
      ["degree", 0, 0.5],
      ["fire", 0, false, undefined],
      ["degree", 1, 0.05],
      ["assign", 3, null, 20],
    ]);
  });
});

describe("defuzzifying", () => {
  const concluding = (shape: string, hedges = "", settings = "") =>
    ruleset(`: if (x is high) then z is ${hedges} own;`, {
      sets: `${shape.split("(")[0]} own = new ${shape};`,
      settings,
    });

  it.each([
    ["Triangle(33.001, 33.002, 33.006)", "", 33.003],
    ["Gaussian(61.3, 0.0001)", "", 61.3],
    ["Triangle(5, 5, 5)", "", 5],
    ["Triangle(0, 0, 30)", "", 10],
    ["Linear(0, 100, ARL.Up)", "very", 75],
    ["Linear(0, 100, ARL.Up)", "extremely", 80],
    ["Linear(0, 100, ARL.Up)", "somewhat", 60],
    ["Linear(0, 100, ARL.Up)", "slightly", 130 / 2.3],
    ["Triangle(0, 40, 100)", "above", 80],
    ["Triangle(0, 30, 100)", "below", 10],
    ["Complement(low)", "", (5000 - 200) / 90],
  ])("finds the centroid of %s %s", (shape, hedges, expected) => {
    expect(z(concluding(shape, hedges), 1)).toBeCloseTo(expected, 2);
  });

  it("finds the middle of the leftmost highest stretch", () => {
    const highest = "ARL.DefuzzifyMethod = ARL.MaxHeight";
    const clipped = `${highest}, ARL.CorrelationMethod = ARL.Minimum`;
    expect(z(ruleset(BOTH, { settings: highest }), 0.7, 0.7)).toBe(20);
    expect(z(concluding("Triangle(0, 10, 90)", "", clipped), 0.5)).toBe(27.5);
    expect(z(concluding("Gaussian(33.3, 9)", "", highest), 0.5)).toBeCloseTo(33.3, 4);
  });

  it("warns of a set that lies outside the range", () => {
    const { outputs, warnings } = run(concluding("Triangle(200, 210, 220)"), { set: { x: 1 } });
    expect([outputs.z, warnings]).toEqual([
      null,
      [expect.stringContaining("empty within its range")],
    ]);
  });
});

it("takes `is` in another engine for at least half true", () => {
  const source = ruleset("", { members: "void postProcess() { : println(x is very high); }" });
  expect(
    run(source, {
      rows: [
        { x: 0.7, y: 0 },
        { x: 0.71, y: 0 },
        { x: null, y: 0 },
      ],
    }).printed,
  ).toEqual(["false", "true", "null"]);
});
