import { type Command, Option } from "commander";
import { countOf } from "../../../core/base";
import { SQL_DIALECTS } from "../../../core/export";
import { looksLikeModel } from "../../../core/learning";
import { EXPORT_FORMATS, exportFormatOf, type TableFormat } from "../../../core/usecases";
import { checkOutput } from "../../files/checkOutput";
import { isWorkbook } from "../../files/readRulesFile";
import { readText } from "../../files/readText";
import { writeExport } from "../../files/writeExport";
import { repeated } from "../arguments";
import type { ExportFlags } from "../export/request";
import { examples, type OutputOptions, printResult } from "../output";
import { addRunOptions, filesNamed } from "../rules/runOptions";

type Format = ExportFlags["format"] | TableFormat;
type Flags = Omit<ExportFlags, "format" | "out"> & {
  format?: Format;
  out?: string;
} & OutputOptions;

/** Flags that say what a ruleset's report tries out. A model's takes `data` alone. */
const TRIAL_FLAGS = ["data", "cases", "run", "set", "facts", "now", "time", "fresh"] as const;
/** Those of them that a check takes too. */
const CHECK_FLAGS = ["data", "facts", "now"];
const SQL_FLAGS = ["dialect", "from", "prefix"] as const;
const SQL_CHECK = "Run it where the query will run: its column `wrong` must be 0.";

export function define(command: Command): void {
  command
    .description("export a model or a ruleset: to run without Reckon, or as a report to read")
    .argument("<file>", "a model or a ruleset")
    .addOption(
      new Option(
        "--format <format>",
        "default: the ending of --out, otherwise js; xlsx, csv and dmn take decision tables",
      ).choices([...EXPORT_FORMATS, "html", "xlsx", "csv", "dmn"]),
    )
    .option("--out <file>", "the file to write; without it, Python and SQL are printed")
    .addOption(new Option("--dialect <dialect>", "where the SQL will run").choices(SQL_DIALECTS))
    .option("--from <table>", "the table that the SQL reads (default: input)")
    .option("--prefix <text>", "goes before the name of each column that the SQL adds")
    .option("--check", "also write a check: rows of --data or made-up ones, with Reckon's answers")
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
        "reckon export species.json --out species.py --check",
        "reckon export loan.arl --out loan.sql --dialect postgres --from loans --model risk=risk.json",
        "reckon export species.json --format onnx --out species.onnx",
        "reckon export loan.arl --format js --out loan.mjs --model risk=risk.json",
        "reckon export pricing.arl --out pricing.xlsx",
        "reckon export species.json --format html --out species.html --data new.csv",
        "reckon export loan.arl --format html --out loan.html --data loans.csv --cases cases.csv",
      )}`,
    )
    .action(async (path: string, given: Flags) => {
      const isPrinted = given.out === undefined;
      const isOneText = given.format === "python" || given.format === "sql";
      if (isPrinted && (!isOneText || given.check || given.json))
        command.error("required option '--out <file>' not specified");
      const out = given.out ?? "printed";
      const flags = { ...given, out, format: given.format ?? formatOf(out) };
      const sources = [path, flags.data, flags.cases, ...filesNamed(flags)];
      if (!isPrinted) await checkOutput(flags.out, sources);
      const text = isWorkbook(path) ? "" : await readText(path);
      const isModel = looksLikeModel(text) || /\.(json|model)$/i.test(path);
      for (const flag of TRIAL_FLAGS.filter((flag) => flags[flag] !== undefined)) {
        const mayCheck = CHECK_FLAGS.includes(flag);
        const isConstant = flag === "now" && ["python", "sql"].includes(flags.format);
        if (flags.format !== "html" && !(mayCheck && flags.check) && !isConstant)
          command.error(`--${flag} goes only with ${mayCheck ? "--check or " : ""}--format html.`);
        if (isModel && flag !== "data") command.error(`--${flag} goes only with a ruleset.`);
      }
      for (const flag of SQL_FLAGS.filter((flag) => flags[flag] !== undefined))
        if (flags.format !== "sql") command.error(`--${flag} goes only with --format sql.`);
      if (flags.format === "sql" && !flags.dialect)
        command.error(`SQL needs --dialect, one of ${SQL_DIALECTS.join(", ")}.`);
      if (flags.check && !EXPORT_FORMATS.some((each) => each === flags.format))
        command.error(`--check does not go with --format ${flags.format}.`);
      if (flags.by && !(isModel && flags.format === "html"))
        command.error("--by goes only with a model's report.");
      const { format } = flags;
      const isOfTables = format === "xlsx" || format === "csv" || format === "dmn";
      if (isModel && isOfTables) command.error(`--format ${format} goes only with a ruleset.`);
      const { files, notices, check } = isOfTables
        ? await (await import("../export/tables")).exportTablesFile(path, format, flags)
        : isModel
          ? await (
              await import("../export/model")
            ).exportModelFile(path, text, { ...flags, format })
          : await (await import("../export/rules")).exportRulesFile(path, { ...flags, format });
      if (isPrinted)
        return printResult({ notices }, flags, () => String(files[0].content).trimEnd());
      const paths = await writeExport(flags.out, files, sources);
      const how = check?.command ? `Run it in its folder: ${check.command}` : SQL_CHECK;
      const proof = check ? `\nThe check has ${countOf(check.rows, "row")}. ${how}` : "";
      printResult(
        { files: paths, check, notices },
        flags,
        () => `Wrote ${paths.join(", ")}.${proof}`,
      );
    });
}

function formatOf(out: string): Format {
  const ending = /\.(xlsx|csv|dmn)$/i.exec(out)?.[1].toLowerCase() as Format | undefined;
  return ending ?? exportFormatOf(out) ?? (/\.html?$/i.test(out) ? "html" : "js");
}
