import { Command, CommanderError } from "commander";
import { toNotice } from "../../core/base";
import { version } from "../../package.json";
import { guardStreams } from "./terminal";
import { wordNotice } from "./remedies";

/** Each has a file in `commands/`, loaded on demand so that a command pays only for itself. */
const COMMANDS = [
  "describe",
  "convert",
  "query",
  "analyze",
  "train",
  "predict",
  "extract",
  "spike",
  "check",
  "format",
  "run",
  "explain",
  "find",
  "trace",
  "test",
  "compare",
  "export",
  "build",
  "watch",
  "open",
  "lsp",
  "dap",
];

interface CommandModule {
  define(command: Command): void;
}

async function main(args: string[]): Promise<void> {
  const program = new Command("reckon")
    .description("import data, train models, run rules and ask why they fired")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print the help of a command")
    .showHelpAfterError("Add --help to see how to use this command.")
    .exitOverride();
  for (const name of COMMANDS.includes(args[0]) ? [args[0]] : COMMANDS) {
    const module = (await import(`./commands/${name}.ts`)) as CommandModule;
    module.define(program.command(name).option("--json", "print one JSON value"));
  }
  await program.parseAsync(args, { from: "user" });
}

guardStreams();

main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  process.stderr.write(`${wordNotice(toNotice(error))}\n`);
  if (process.env.RECKON_STACK) console.error(error);
  process.exitCode = 1;
});
