import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Random } from "../../../../../core/base/random";
import { conclusionsOf } from "../../../../../core/rules/engines/fuzzy/planner";
import { combinedCurve, type FuzzyMethods } from "../../../../../core/rules/language/fuzzy/combine";
import { setCurve } from "../../../../../core/rules/language/fuzzy/sets";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import { lacks } from "../../../../support/peers";
import { run } from "../../../../support/rules";
import { scratchFolder } from "../../../../support/scratch";
import { spyProbe } from "../spyProbe";
import { METHODS, type Methods, randomSystem } from "./systems";

const scratch = scratchFolder();
const SYSTEMS = Number(process.env.RECKON_FUZZY_SYSTEMS ?? 6);
const RESOLUTION = 10_000;

function fuzzylite(fll: string, rows: { x: number; y: number }[]) {
  const data = scratch.write("in.fld", rows.map(({ x, y }) => `${x} ${y}\n`).join(""));
  const files = ["-i", scratch.write("system.fll", fll), "-d", data, "-o", scratch.path("out.fld")];
  const format = "-if fll -of fld -decimals 9 -dheader false -dinputs false".split(" ");
  const { status, stdout } = spawnSync("fuzzylite", [...files, ...format], { encoding: "utf8" });
  expect(status, stdout).toBe(0);
  return readFileSync(scratch.path("out.fld"), "utf8").trim().split("\n").map(Number);
}

/**
 * fuzzylite samples the shape, so of two peaks that are as good as equal it takes the one that a
 * sample happens to hit. This asks whether Reckon's answer is at least as high as such a rival.
 */
function isAsHigh(arl: string, set: object, methods: Methods, ours: number, theirs: number) {
  const { probe, calls } = spyProbe();
  run(arl, { set: { ...set }, probe });
  const { rules, variables } = loadRuleset(arl);
  const conclusions = calls.flatMap(([name, rule, truth], at) => {
    if (name !== "degree" || calls[at + 1][0] !== "fire") return [];
    const [{ set }] = conclusionsOf(rules[Number(rule)]);
    return { curve: setCurve(variables[2].fuzzy!.sets, set), truth: Number(truth) };
  });
  const chosen = {
    CorrelationMethod: methods.correlation.arl,
    InferenceMethod: methods.inference.arl,
  };
  const height = combinedCurve(conclusions, chosen as FuzzyMethods);
  return height(ours) >= height(theirs) - 1e-6 && height(ours) < height(theirs) + 2e-3;
}

describe.skipIf(lacks("fuzzylite"))("Fuzzy beside fuzzylite", () => {
  METHODS.forEach((methods, seed) => {
    const name = Object.values(methods)
      .map(({ arl }) => arl)
      .join(", ");
    it(`agrees within 0.1 % of the range with ${name}`, () => {
      const random = new Random(seed);
      let [concluded, tied] = [0, 0];
      for (let count = 0; count < SYSTEMS; count++) {
        const { arl, fll, variables } = randomSystem(random, methods, RESOLUTION);
        const [x, y, z] = variables;
        const near = ({ low, span }: typeof x) =>
          Number((low + span * random.between(-0.1, 1.1)).toFixed(3));
        const rows = Array.from({ length: 8 }, () => ({ x: near(x), y: near(y) }));
        const expected = fuzzylite(fll, rows);
        run(arl, { rows }).rows!.forEach(({ z: value }, row) => {
          const where = `${JSON.stringify(rows[row])}: ${value} beside ${expected[row]} in\n${arl}`;
          if (Number.isNaN(expected[row])) return expect(value, where).toBeNull();
          concluded++;
          const error = Math.abs(Number(value ?? NaN) - expected[row]) / z.span;
          const mayTie = error >= 0.001 && methods.defuzzify.arl === "MaxHeight";
          if (mayTie && isAsHigh(arl, rows[row], methods, Number(value), expected[row])) tied++;
          else expect(error, where).toBeLessThan(0.001);
        });
      }
      expect(concluded).toBeGreaterThan(4 * SYSTEMS);
      expect(tied).toBeLessThan(concluded / 4);
    }, 120_000);
  });
});
