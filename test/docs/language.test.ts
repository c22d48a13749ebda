import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { reviewRuleset } from "../../core/rules/analysis/review";
import { run } from "../support/rules";
import { scratchFolder } from "../support/scratch";
import { runExamples } from "./examples";

const scratch = scratchFolder();

it.each(["tutorial", "language", "tables", "testing"])(
  "the commands in %s.md print what it shows",
  (name) => {
    const examples = runExamples(readFileSync(`docs/${name}.md`, "utf8"), scratch);
    expect(examples.length).toBeGreaterThan(1);
    for (const { shown, actual } of examples) expect(actual).toBe(shown);
  },
);

const STARTERS: Record<string, [set: Record<string, unknown>, result: object]> = {
  "Backward.arl": [{ leaves: "yellow", waterings: 5 }, { outputs: { advice: "water it less" } }],
  "Forward.arl": [{}, { outputs: { size: "large", price: 12 } }],
  "Fuzzy.arl": [{ soil: 50 }, { outputs: { minutes: expect.closeTo(14, 2) } }],
  "MutEx.arl": [{}, { outputs: { fare: 14 } }],
  "PatternMatch.arl": [{}, { printed: ["Ada owes 9.5", "Ben has nothing overdue"] }],
  "Policy.arl": [{}, { outputs: { vents: true, heater: false, water: true } }],
  "Predicate.arl": [{}, { solutions: [{ Hours: 2 }, { Hours: 6 }, { To: "milan", Hours: 7 }] }],
  "Script.arl": [{}, { outputs: { years: 18 } }],
  "Table.arl": [{ zone: "Asia" }, { outputs: { fee: 6, service: "courier" } }],
  "Template.arl": [{}, { outputs: { price: 11 } }],
};

it.each(readdirSync("resources/starters").filter((name) => name.endsWith(".arl")))(
  "the starter %s has no problems, and runs",
  (name) => {
    const source = readFileSync(`resources/starters/${name}`, "utf8");
    const [set, result] = STARTERS[name];
    expect(reviewRuleset(source).problems).toEqual([]);
    expect(run(source, { set })).toMatchObject(result);
  },
);
