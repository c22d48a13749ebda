import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, join } from "node:path";
import { Script } from "node:vm";
import { build } from "esbuild";
import { ROOT } from "../setup/paths.js";
import { FOR_NODE } from "./esbuildOptions.js";
import { asScript, inParts, OUTSIDE, PART } from "./parts.js";

/** What these run is compiled ahead of time. */
const WARM_UP = [
  ["run", "scripts/build/warmUp.arl", "--json"],
  ["run", "resources/starters/Predicate.arl"],
  ["run", "resources/starters/PatternMatch.arl"],
  ["run", "resources/starters/Forward.arl"],
  [
    "run",
    "scripts/build/warmUp.arl",
    "--facts",
    "Link=scripts/build/warmUp.csv",
    "--data",
    "scripts/build/warmUp.csv",
  ],
  ["check", "resources/starters/MutEx.arl"],
  ["describe", "resources/example/sightings.csv"],
];

/** Each part costs time to load, so these get few large ones. The rest share the folder `any`. */
const BUILT_ALONE = ["run", "describe"];

/**
 * Commander can run sub-commands as programs, which Reckon does not ask of it. Node would load its
 * networking for that on every start.
 * @type {import("esbuild").Plugin}
 */
const commanderWithoutPrograms = {
  name: "commander-without-programs",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /node_modules.commander/.test(importer) ? { path, namespace: "empty" } : undefined,
    );
    onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "module.exports = {};" }));
  },
};

/** @type {import("esbuild").Plugin} */
const markOutside = {
  name: "mark-outside",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[^.]|\/importModule$/ }, ({ path, kind }) => {
      const isApart = path.endsWith("/importModule");
      const isOutside =
        isApart || isBuiltin(path) || /^(electron$|better-sqlite3$|@duckdb)/.test(path);
      if (!isOutside || kind === "require-call") return undefined;
      return { path: OUTSIDE + (isApart ? "./importModule.cjs" : path), external: true };
    }),
};

/**
 * Writes the parts of one command or of all, and returns the files that went into them.
 * @param {string} [alone]
 */
async function buildParts(alone) {
  const outdir = join(ROOT, "dist/node/command", alone ?? "any");
  const { metafile, outputFiles } = await build({
    ...FOR_NODE,
    entryPoints: ["main/cli/reckon.ts"],
    outdir,
    format: "esm",
    splitting: true,
    publicPath: PART,
    legalComments: "none", // LICENSES.md has them
    define: { "import.meta.url": "commandUrl" },
    plugins: [commanderWithoutPrograms, markOutside, inParts(alone)],
    metafile: true,
    write: false,
  });
  mkdirSync(outdir, { recursive: true });
  for (const { path, text } of outputFiles) {
    const [stem, script] = [join(outdir, basename(path, ".js")), asScript(text)];
    writeFileSync(`${stem}.script`, script);
    writeFileSync(
      `${stem}.cache`,
      new Script(script, { filename: `${stem}.script` }).createCachedData(),
    );
  }
  return Object.keys(metafile.inputs);
}

/** Builds `reckon` as main/cli/launch.ts expects it, and returns the files that went into it. */
export async function buildCommand() {
  const [inputs] = await Promise.all([undefined, ...BUILT_ALONE].map(buildParts));
  await build({
    ...FOR_NODE,
    entryPoints: ["main/files/importModule.ts"],
    outfile: "dist/node/importModule.cjs",
  });
  await build({
    ...FOR_NODE,
    entryPoints: ["main/cli/launch.ts"],
    outfile: "dist/node/reckon.cjs",
  });
  // For links and scripts that know the command by this name. Node goes by the target's extension.
  if (process.platform !== "win32") symlinkSync("reckon.cjs", join(ROOT, "dist/node/reckon.js"));
  for (const args of WARM_UP) {
    // The shared parts learn from all of them, as their commands read rules and data too.
    for (const folder of ["any", ...BUILT_ALONE.filter((each) => each === args[0])]) {
      const env = { ...process.env, RECKON_WRITE_CACHE: folder };
      spawnSync(process.execPath, ["dist/node/reckon.cjs", ...args], { cwd: ROOT, env });
    }
  }
  return inputs;
}
