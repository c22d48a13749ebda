import { spawnSync } from "node:child_process";
import { ROOT } from "./paths.js";

/** A failure of the set-up that its message explains in full. */
export class SetupError extends Error {}

/** Set-up notes go to standard error, so that a command's own output stays clean. @param {string} text */
export function say(text) {
  process.stderr.write(`${text}\n`);
}

/**
 * Runs a program in the project's root with the terminal attached, and throws if it fails.
 * @param {string} program @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(program, args, options) {
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: "inherit", ...options });
  if (status === 0) return;
  throw new SetupError(
    `\`${[program, ...args].join(" ")}\` failed${error ? `: ${error.message}` : "."}`,
  );
}

/** Installs into `folder`, even from inside a global npm install. @param {string[]} args @param {string} folder */
export function runNpm(args, folder) {
  const inherited = /^npm_config_(global|location|(global_|local_)?prefix|dry_run|json)$/i;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !inherited.test(name)),
  );
  // Every native package ships its binaries: without scripts, no compiler is needed.
  const flags = ["--ignore-scripts", "--loglevel=error", "--no-audit", "--no-fund"];
  run("npm", [...args, ...flags], {
    cwd: folder,
    env,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
}

/** @param {string} program */
export function isInstalled(program) {
  return spawnSync("sh", ["-c", 'command -v "$1"', "sh", program]).status === 0;
}

/** Runs a script's body, showing a `SetupError` without a stack. @param {() => Promise<void>} body */
export async function runScript(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}
