import { describe, expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { reckon, reckonJson } from "../../support/cli";
import { languageClient } from "../../support/editors";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

const LOAN = `ruleset Loan { /* 😀 */ class Order { Double total; }
  variables {
    /** In a year, <b>gross</b> */
    /* 𝒳𝒳 */ Double income;
    Double \`monthly debt\`;
    String risk;
  }
  inputs { income, \`monthly debt\` };
  outputs { risk };
  void process() using Forward {
    Low: if ("😀😀" != "" and income > \`monthly debt\`) then risk = "low";
    Count: println(new Order(income).total);
  }
}
`;

const FORMS = {
  "plain text": (text: string) => text,
  "CRLF and a BOM": (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`,
};

/** The range of the nth occurrence of a word, in UTF-16 units. */
function rangeOf(text: string, word: string, nth = 0) {
  const before = text
    .split(word)
    .slice(0, nth + 1)
    .join(word)
    .split("\n");
  const start = { line: before.length - 1, character: before.at(-1)!.length };
  return { start, end: { ...start, character: start.character + word.length } };
}

const edited = (text: string, edits) =>
  TextDocument.applyEdits(TextDocument.create("", "arl", 1, text), edits);

describe.each(Object.entries(FORMS))("in %s", (_, inForm) => {
  const text = inForm(LOAN);
  const at = (word: string, nth = 0) => ({ position: rangeOf(text, word, nth).start });

  test("an error is placed, has a quick fix, and goes when it is mended", async () => {
    const client = await languageClient();
    const broken = text.replace("and income", "and incme");
    const { uri, ask, diagnostics } = await client.open(broken);
    const range = rangeOf(broken, "incme");
    const [{ code, message }] = reckonProblems(broken);
    expect(diagnostics).toEqual([{ range, severity: 1, source: "reckon", code, message }]);

    const [fix] = await ask("codeAction", { range, context: { diagnostics } });
    expect(edited(broken, fix.edit.changes[uri])).toBe(text);
    const elsewhere = { range: rangeOf(broken, "outputs"), context: { diagnostics: [] } };
    expect(await ask("codeAction", elsewhere)).toEqual([]);

    const change = (version: number, change: object) =>
      client.tell("didChange", { textDocument: { uri, version }, contentChanges: [change] });
    expect(await change(2, { range, text: "income" })).toEqual([]);
    expect(await change(3, { text: "ruleset {" })).not.toEqual([]);
    expect(await client.tell("didClose", { textDocument: { uri } })).toEqual([]);
    expect(await ask("hover", at("income"))).toBeNull();
    expect(await client.leave()).toBe(0);
  });

  test("a name has a hover, a definition, references and a rename", async () => {
    const { uri, ask } = await (await languageClient()).open(text);
    const hover = await ask("hover", at("income", 2));
    expect(hover.range).toEqual(rangeOf(text, "income", 2));
    expect(hover.contents.kind).toBe("plaintext");
    expect(hover.contents.value).toContain("Double income");
    expect(await ask("definition", at("income", 2))).toEqual({
      uri,
      range: rangeOf(text, "income"),
    });
    expect((await ask("definition", at("Order", 1))).range).toEqual(rangeOf(text, "Order"));
    const uses = await ask("references", {
      ...at("income"),
      context: { includeDeclaration: false },
    });
    expect(uses.map(({ range }) => range)).toEqual(
      [1, 2, 3].map((n) => rangeOf(text, "income", n)),
    );

    for (const newName of ["net 💶", "`net 💶`"]) {
      const { changes } = await ask("rename", { ...at("income", 1), newName });
      expect(edited(text, changes[uri])).toBe(text.replaceAll("income", "`net 💶`"));
    }
    expect((await ask("prepareRename", at("`monthly debt`"))).placeholder).toBe("monthly debt");
    expect(await ask("prepareRename", at("println"))).toBeNull();
    await expect(ask("rename", { ...at("income"), newName: "risk" })).rejects.toThrow("is taken");
  });

  test("formatting gives the command's text, in the document's own form", async () => {
    const client = await languageClient();
    const format = async (source: string) =>
      (await client.open(source)).ask("formatting", {
        options: { tabSize: 2, insertSpaces: true },
      });
    const tidy = inForm(reckon(["format", scratch.write("loan.arl", LOAN)]).stdout);
    expect(tidy).not.toBe(text);
    expect(edited(text, await format(text))).toBe(tidy);
    expect(await format(tidy)).toEqual([]);
    expect(await format(text.replace("then risk =", "then ="))).toEqual([]);
  });
});

function reckonProblems(text: string) {
  return JSON.parse(reckon(["check", scratch.write("check.arl", text), "--json"]).stdout).problems;
}

test("completion offers names, fields and snippets, in place of what is typed", async () => {
  const completion = { completionItem: { snippetSupport: true } };
  const rich = await languageClient({ capabilities: { textDocument: { completion } } });
  async function complete(marked: string, label: string, client = rich) {
    const text = marked.replace("§", "");
    const { ask } = await client.open(text);
    const items = await ask("completion", { position: rangeOf(marked, "§").start });
    return edited(text, [items.find((item) => item.label === label).textEdit]);
  }
  expect(await complete(LOAN.replace("and income", "and inc§"), "income")).toBe(LOAN);
  expect(await complete(LOAN.replace(").total", ").§"), "total")).toBe(LOAN);
  expect(await complete(LOAN.replace("using Forward", "using F§"), "Forward")).toBe(LOAN);
  for (const typed of ["mon§", "`mon§`"])
    expect(await complete(LOAN.replace("> `monthly debt`", `> ${typed}`), "monthly debt")).toBe(
      LOAN,
    );
  expect(await complete("ruleset A { cl§ }", "class")).toBe(
    "ruleset A { class ${1:Name} {\n\t${2}\n} }",
  );
  expect(await complete("ruleset A { cl§ }", "class", await languageClient())).toBe(
    "ruleset A { class }",
  );
});

test("the outline nests rules in their blocks, or is flat for an editor that cannot nest", async () => {
  const text = LOAN.replace("Count:", ":");
  const documentSymbol = { hierarchicalDocumentSymbolSupport: true };
  const client = await languageClient({ capabilities: { textDocument: { documentSymbol } } });
  const symbols = await (await client.open(text)).ask("documentSymbol");
  const names = ["Order", "income", "monthly debt", "risk", "process"];
  const rules = ["Low", "println(new Order(income).total);"];
  expect(symbols.map(({ name }) => name)).toEqual(names);
  expect(symbols[4].children.map(({ name }) => name)).toEqual(rules);
  expect(symbols[4]).toMatchObject({
    selectionRange: rangeOf(text, "process"),
    range: { start: { line: 9, character: 2 }, end: { line: 12, character: 3 } },
  });
  const flat = await (await (await languageClient()).open(text)).ask("documentSymbol");
  expect(flat.map(({ name }) => name)).toEqual([...names, ...rules]);
});

test("XML gets its errors on its own lines, and is never edited as if it were text", async () => {
  const source = scratch.write("wrong.arl", LOAN.replace("and income", "and incme"));
  const xml = reckonJson(["format", source, "--xml"]).text;
  const { ask, diagnostics } = await (await languageClient()).open(xml);
  expect(diagnostics.map(({ range }) => range.start.line + 1)).toEqual([
    reckonProblems(xml)[0].line,
  ]);
  expect(await ask("formatting", { options: {} })).toBeNull();
});

test("a plug-in's engine is known by its name", async () => {
  const text = LOAN.replace("Forward", "Lottery");
  expect((await (await languageClient()).open(text)).diagnostics).toHaveLength(1);
  const client = await languageClient({ initializationOptions: { engines: ["Lottery"] } });
  expect((await client.open(text)).diagnostics).toEqual([]);
});

test("every request is answered in a text that is cut short anywhere", async () => {
  const client = await languageClient();
  for (let length = 0; length < LOAN.length; length += 7) {
    const text = LOAN.slice(0, length);
    const { ask, diagnostics } = await client.open(text);
    expect(diagnostics).not.toEqual([]);
    const position = rangeOf(`${text}§`, "§").start;
    for (const method of ["completion", "hover", "definition", "documentSymbol", "formatting"])
      await ask(method, { position });
  }
});
