import type { Command } from "commander";
import { examples } from "../output";
import { serveEditor } from "../serveEditor";

export function define(command: Command): void {
  command
    .description("be an editor's debug adapter, on standard input and output")
    .option("--stdio", "changes nothing; many editors add it")
    .addHelpText("after", examples("reckon dap"))
    .action(() => serveEditor("dap"));
}
