import { type Notice, ReckonError } from "../base";
import { agrees, type Comparison, type Json, machineClock, ruleName } from "../rules";
import { openRun, prepareRules, type RunRequest } from "./runRules";

export interface CompareRequest extends RunRequest {
  /** The earlier version; `source` is the later. */
  before: { source: string; file?: string };
}

type Side = Map<string, { value: Json; rule: string | null }>;

const MOST_CHANGES = 1_000;
const ABSENT = { value: null, rule: null };

/** Runs two versions of a ruleset over the same rows: which rows change, and through which rules. */
export function compareRules(
  request: CompareRequest,
  onRow?: (done: number, all: number) => void,
): Comparison {
  const now = request.now ?? machineClock();
  const [before, after] = [{ ...request, file: undefined, ...request.before }, request].map(
    (version) => openVersion({ ...version, now }),
  );
  const changes: Comparison["changes"] = [];
  const through = new Map<string, Comparison["through"][number]>();
  let changed = 0;
  for (let row = 0; row < after.rows; row++) {
    const old = before.answer(row);
    const fresh = after.answer(row);
    const outputs = [...new Set([...old.keys(), ...fresh.keys()])]
      .map((name) => ({ name, before: old.get(name) ?? ABSENT, after: fresh.get(name) ?? ABSENT }))
      .filter((output) => !agrees(output.before.value, output.after.value));
    if (outputs.length > 0 && ++changed <= MOST_CHANGES) changes.push({ row, outputs });
    const pairs = new Map(
      outputs.map((output) => [JSON.stringify([output.before.rule, output.after.rule]), output]),
    );
    for (const [key, output] of pairs) {
      if (!through.has(key))
        through.set(key, { before: output.before.rule, after: output.after.rule, rows: 0 });
      through.get(key)!.rows++;
    }
    onRow?.(row + 1, after.rows);
  }
  return {
    rows: after.rows,
    changed,
    changes,
    through: [...through.values()].sort((a, b) => b.rows - a.rows),
    notices: after.notices(),
  };
}

function openVersion(request: RunRequest): {
  rows: number;
  answer(row: number): Side;
  notices(): Notice[];
} {
  const prepared = prepareRules(request);
  const { outputs, variables, rules } = prepared.ruleset;
  if (outputs.length === 0) {
    throw new ReckonError("The ruleset has no outputs to compare.", {
      file: request.file,
      hint: "List some under `outputs`.",
    });
  }
  const run = openRun(request, prepared);
  run.start();
  return {
    rows: run.cycleCount,
    answer(row) {
      try {
        const values = run.cycle(row);
        run.rowOutputs.length = 0;
        const { writers } = run.instance.runtime;
        return new Map(
          outputs.map((output) => {
            const { name } = variables[output];
            const writer = rules[writers[output]];
            return [name, { value: values[name], rule: writer ? ruleName(writer) : null }];
          }),
        );
      } catch (error) {
        // A row on which only one version fails is a change like any other.
        if (!(error instanceof ReckonError)) throw error;
        return new Map([["(error)", { value: error.reason, rule: null }]]);
      }
    },
    notices: () => run.result().notices,
  };
}
