import { expect } from "vitest";
import { ReckonError } from "../../../../../core/base/errors";
import { evaluatorOf } from "../../../../../core/rules/analysis/flatten/evaluate";
import type { Flat, FlattenOptions } from "../../../../../core/rules/analysis/flatten/flat";
import { flatten } from "../../../../../core/rules/analysis/flatten/flatten";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import type { Ruleset } from "../../../../../core/rules/language/checked";
import { compileRuleset } from "../../../../../core/rules/run/compile";
import { RuleRun } from "../../../../../core/rules/run/ruleRun";
import type { Host } from "../../../../../core/rules/runtime/host";

type Row = Record<string, unknown>;
export type Surroundings = Host & Pick<FlattenOptions, "now">;

export function flatOf(ruleset: Ruleset | string, options: FlattenOptions = {}): Flat {
  const flattened = flatten(typeof ruleset === "string" ? loadRuleset(ruleset) : ruleset, options);
  if ("flat" in flattened) return flattened.flat;
  throw new Error(JSON.stringify(flattened.obstacles));
}

/** What a real run on one row gives. */
export function runnerOf(ruleset: Ruleset, { now, ...host }: Surroundings = {}) {
  const compiled = compileRuleset(ruleset);
  return (set: Row) => {
    try {
      const run = new RuleRun(compiled, host, { set, now: { wall: now ?? 0 } });
      return { outputs: run.all().outputs, fired: Array.from(run.firedCounts(), Boolean) };
    } catch (error) {
      if (error instanceof ReckonError) return "fails";
      throw error;
    }
  };
}

/** Holds the flat form, as JSON would keep it, to real runs. Gives the number of rows that fail. */
export function expectAgreement(source: string, rows: Row[], around: Surroundings = {}): number {
  const ruleset = loadRuleset(source);
  const flat = JSON.parse(JSON.stringify(flatOf(ruleset, around))) as Flat;
  const [run, evaluate] = [runnerOf(ruleset, around), evaluatorOf(flat, around.models)];
  const names = ruleset.outputs.map((output) => ruleset.variables[output].name);
  const truth = (value: unknown) => (value === 1 ? true : value === 0 ? false : value);
  return rows.filter((given) => {
    const row = evaluate(given);
    const outputs = () =>
      names.map((name) => [name, row.json(flat.values[name] ?? flat.compounds[name])]);
    const found =
      truth(row.of(flat.fails)) === false
        ? {
            outputs: Object.fromEntries(outputs()) as Row,
            fired: flat.fired.map((each) => truth(row.of(each))),
          }
        : row.of(flat.fails) === 1 && "fails";
    const real = run(given);
    if (JSON.stringify(found) !== JSON.stringify(real))
      expect(found, `${JSON.stringify(given)}\n${source}`).toEqual(real);
    return real === "fails";
  }).length;
}
