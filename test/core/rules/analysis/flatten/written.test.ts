import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { tableFromRows } from "../../../../../core/data/rows";
import { createPredictor } from "../../../../../core/learning/model/answers";
import { flatten } from "../../../../../core/rules/analysis/flatten/flatten";
import { checkRuleset, loadRuleset } from "../../../../../core/rules/formats/read";
import { startRulesFor } from "../../../../../core/usecases/rulesFromTable";
import { train } from "../../../../../core/usecases/train";
import { lacks, shared } from "../../../../support/peers";
import { expectAgreement, someRows, type Surroundings } from "./support";

const read = (path: string) => readFileSync(path, "utf8");
const filesIn = (folder: string, ending: string) =>
  readdirSync(folder).flatMap((name) => (name.endsWith(ending) ? read(`${folder}/${name}`) : []));

const ROW_ENGINES = ["Script", "Forward", "MutEx", "Policy"];

/** Holds to real runs those that flatten. Gives the names of the others that have only row engines. */
function refusedAmong(sources: string[], around: Surroundings = {}): string[] {
  return sources.flatMap((source) => {
    const { ruleset, problems } = checkRuleset(source);
    if (problems.some(({ severity }) => severity === "error")) return [];
    if (ruleset.blocks.some(({ engine, table }) => !table && !ROW_ENGINES.includes(engine)))
      return [];
    if ("obstacles" in flatten(ruleset, around)) return ruleset.name;
    const rows = someRows(ruleset, 200, true);
    expect(expectAgreement(source, rows, around), ruleset.name).toBeLessThan(rows.length);
    return [];
  });
}

async function predictorOf(file: string, target: string) {
  const [names, ...lines] = read(`resources/example/generated/${file}`)
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const cell = (text: string) =>
    text === "" ? null : Number.isNaN(Number(text)) ? text : Number(text);
  const table = tableFromRows(
    lines.map((line) => Object.fromEntries(names.map((name, at) => [name, cell(line[at])]))),
  );
  const { model } = await train({ table, settings: { targets: [target], algorithm: "linear" } });
  return createPredictor(model);
}

describe("rulesets as people write them", () => {
  it("the example project and the starters", async () => {
    const models = new Map([
      ["repayment", await predictorOf("loans.csv", "outcome")],
      ["species", await predictorOf("penguins.csv", "species")],
    ]);
    const sources = ["example", "starters"].flatMap((folder) =>
      filesIn(`resources/${folder}`, ".arl"),
    );
    expect(refusedAmong(sources, { models })).toEqual(["Savings"]);
  });

  it.skipIf(lacks("shared"))("the DMN models of the TCK, but for inputs with parts", () => {
    expect(refusedAmong(filesIn(shared("dmn"), ".dmn"))).toEqual([
      "0008-LX-arithmetic",
      "0009-invocation-arithmetic",
    ]);
  });

  const table = tableFromRows(
    Array.from({ length: 60 }, (_, row) => ({
      "Visits / week": row % 11 === 0 ? null : (row * 7) % 23,
      paid: row % 4 === 0,
      joined: `2024-03-${10 + (row % 19)}`,
      outcome: (row * 7) % 23 > 9 ? "stays" : "leaves",
      grade: row % 3,
      fee: ((row * 7) % 23) * 1.5 - 40,
    })),
  );

  it.each([
    ["outcome", "trees"],
    ["grade", "adam"],
    ["fee", "linear"],
  ] as const)("the rules that are started for a model of %s", async (target, algorithm) => {
    const { model } = await train({ table, settings: { targets: [target], algorithm, epochs: 5 } });
    const source = startRulesFor("R", table, { name: "m", model });
    const models = new Map([["m", createPredictor(model)]]);
    const rows = someRows(loadRuleset(source), 200);
    expect(expectAgreement(source, rows, { models })).toBeLessThan(20);
  });
});
