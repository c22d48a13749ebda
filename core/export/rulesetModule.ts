import { ReckonError } from "../base";
import { cellAt, type Table } from "../data";
import type { Model } from "../learning";
import type { Ruleset, RunNotice } from "../rules";
import { compiledMembers, ENGINES, lineAt, literal } from "../rules";
import { RULE_RUNTIME_SOURCE } from "./generated/ruleRuntimeSource";
import { usedBy } from "./decision";
import { predictorExpression } from "./modelModule";

const MOST_CELLS = 5_000_000;

const HEADER = `// A ruleset exported from Reckon. It needs nothing but JavaScript.
//
//   run({ set, facts, rows, dump, now, time, fresh, seed, maxSteps, functions })
//     starts afresh, and returns { outputs, fired, printed, solutions, facts, rows, warnings, notices }.
//   start(options) returns { cycle(inputs), finish() }, and keeps its state between cycles.
`;

interface Resources {
  models?: ReadonlyMap<string, { model: Model }>;
  tables?: ReadonlyMap<string, Table>;
}

/** One ES module without imports, with the models and tables that the ruleset uses, and the warnings of its checks. */
export function rulesetModule(ruleset: Ruleset, given: Resources, warnings: RunNotice[]): string {
  refusePlugins(ruleset);
  const models = usedBy(ruleset, "model", given.models).map(
    ([name, { model }]) => `[${literal(name)}, ${predictorExpression(model)}]`,
  );
  const tables = usedBy(ruleset, "table", given.tables).map(embedTable);
  return `${HEADER}
export const { run, start } = ${RULE_RUNTIME_SOURCE}({
models: [${models.join(",\n")}],
tables: ${literal(tables)},
warnings: ${literal(warnings)},
${compiledMembers(ruleset)},
});
`;
}

function refusePlugins(ruleset: Ruleset): void {
  const block = ruleset.blocks.find(({ engine }) => !ENGINES.has(engine));
  if (!block) return;
  throw new ReckonError(`${block.engine} is a plug-in's engine, which cannot be exported.`, {
    line: lineAt(ruleset, block.nameSpan.from),
    hint: "Use a built-in engine, or have Reckon answer a stream of inputs.",
  });
}

function embedTable([name, { columns, rowCount }]: [string, Table]): unknown {
  if (rowCount * columns.length > MOST_CELLS) {
    throw new ReckonError(`The table "${name}" has more than 5 million cells, too many to export.`);
  }
  const rows = Array.from({ length: rowCount }, (_, row) => columns.map((c) => cellAt(c, row)));
  return [name, columns.map((column) => column.name), rows];
}
