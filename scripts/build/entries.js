// Outsiders import a package of core through its `index.ts`. Bundled as written, one name would
// load the whole package; so each import is pointed at the module that the entry names for it.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { ROOT } from "../setup/paths.js";

const STATEMENT = /^(import|export)( type)? \{([^}]*)\} from "(\.[^"]*)";/gm;

/** `a`, `type B` and `c as d` give a, B and c. @param {string} specifier */
const nameIn = (specifier) => specifier.replace(/^type /, "").split(" ")[0];

/** @param {string} list */
const specifiersIn = (list) => list.split(",").flatMap((each) => each.trim() || []);

/** The module of each name that an entry exports. @param {string} entry */
function readEntry(entry) {
  const statements = [...readFileSync(entry, "utf8").matchAll(STATEMENT)];
  return new Map(
    statements.flatMap(([, , , list, module]) =>
      specifiersIn(list).map((specifier) => [nameIn(specifier), module]),
    ),
  );
}

/** Makes a function that rewrites the imports of a file. Each line stays where it was. */
export function createRewriter() {
  /** @type {Map<string, Map<string, string>>} */
  const entries = new Map();
  return (/** @type {string} */ source, /** @type {string} */ path) =>
    source.replace(STATEMENT, (statement, verb, allTypes, list, target) => {
      const folder = resolve(dirname(path), target);
      const entry = join(folder, "index.ts");
      if (dirname(folder) !== join(ROOT, "core") || !existsSync(entry)) return statement;
      const modules = entries.get(entry) ?? readEntry(entry);
      entries.set(entry, modules);
      const direct = specifiersIn(list).map((specifier) => {
        const name = nameIn(specifier);
        const module = modules.get(name);
        if (!module) throw new Error(`${entry} does not export ${name}.`);
        const isType = allTypes || specifier.startsWith("type ");
        const named = `{ ${specifier.replace(/^type /, "")} }`;
        return `${verb}${isType ? " type" : ""} ${named} from "${posix.join(target, module)}";`;
      });
      return direct.join(" ") + statement.replace(/[^\n]/g, "");
    });
}

/** @type {import("esbuild").Plugin} */
export const throughEntries = {
  name: "through-entries",
  setup({ onLoad }) {
    const rewrite = createRewriter();
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: rewrite(readFileSync(path, "utf8"), path),
      loader: "ts",
    }));
  },
};

/** @type {import("vite").Plugin} */
export const throughEntriesInVite = {
  name: "through-entries",
  enforce: "pre",
  transform: {
    filter: { id: /\.(ts|vue)$/ },
    // Entries are read afresh, since they may change under the development server.
    handler: (source, path) => ({ code: createRewriter()(source, path), map: null }),
  },
};
