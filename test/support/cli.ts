import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

/** The user's Node. The tests themselves may be running under Electron's. */
export const NODE = process.env.RECKON_NODE ?? process.execPath;
export const RECKON = resolve("dist/node/reckon.cjs");

/** Runs the built command. */
export function reckon(args: string[], options: { input?: string; cwd?: string } = {}) {
  const { status, stdout, stderr } = spawnSync(NODE, [RECKON, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Runs the built command with `--json`, and throws unless it succeeds. */
export function reckonJson(args: string[]) {
  const { status, stdout, stderr } = reckon([...args, "--json"]);
  if (status !== 0) throw new Error(`reckon ${args.join(" ")} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
