import type { Command } from "commander";
import { examples } from "../output";
import { serveEditor } from "../serveEditor";

export function define(command: Command): void {
  command
    .description("be an editor's language server, on standard input and output")
    .option("--stdio", "changes nothing; many editors add it")
    .option("--clientProcessId <pid>", "end when this process does")
    .addHelpText("after", examples("reckon lsp --stdio"))
    .action(() => serveEditor("lsp"));
}
