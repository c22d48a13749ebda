// The root of the runtime that an exported ruleset carries.
import { ReckonError, suggestName, withWarnings, type WithWarnings } from "../../base";
import { tableFromRows } from "../../data";
import type { Host, HostFunction } from "../runtime/host";
import type { Compiled } from "../runtime/program";
import type { RulePredictor } from "../runtime/values";
import type { RunNotice } from "../runtime/warnings";
import type { RowObject } from "./rows";
import { type Outputs, RuleRun, type RunOptions, type RunResult, withChecks } from "./ruleRun";

interface Embedded extends Compiled {
  models: [name: string, predictor: RulePredictor][];
  tables: [name: string, columns: string[], rows: unknown[][]][];
  warnings: RunNotice[];
}

interface Options extends Omit<RunOptions, "facts" | "dump" | "file"> {
  facts?: Record<string, RowObject[]>;
  dump?: string | string[];
  seed?: number;
  maxSteps?: number;
  functions?: Record<string, HostFunction>;
}

interface Standalone {
  run(options?: Options): WithWarnings<RunResult>;
  start(options?: Options): {
    cycle(inputs?: RowObject): Outputs;
    finish(): WithWarnings<RunResult>;
  };
}

const OPTIONS = "set facts rows dump now time fresh seed maxSteps functions".split(" ");

function checkOptions(options: Options): void {
  for (const name of Object.keys(options)) {
    if (OPTIONS.includes(name)) continue;
    const hint = suggestName(name, OPTIONS) + " Inputs go in `set`.";
    throw new ReckonError(`There is no option "${name}".`, { hint });
  }
  const lists = [options.rows ?? [], ...Object.values(options.facts ?? {})];
  if (!lists.every(Array.isArray)) {
    throw new ReckonError("`rows`, and each class in `facts`, must be an array of objects.");
  }
}

/** The functions of an exported module. */
export function standalone(embedded: Embedded): Standalone {
  const models = new Map(embedded.models);
  const tables = new Map(
    embedded.tables.map(([name, columns, rows]) => {
      const objects = rows.map((row) => Object.fromEntries(columns.map((c, at) => [c, row[at]])));
      return [name, tableFromRows(objects, columns)];
    }),
  );

  function open(options: Options = {}): RuleRun {
    checkOptions(options);
    const { seed, maxSteps, functions, facts, dump } = options;
    const host: Host = { models, tables, seed, maxSteps };
    host.functions = new Map(Object.entries(functions ?? {}));
    const absent = embedded.outline.functions.find(({ name }) => !host.functions!.has(name));
    if (absent)
      throw new ReckonError(`Give the function "${absent.name}" in the option \`functions\`.`);
    const lists = { facts: Object.entries(facts ?? {}), dump: [dump ?? []].flat() };
    return new RuleRun(embedded, host, { ...options, ...lists });
  }

  return {
    run: (options) => withWarnings(withChecks(open(options).all(), embedded.warnings)),
    start(options) {
      const run = open(options);
      run.start();
      return {
        cycle: (inputs = {}) => run.answer(inputs),
        finish: () => withWarnings(withChecks(run.finish(), embedded.warnings)),
      };
    },
  };
}
