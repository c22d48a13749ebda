import { basename, dirname, join } from "node:path";
import { type Command, Option } from "commander";
import { ReckonError } from "../../../core/base/errors";
import { looksLikeModel, parseModel } from "../../../core/networks/model/modelFile";
import { exportModel, type ModelFormat } from "../../../core/usecases/exportModel";
import { readText } from "../../files/readText";
import { writeWhole } from "../../files/writeWhole";
import { repeated, repeatedPair } from "../arguments";
import { checkOutput } from "../networks/files";
import { examples, type OutputOptions, printResult } from "../output";

interface Flags extends OutputOptions {
  format?: ModelFormat;
  out: string;
  model?: [string, string][];
  table?: [string, string][];
  plugin?: string[];
}

interface Exported {
  files: string[];
  warnings: string[];
}

export function define(command: Command): void {
  command
    .description("Export a model or a ruleset, to run without Reckon.")
    .argument("<file>", "a model or a ruleset")
    .addOption(
      new Option(
        "--format <format>",
        "default: onnx for a name ending in .onnx, otherwise js",
      ).choices(["onnx", "js"]),
    )
    .requiredOption("--out <file>", "the file to write")
    .option("--model <NAME=MODEL>", "a model that the rules use; may repeat", repeatedPair)
    .option("--table <NAME=DATA>", "a table that the rules use; may repeat", repeatedPair)
    .option("--plugin <file.mjs>", "a plug-in that the rules use; may repeat", repeated)
    .addHelpText(
      "after",
      examples(
        "reckon export species.json --format onnx --out species.onnx",
        "reckon export loan.arl --format js --out loan.mjs --model risk=risk.json",
      ),
    )
    .action(async (path: string, flags: Flags) => {
      const format = flags.format ?? (/\.onnx$/i.test(flags.out) ? "onnx" : "js");
      await checkOutput(flags.out, [path]);
      const text = await readText(path);
      const isModel = looksLikeModel(text) || /\.(json|model)$/i.test(path);
      const result = await (isModel
        ? writeModel(text, path, format, flags.out)
        : writeRules(path, format, flags));
      printResult(result, flags, ({ files }) => `Wrote ${files.join(", ")}.`);
    });
}

async function writeModel(
  text: string,
  path: string,
  format: ModelFormat,
  out: string,
): Promise<Exported> {
  const { files, warnings } = exportModel(parseModel(text, path), format, basename(out));
  const paths = files.map(({ name }) => join(dirname(out), name));
  for (const [index, { content }] of files.entries()) await writeWhole(paths[index], content);
  return { files: paths, warnings };
}

async function writeRules(path: string, format: ModelFormat, flags: Flags): Promise<Exported> {
  if (format === "onnx") {
    throw new ReckonError("Only a model can be exported as ONNX, and this is not a model file.", {
      file: path,
      hint: "Export a ruleset with --format js.",
    });
  }
  const { exportRulesFile } = await import("../rules/exportRules");
  const { model: models = [], table: tables = [], plugin: plugins = [] } = flags;
  return {
    files: [flags.out],
    ...(await exportRulesFile(path, flags.out, { models, tables, plugins })),
  };
}
