// The .py files of core are parts of one module, without imports. An export takes from them the
// definitions that it names, and those that these name in turn.
import { PYTHON_SOURCE } from "../generated/pythonSource";
import { patternDefinitions } from "./patterns";

const MODULES =
  "array bisect calendar datetime decimal gzip importlib io itertools json math operator os re struct sys unicodedata warnings zoneinfo";

const MEMBERS = {
  "collections.abc": ["Callable", "Iterable", "Mapping", "Sequence"],
  decimal: ["Decimal"],
  typing: ["Any", "Literal", "TypedDict"],
};

let library: Map<string, string> | undefined;

/** By name. A definition starts at the margin after an empty line. */
function pythonLibrary(): ReadonlyMap<string, string> {
  library ??= new Map(
    [...PYTHON_SOURCE.split(/\n\n+(?=\S)/), ...patternDefinitions()].flatMap((code) => {
      const name = /^(?:@\w+\n)?(?:def |class )?(\w+)/.exec(code)?.[1];
      return name ? [[name, code.trim()]] : [];
    }),
  );
  return library;
}

/** The names in some code, with a dot after that of a module. Text and comments name nothing. */
function namesIn(code: string): Set<string> {
  const bare = code.replace(
    /"""[^]*?"""|#.*|(f?)"(?:[^"\\\n]|\\.)*"|(f?)'(?:[^'\\\n]|\\.)*'/g,
    (text, f, g) => (f || g ? text : " "),
  );
  return new Set(bare.match(/(?<![\w.])[A-Za-z_]\w*\.?/g));
}

/**
 * A whole module. `face` is what its reader wants first, and may only name the helpers inside its
 * functions. `data` comes after them. `offered` names helpers that are there for its users.
 */
export function pythonModule(
  summary: string,
  face: string[],
  data: string[],
  offered: string[],
): string {
  const names = new Set<string>();
  const seen = new Set<string>();
  const helpers: string[] = [];
  const include = (code: string): void => {
    for (const used of namesIn(code)) {
      names.add(used);
      const definition = pythonLibrary().get(used.replace(".", ""));
      if (definition === undefined || seen.has(definition)) continue;
      seen.add(definition);
      include(definition);
      helpers.push(definition);
    }
  };
  [...face, ...data, ...offered].forEach(include);
  const imports = [
    ...MODULES.split(" ").flatMap((name) => (names.has(`${name}.`) ? `import ${name}` : [])),
    ...Object.entries(MEMBERS).flatMap(([from, members]) => {
      const used = members.filter((name) => names.has(name) || names.has(`${name}.`));
      return used.length > 0 ? `from ${from} import ${used.join(", ")}` : [];
    }),
  ];
  const head = `"""${summary}"""\n\nfrom __future__ import annotations\n\n${imports.join("\n")}`;
  const parts = [head, ...face, "# How Reckon reads and computes.", ...helpers, ...data];
  const isBlock = (code = ""): boolean => /^(def |class |@|# )/.test(code);
  return parts
    .map(
      (code, at) =>
        code +
        (at === parts.length - 1
          ? "\n"
          : isBlock(code) || isBlock(parts[at + 1])
            ? "\n\n\n"
            : "\n\n"),
    )
    .join("");
}
