import type { Command } from "commander";
import type { Notice } from "../../../core/base";
import { formatRules } from "../../../core/rules";
import { readRulesFile } from "../../files/readRulesFile";
import { writeWhole } from "../../files/writeWhole";
import { examples, type OutputOptions, printNotices, printResult } from "../output";

export function define(command: Command): void {
  command
    .description("print a ruleset as tidy text or as XML")
    .argument("<rules>", "a ruleset: text, XML, DMN, xlsx or CSV")
    .option("--xml", "print the XML form")
    .option("--out <file>", "write to a file, which may be the ruleset's own")
    .addHelpText(
      "after",
      examples("reckon format loan.arl", "reckon format loan.arl --xml --out loan.xml"),
    )
    .action(async (file: string, flags: OutputOptions & { xml?: boolean; out?: string }) => {
      const notices: Notice[] = [];
      const text = formatRules(
        await readRulesFile(file, notices),
        flags.xml ? "xml" : "text",
        file,
      );
      if (flags.out && /\.(dmn|xls[xm]|csv)$/i.test(flags.out))
        command.error("format writes text or XML. For DMN, xlsx or CSV, use reckon export.");
      if (flags.out) await writeWhole(flags.out, text);
      // A pipe gets the text exactly, since it is likely to become the ruleset.
      if (!flags.json && !flags.out && !process.stdout.isTTY) {
        printNotices(notices);
        process.stdout.write(text);
      } else printResult({ text, notices }, flags, () => (flags.out ? "" : text.trimEnd()));
    });
}
