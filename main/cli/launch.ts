#!/usr/bin/env node
// Loads the command's parts as they are needed, from code that V8 compiled during the build.
// Another version of Node rejects that code and compiles them as usual.
// This is built as CommonJS, which spares Node its loader of ES modules.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

type Part = (load: typeof require, url: string, loadPart: (name: string) => unknown) => unknown;

// The build names a folder here, so that its caches also hold the functions that ran.
const warmed = process.env.RECKON_WRITE_CACHE;
const [, , command = ""] = process.argv;
const folders = `${__dirname}/command`;
const hasOwn = /^[a-z]+$/.test(command) && existsSync(`${folders}/${command}`);
const folder = `${folders}/${warmed ?? (hasOwn ? command : "any")}`;
const url = pathToFileURL(__filename).href;
const parts = new Map<string, unknown>();

function loadPart(name: string): unknown {
  if (parts.has(name)) return parts.get(name);
  const [filename, cache] = [`${folder}/${name}.script`, `${folder}/${name}.cache`];
  // A part is ASCII, and Latin-1 needs no decoding.
  const source = readFileSync(filename, "latin1");
  const script = new Script(source, { filename, cachedData: readFileSync(cache) });
  if (warmed) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
  const exported = (script.runInThisContext() as Part)(require, url, loadPart);
  parts.set(name, exported);
  return exported;
}

loadPart("reckon");
