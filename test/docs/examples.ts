import { reckon } from "../support/cli";
import type { scratchFolder } from "../support/scratch";

/**
 * Saves a page's rulesets, scripts and data under their names (customers.csv by default), and runs its commands.
 * Gives each `console` block as it is shown and as it came out.
 */
export function runExamples(page: string, scratch: ReturnType<typeof scratchFolder>) {
  const blocks = [...page.matchAll(/(?:`(\w+\.csv)`:\n\n)?^```(\w+)\n([^]*?)^```$/gm)];
  return blocks.flatMap(([, file = "customers.csv", language, shown]) => {
    if (language === "arl")
      scratch.write(`${/^ruleset (\w+)/.exec(shown)![1].toLowerCase()}.arl`, shown);
    if (language === "js") scratch.write(/^\/\/ (\S+)/.exec(shown)![1], shown);
    if (language === "csv") scratch.write(file, shown);
    if (language !== "console") return [];
    const [command] = shown.split("\n");
    const { stdout, stderr } = reckon(command.split(" ").slice(2), { cwd: scratch.folder });
    return [{ shown, actual: `${command}\n${stderr}${stdout}` }];
  });
}
