import type { Command } from "commander";
import { countOf } from "../../../core/base";
import { optionsForModel } from "../../../core/learning";
import { DEFAULT_MOST_RULES, extractRules } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { readModel } from "../../files/readModel";
import { readTable } from "../../files/readTable";
import { writeWhole } from "../../files/writeWhole";
import { wholeNumberFrom } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { examples, type OutputOptions, printResult, showProgress } from "../output";

interface Flags extends DataFlags, OutputOptions {
  out?: string;
  maxRules: number;
  seed: number;
}

export function define(command: Command): void {
  command
    .description("turn a model into a few readable rules, and measure how well they follow it")
    .argument("<model>", "a file from reckon train --out")
    .argument("<data>", "rows like those that the model is meant for")
    .option("--out <rules>", "write the ruleset here; otherwise it is printed")
    .option(
      "--max-rules <n>",
      "the most rules to write",
      wholeNumberFrom(1, 200),
      DEFAULT_MOST_RULES,
    )
    .option("--seed <n>", "for the folds", wholeNumberFrom(Number.MIN_SAFE_INTEGER), 1);
  addDataOptions(command)
    .addHelpText("after", examples("reckon extract species.json penguins.csv --out species.arl"))
    .action(extract);
}

async function extract(modelPath: string, dataPath: string, flags: Flags): Promise<void> {
  if (flags.out !== undefined) await checkOutput(flags.out, [modelPath, dataPath]);
  const model = await readModel(modelPath);
  const { table, notices } = await withReadProgress((shown) =>
    readTable(dataPath, optionsForModel(model, toReadOptions(flags)), shown),
  );
  const request = { model, table, mostRules: flags.maxRules, seed: flags.seed };
  const extracted = await extractRules(request, (share) =>
    showProgress(`${Math.round(100 * share)} %`),
  );
  showProgress("");
  const { rules, fidelity, tolerances, source } = extracted;
  if (flags.out !== undefined) await writeWhole(flags.out, source);
  printResult({ ...extracted, notices: [...notices, ...extracted.notices] }, flags, () => {
    if (flags.out === undefined) return source.trimEnd();
    const within = tolerances
      ? `, to within ${tolerances.map((each) => Number(each.toPrecision(3))).join(" and ")},`
      : "";
    return `Wrote ${countOf(rules, "rule")} to ${flags.out}.\nFidelity ${fidelity.toFixed(3)}: the share of held-out rows on which rules and model agree${within} over 10 folds.`;
  });
}
