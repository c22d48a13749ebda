import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { highlightTree, tagHighlighter, tags } from "@lezer/highlight";
import { strFromU8, unzipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { parseXml } from "../../../core/base";
import { highlighting, parser } from "../../../core/rules";
import { buildExtension } from "../../../scripts/package/extension.js";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const require = createRequire(import.meta.url);

let files: Record<string, Uint8Array>;
let grammar: textmate.IGrammar;
const read = (path: string) => strFromU8(files[path.replace("./", "extension/")]);
const manifest = () => JSON.parse(read("./package.json"));

beforeAll(async () => {
  files = unzipSync(readFileSync(await buildExtension(scratch.folder)));
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const [{ scopeName, path }] = manifest().contributes.grammars;
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => textmate.parseRawGrammar(read(path), path),
  });
  grammar = (await registry.loadGrammar(scopeName))!;
});

test("the archive holds what its manifests name", () => {
  const { main, contributes } = manifest();
  for (const list of ["extension.vsixmanifest", "[Content_Types].xml"]) parseXml(read(list));
  expect(JSON.parse(read(contributes.languages[0].configuration)).comments.lineComment).toBe("//");
  const required = [...read(main).matchAll(/\brequire\("(?:node:)?([^"]+)"\)/g)].map(
    ([, name]) => name,
  );
  const { builtinModules } = require("node:module");
  expect(new Set(required.filter((name) => !builtinModules.includes(name)))).toEqual(
    new Set(["vscode"]),
  );
  expect(contributes.debuggers[0].configurationAttributes.launch.properties).toMatchObject({
    program: { type: "string" },
    set: { type: expect.arrayContaining(["object"]) },
    fresh: { type: "boolean" },
    maxSteps: { type: expect.arrayContaining(["number"]) },
  });
});

/** The scopes of each character, by VS Code's own tokenizer. */
function scopesOf(text: string): string[] {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const scopesAt = (at: number) => tokens.find(({ endIndex }) => at < endIndex)?.scopes.join(" ");
    return Array.from({ length: line.length + 1 }, (_, at) => scopesAt(at) ?? "");
  });
}

const AWKWARD = `ruleset Awkward {
  variables { String \`if "so\`; Double iffy; Double größe_if; String s = "a \\" // b"; }
  table sorts collect sum {
    | s | -> iffy |
    | Bob's | 1 | // Bob's own
    disabled | if | 2 |
  }
  void halve() using Predicate {
    % it's a comment
    :- table half/2, table/1.
    :- dynamic seen/1.
    Half: half(X, Y) :- Y is X // 2, Z = {a}, Q = 0'". // and this
  }
  void process() { /* if */ Last [2]: if (iffy > 1e3) then s = 'x'; }
}`;

const SAMPLES = ["resources/starters", "resources/example"].flatMap((folder) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".arl"))
    .map((file) => [file, readFileSync(`${folder}/${file}`, "utf8")]),
);

test.each([...SAMPLES, ["awkward text", AWKWARD]])(
  "the grammar finds the keywords and comments that the parser does, in %s",
  (_, text) => {
    const kinds = Array<string>(text.length).fill("");
    const highlighter = tagHighlighter([
      { tag: tags.keyword, class: "keyword.other" },
      { tag: tags.comment, class: "comment" },
    ]);
    const tree = parser.configure({ props: [highlighting] }).parse(text);
    highlightTree(tree, highlighter, (from, to, kind) => kinds.fill(kind, from, to));
    const scopes = scopesOf(text);
    const letters = (isOwn: (at: number) => boolean) =>
      text.replace(/\w/g, (letter, at) => (isOwn(at) ? letter : " "));
    for (const kind of ["keyword.other", "comment"])
      expect(letters((at) => scopes[at].includes(kind))).toBe(letters((at) => kinds[at] === kind));
  },
);

test("strings, numbers, types and labels have their scopes", () => {
  const scopes = scopesOf(AWKWARD);
  const expected = {
    "// b": "string",
    "'x'": "string",
    "1e3": "constant.numeric",
    Double: "storage.type",
    collect: "storage.modifier",
    "Half:": "label",
  };
  for (const [word, scope] of Object.entries(expected))
    expect(scopes[AWKWARD.indexOf(word)], word).toContain(scope);
  expect(scopes[AWKWARD.indexOf("s | 1")]).not.toContain("string");
});
