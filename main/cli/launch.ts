#!/usr/bin/env node
// Starts the command's bundle from code that V8 compiled during the build, which halves the time
// to start. Another version of Node rejects that code and compiles the bundle as usual.

const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { Script } = process.getBuiltinModule("node:vm");

const fileOf = (name: string): URL => new URL(`./${name}`, import.meta.url);
// The build names a bundle here, so that its cache also holds the functions that ran.
const warmed = process.env.RECKON_WRITE_CACHE;
const [, , command = ""] = process.argv;
const hasOwn = /^[a-z]+$/.test(command) && existsSync(fileOf(`${command}.script`));
const name = warmed ?? (hasOwn ? command : "command");
const [bundle, cache] = [fileOf(`${name}.script`), fileOf(`${name}.cache`)];

// The bundle is ASCII, and Latin-1 needs no decoding.
const script = new Script(readFileSync(bundle, "latin1"), {
  filename: bundle.href,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (warmed) process.on("exit", () => writeFileSync(cache, script.createCachedData()));

const start = script.runInThisContext() as (require: NodeJS.Require, url: string) => void;
start(createRequire(import.meta.url), import.meta.url);
