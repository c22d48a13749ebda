// The command is built in parts, each of which main/cli/launch.ts loads when it is first needed.
// esbuild splits only ES modules, and V8 keeps compiled code only for scripts: so this links them.
import { readFileSync } from "node:fs";
import { basename, relative } from "node:path";
import { ROOT } from "../setup/paths.js";
import { createRewriter } from "./entries.js";

/** In front of each path in esbuild's output, which tells an import from a text that has one. */
export const [PART, OUTSIDE] = ["reckon-part:", "reckon-outside:"];

/**
 * For each of these files, the imports that few runs need. Each name is looked up where it is used,
 * which loads its module then. So it must be used only as a value, inside a function.
 */
const ON_FIRST_USE = new Map([
  ["core/base/decimals.ts", /^decimal\.js$/],
  ["core/rules/engines/engines.ts", /^\.\/(?!script)(\w+)\/\1$/],
  ["core/rules/engines/planners.ts", /^\.\/(?!script)\w+\/planner$/],
  ["core/rules/formats/read.ts", /^\.\/(dmn|sheets|xml)\/|\/print$/],
  ["main/cli/output.ts", /^fast-string-truncated-width$/],
  ["main/files/readRulesFile.ts", /\/sheets\//],
  ["main/files/spool.ts", /^node:os$/],
]);

/** @param {string} source @param {RegExp} wanted */
function deferImports(source, wanted) {
  /** @type {Map<string, string>} */
  const lookups = new Map();
  const rest = source.replace(
    /\bimport (?:(\w+)|\{([^}]*)\}) from "([^"]*)";/g,
    (statement, whole, list, path) => {
      if (!wanted.test(path)) return statement;
      for (const specifier of whole ? [`default as ${whole}`] : list.split(",")) {
        const [name, local = name] = specifier.trim().split(" as ");
        lookups.set(local, `loadNow(import("${path}")).${name}`);
      }
      return "";
    },
  );
  return rest.replace(/(?<![\w."])\w+/g, (word) => lookups.get(word) ?? word);
}

/**
 * @param {string} [alone] The only command to include. What it always loads is kept in one part.
 * @returns {import("esbuild").Plugin}
 */
export function inParts(alone) {
  const command = `./main/cli/commands/${alone}.ts`;
  return {
    name: "in-parts",
    setup({ onLoad, onResolve, resolve }) {
      const rewrite = createRewriter();
      onLoad({ filter: /\.ts$/, namespace: "file" }, ({ path }) => {
        const wanted = ON_FIRST_USE.get(relative(ROOT, path).replaceAll("\\", "/"));
        let contents = rewrite(readFileSync(path, "utf8"), path);
        if (wanted) contents = deferImports(contents, wanted);
        if (alone) contents = contents.replace("`./commands/${name}.ts`", `"./commands/${alone}"`);
        return { contents, loader: "ts" };
      });
      // esbuild makes a part of the files that the same entries reach, so all must reach the command.
      onResolve({ filter: /^\./ }, async ({ path, kind, resolveDir }) => {
        if (!alone || kind !== "dynamic-import") return undefined;
        const found = await resolve(path, { resolveDir, kind: "import-statement" });
        return { path: relative(ROOT, found.path).replaceAll("\\", "/"), namespace: "entry" };
      });
      onLoad({ filter: /./, namespace: "entry" }, ({ path }) => ({
        contents: `import "${command}"; export * from "./${path}";`,
        resolveDir: ROOT,
      }));
    },
  };
}

/**
 * A module of esbuild's as a function that gives its exports. These are copied, so none may be
 * assigned later.
 * @param {string} code
 */
export function asScript(code) {
  const path = `"(${PART}|${OUTSIDE})([^"]*)"`;
  /** @type {(kind: string, name: string) => string} */
  const load = (kind, name) =>
    kind === PART ? `loadPart("${basename(name, ".js")}")` : `require("${name}")`;
  const body = code
    .replace(
      new RegExp(String.raw`import ?(?:(\{[^}]*\}|\* ?as \w+|\w+) ?from ?)?${path}`, "g"),
      (_, names, kind, name) =>
        (names ? `const ${names.replace(/^\* ?as /, "").replaceAll(" as ", ":")}=` : "") +
        load(kind, name),
    )
    .replace(
      new RegExp(String.raw`loadNow\(import\(${path}\)\)`, "g"),
      (_, kind, name) => `(${load(kind, name)})`,
    )
    .replace(
      new RegExp(String.raw`import\(${path}\)`, "g"),
      (_, kind, name) => `Promise.resolve().then(()=>${load(kind, name)})`,
    )
    .replace(/export default ([\w$]+\(\));\n$/, "return{default:$1}")
    .replace(
      /export\{([^}]*)\};\n$/,
      (_, names) => `return{${names.replace(/([\w$]+) as ([\w$]+)/g, "$2:$1")}}`,
    );
  if (body.includes(PART) || body.includes(OUTSIDE) || body.includes("__esm("))
    throw new Error("esbuild wrote an import that cannot be linked.");
  return `(function (require, commandUrl, loadPart) { "use strict";${toAscii(body)}\n})`;
}

/**
 * One wide character makes Node decode a whole part and hold it at twice the size. esbuild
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
