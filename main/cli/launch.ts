#!/usr/bin/env node
// Starts the command's bundle from code that V8 compiled during the build, which halves the time
// to start. Another version of Node rejects that code and compiles the bundle as usual.

const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const { createRequire } = process.getBuiltinModule("node:module");
const { Script } = process.getBuiltinModule("node:vm");

const bundle = new URL("./command.script", import.meta.url);
const cache = new URL("./command.cache", import.meta.url);

// The bundle is ASCII, and Latin-1 needs no decoding.
const script = new Script(readFileSync(bundle, "latin1"), {
  filename: bundle.href,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
// The build runs the command with this set, so the cache also holds the functions that ran.
if (process.env.RECKON_WRITE_CACHE)
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));

const start = script.runInThisContext() as (require: NodeJS.Require, url: string) => void;
start(createRequire(import.meta.url), import.meta.url);
