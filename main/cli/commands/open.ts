import { spawn } from "node:child_process";
import { once } from "node:events";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import type { Command } from "commander";
import { ReckonError } from "../../../core/base";
import { obtainElectron, sandboxFlags } from "../../../scripts/setup/electron.js";
import { ROOT } from "../../../scripts/setup/paths.js";
import { SetupError } from "../../../scripts/setup/programs.js";
import { ensureSystemLibraries, hasDisplay } from "../../../scripts/setup/system.js";
import { rethrowFor } from "../../files/fileError";
import { examples, type OutputOptions, printResult } from "../output";

const LAST_WORDS = 2000;

export function define(command: Command): void {
  command
    .description("open the window, on a project, a data file, a model or a ruleset")
    .argument("[file]")
    .addHelpText(
      "after",
      examples("reckon open", "reckon open sales.reckon", "reckon open orders.csv"),
    )
    .action(async (file: string | undefined, options: OutputOptions) => {
      if (file !== undefined) await stat(file).catch(rethrowFor(file));
      await showWindow(file === undefined ? [] : [resolve(file)]);
      printResult({ notices: [] }, options, () => "");
    });
}

/** Returns when the window closes, or at once if an open window took the files. */
async function showWindow(files: string[]): Promise<void> {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const app = spawn(await electronPath(), [ROOT, ...sandboxFlags(), ...files], {
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = ""; // Chromium is talkative, so its log shows only after a failure
  app.stderr.on("data", (bytes: Buffer) => (log = (log + bytes.toString()).slice(-LAST_WORDS)));
  process.once("SIGTERM", () => app.kill());
  const [status] = (await once(app, "exit")) as [number | null];
  app.stderr.destroy();
  if (status !== 0) throw new ReckonError(`The window stopped unexpectedly.\n${log}`);
}

async function electronPath(): Promise<string> {
  if (!hasDisplay()) {
    throw new ReckonError("There is no display to open a window on.", {
      hint: "Every other command works without one: see reckon --help.",
    });
  }
  try {
    ensureSystemLibraries();
    return (await obtainElectron()).executable;
  } catch (error) {
    throw error instanceof SetupError ? new ReckonError(error.message) : error;
  }
}
