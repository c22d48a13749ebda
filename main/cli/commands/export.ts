import { dirname, join } from "node:path";
import { type Command, Option } from "commander";
import { looksLikeModel } from "../../../core/learning";
import type { TableFormat } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { isWorkbook } from "../../files/readRulesFile";
import { readText } from "../../files/readText";
import { writeWhole } from "../../files/writeWhole";
import { repeated } from "../arguments";
import type { ExportFlags } from "../export/request";
import { examples, type OutputOptions, printResult } from "../output";
import { addRunOptions, filesNamed } from "../rules/runOptions";

type Format = ExportFlags["format"] | TableFormat;
type Flags = Omit<ExportFlags, "format"> & { format?: Format } & OutputOptions;

/** Flags that say what a ruleset's report tries out. A model's takes `data` alone. */
const TRIAL_FLAGS = ["data", "cases", "run", "set", "facts", "now", "time", "fresh"] as const;

export function define(command: Command): void {
  command
    .description("export a model or a ruleset: to run without Reckon, or as a report to read")
    .argument("<file>", "a model or a ruleset")
    .addOption(
      new Option(
        "--format <format>",
        "default: the ending of --out, otherwise js; xlsx, csv and dmn take decision tables",
      ).choices(["onnx", "js", "html", "xlsx", "csv", "dmn"]),
    )
    .requiredOption("--out <file>", "the file to write")
    .option("--cases <cases>", "test cases to report on, as for reckon test")
    .option(
      "--by <col>",
      "break a model's figures down by a column of --data; may repeat",
      repeated,
    )
    .option("--run", "report on a run, as --data, --set and --facts do");
  addRunOptions(command)
    .addHelpText(
      "after",
      `\nA model's report has figures when --data gives rows with the right answers.\n${examples(
        "reckon export species.json --format onnx --out species.onnx",
        "reckon export loan.arl --format js --out loan.mjs --model risk=risk.json",
        "reckon export pricing.arl --out pricing.xlsx",
        "reckon export species.json --format html --out species.html --data new.csv",
        "reckon export loan.arl --format html --out loan.html --data loans.csv --cases cases.csv",
      )}`,
    )
    .action(async (path: string, given: Flags) => {
      const flags = { ...given, format: given.format ?? formatOf(given.out) };
      await checkOutput(flags.out, [path, flags.data, flags.cases, ...filesNamed(flags)]);
      const text = isWorkbook(path) ? "" : await readText(path);
      const isModel = looksLikeModel(text) || /\.(json|model)$/i.test(path);
      for (const flag of TRIAL_FLAGS.filter((flag) => flags[flag] !== undefined)) {
        if (flags.format !== "html") command.error(`--${flag} goes only with --format html.`);
        if (isModel && flag !== "data") command.error(`--${flag} goes only with a ruleset.`);
      }
      if (flags.by && !(isModel && flags.format === "html"))
        command.error("--by goes only with a model's report.");
      const { format } = flags;
      const isOfTables = format === "xlsx" || format === "csv" || format === "dmn";
      if (isModel && isOfTables) command.error(`--format ${format} goes only with a ruleset.`);
      const { files, notices } = isOfTables
        ? await (await import("../export/tables")).exportTablesFile(path, format, flags)
        : isModel
          ? await (
              await import("../export/model")
            ).exportModelFile(path, text, { ...flags, format })
          : await (await import("../export/rules")).exportRulesFile(path, { ...flags, format });
      const paths = files.map(({ name }, at) =>
        at === 0 ? flags.out : join(dirname(flags.out), name),
      );
      for (const [at, { content }] of files.entries()) await writeWhole(paths[at], content);
      printResult({ files: paths, notices }, flags, () => `Wrote ${paths.join(", ")}.`);
    });
}

function formatOf(out: string): Format {
  const ending = /\.(onnx|xlsx|csv|dmn)$/i.exec(out)?.[1].toLowerCase() as Format | undefined;
  return ending ?? (/\.html?$/i.test(out) ? "html" : "js");
}
