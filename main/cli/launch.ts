#!/usr/bin/env node
// Starts the command's bundle from code that V8 compiled during the build, which halves the time
// to start. Another version of Node rejects that code and compiles the bundle as usual.
// This is built as CommonJS, which spares Node its loader of ES modules.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const fileOf = (name: string): string => join(__dirname, name);
// The build names a bundle here, so that its cache also holds the functions that ran.
const warmed = process.env.RECKON_WRITE_CACHE;
const [, , command = ""] = process.argv;
const hasOwn = /^[a-z]+$/.test(command) && existsSync(fileOf(`${command}.script`));
const name = warmed ?? (hasOwn ? command : "command");
const [bundle, cache] = [fileOf(`${name}.script`), fileOf(`${name}.cache`)];

// The bundle is ASCII, and Latin-1 needs no decoding.
const script = new Script(readFileSync(bundle, "latin1"), {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (warmed) process.on("exit", () => writeFileSync(cache, script.createCachedData()));

const start = script.runInThisContext() as (load: typeof require, url: string) => void;
start(require, pathToFileURL(__filename).href);
