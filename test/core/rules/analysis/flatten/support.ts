import { expect } from "vitest";
import { ReckonError } from "../../../../../core/base/errors";
import { Random } from "../../../../../core/base/random";
import { evaluatorOf } from "../../../../../core/rules/analysis/flatten/evaluate";
import type { Flat, FlattenOptions } from "../../../../../core/rules/analysis/flatten/flat";
import { flatten } from "../../../../../core/rules/analysis/flatten/flatten";
import { loadRuleset } from "../../../../../core/rules/formats/read";
import type { Ruleset, Variable } from "../../../../../core/rules/language/checked";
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

const AWKWARD: Record<string, unknown[]> = {
  boolean: [true, true, true, false],
  integer: [0, 1, 1, 2, 3, -1, -7, 12, 400, 2024, 2 ** 53 - 1, 1 - 2 ** 53],
  double: [0, 1, 2, 0.1, 0.5, -2.5, 1.005, 3, 1e16, 1e308, -1e308, 5e-324],
  decimal: [0, 1, 2, 0.1, -2.5, 2.675, 3, 1e16, "0.12345678901234567890123", "9007199254740993"],
  string: [
    "",
    " ",
    "a",
    "A",
    " a,b ",
    ",",
    "12",
    "-2.50",
    "9007199254740993",
    "true",
    "é😀",
    "2024-02-29",
  ],
  date: ["2024-02-29", "2023-12-31T23:59:59", "2025-03-04T10:30:00.250", "9999-12-31"],
};

/** Seeded rows of awkward values or, with `near`, mostly of values around the ruleset's own. */
export function someRows(ruleset: Ruleset, count: number, near = false): Row[] {
  const random = new Random(count);
  const pick = (values: unknown[]): unknown => values[random.below(values.length)];
  const numbers = (ruleset.source.match(/\d+(\.\d+)?/g) ?? []).flatMap((numeral) =>
    [-1, 0, 1].map((step) => Number(numeral) + step),
  );
  const words = ruleset.source.match(/(?<=")[\w ]+(?=")|(?<=[|,] +)\w+/g) ?? [];
  const cell = ({ type: { kind }, domain }: Variable): unknown => {
    if (random.below(12) === 0) return null;
    if (domain?.kind === "continuous")
      return pick([
        domain.low,
        domain.high,
        ...numbers.filter((x) => x > domain.low && x < domain.high),
      ]);
    if (domain) return pick(domain.values);
    const own = {
      string: words,
      integer: numbers.filter(Number.isSafeInteger),
      double: numbers,
      decimal: numbers,
    }[kind as string];
    return pick(near && own?.length && random.below(8) > 0 ? own : (AWKWARD[kind] ?? [null]));
  };
  const inputs = ruleset.inputs.map((input) => ruleset.variables[input]);
  return Array.from({ length: inputs.length > 0 ? count : 1 }, () =>
    Object.fromEntries(inputs.map((input) => [input.name, cell(input)])),
  );
}
