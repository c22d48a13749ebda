import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "../setup/paths.js";
import { throughEntries } from "./entries.js";
import { FOR_NODE } from "./esbuildOptions.js";

/** What these run is compiled ahead of time. */
const WARM_UP = [
  ["run", "scripts/build/warmUp.arl", "--json"],
  ["run", "resources/starters/Predicate.arl"],
  ["run", "resources/starters/PatternMatch.arl"],
  ["run", "resources/starters/Forward.arl"],
  ["check", "resources/starters/MutEx.arl"],
  ["describe", "resources/example/sightings.csv"],
];

/**
 * A start costs as much as the bundle is long, so these get one without the other commands. The
 * rest share the one named `command`.
 */
const BUNDLED_ALONE = ["run", "describe"];

/**
 * @param {string} name
 * @returns {import("esbuild").Plugin}
 */
function onlyCommand(name) {
  return {
    name: "only-command",
    setup: ({ onLoad }) =>
      onLoad({ filter: /main.cli.commands.\w+\.ts$/ }, ({ path }) =>
        name === "command" || basename(path) === `${name}.ts` ? undefined : { contents: "" },
      ),
  };
}

/** @type {import("esbuild").Plugin} */
const importModuleApart = {
  name: "import-module-apart",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/importModule$/ }, () => ({
      path: "./importModule.cjs",
      external: true,
    })),
};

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

/** Large libraries that few runs need. Each gets a file, so that no other run reads it. */
const SELDOM_USED =
  /^(iconv-lite|(js)?chardet|@zip\.js|date-fns|protobufjs|hyparquet|@uwdata\/flechette|lz4js)/;

/**
 * @param {Map<string, string>} libraries Gains the name of each library's file, by its import path.
 * @returns {import("esbuild").Plugin}
 */
function librariesApart(libraries) {
  return {
    name: "libraries-apart",
    setup: ({ onResolve }) =>
      onResolve({ filter: SELDOM_USED }, ({ path }) => {
        libraries.set(path, `library-${path.replace(/\W+/g, "-")}`);
        return { path: `./${libraries.get(path)}.cjs`, external: true };
      }),
  };
}

/**
 * One wide character makes Node decode the whole bundle and hold it at twice the size. esbuild
 * leaves them only in regular expressions and in the `String.raw` texts that these are made from,
 * where an escape means the same.
 * @param {string} code
 */
function toAscii(code) {
  return code.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/**
 * @param {string} name
 * @param {Map<string, string>} libraries
 */
async function buildBundle(name, libraries) {
  const outfile = join(ROOT, `dist/node/${name}.script`);
  const { metafile } = await build({
    ...FOR_NODE,
    entryPoints: ["main/cli/reckon.ts"],
    outfile,
    format: "cjs",
    banner: { js: '(function (require, commandUrl) { "use strict";' },
    footer: { js: "})" },
    define: { "import.meta.url": "commandUrl" },
    plugins: [
      onlyCommand(name),
      commanderWithoutPrograms,
      importModuleApart,
      librariesApart(libraries),
      throughEntries,
    ],
    supported: { "dynamic-import": false }, // a script from the cache has only `require`
    metafile: true,
  });
  writeFileSync(outfile, toAscii(readFileSync(outfile, "utf8")));
  rmSync(join(ROOT, `dist/node/${name}.cache`), { force: true });
  return metafile;
}

/** Builds `reckon` as main/cli/launch.ts expects it, and returns the files that went into it. */
export async function buildCommand() {
  /** @type {Map<string, string>} */
  const libraries = new Map();
  const [metafile] = await Promise.all(
    ["command", ...BUNDLED_ALONE].map((name) => buildBundle(name, libraries)),
  );
  const apart = await build({
    ...FOR_NODE,
    entryPoints: [...libraries].map(([path, out]) => ({ in: path, out })),
    outdir: "dist/node",
    outExtension: { ".js": ".cjs" },
    metafile: true,
  });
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
    // The shared bundle learns from all of them, as its commands read rules and data too.
    for (const name of ["command", ...BUNDLED_ALONE.filter((each) => each === args[0])]) {
      const env = { ...process.env, RECKON_WRITE_CACHE: name };
      spawnSync(process.execPath, ["dist/node/reckon.cjs", ...args], { cwd: ROOT, env });
    }
  }
  return Object.keys({ ...metafile.inputs, ...apart.metafile.inputs });
}
