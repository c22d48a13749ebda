// What a stranger wrote stays data: in generated code, in exports and in reports.
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { ReckonError } from "../../core/base/errors";
import { withWarnings } from "../../core/base/notices";
import { tableFromRows } from "../../core/data/rows";
import { toModule } from "../../core/export/modelModule";
import { parseModel, serialiseModel } from "../../core/learning/model/modelFile";
import { formatRules } from "../../core/rules/formats/write";
import { programSource } from "../../core/rules/run/compile";
import { withChecks } from "../../core/rules/run/ruleRun";
import type { RunNotice } from "../../core/rules/runtime/warnings";
import { explainRules } from "../../core/usecases/explainRules";
import { exportRules } from "../../core/usecases/exportRules";
import { reportModel } from "../../core/usecases/reportModel";
import { reportRules } from "../../core/usecases/reportRules";
import { readRules } from "../../core/usecases/runRules";
import { train } from "../../core/usecases/train";
import { textOf } from "../support/pages";
import { run } from "../support/rules";

const MARKUP = `</title></style></script><img src=x onerror='1' data-stranger="">&amp;`;
const BREAKOUTS = [
  `"+(escaped=1)+"`,
  `'+(escaped=1)+'`,
  "*/escaped=1/*",
  "\\\";escaped=1;//${escaped=1}$&$'",
  "\u2028escaped=1\u2029",
  MARKUP,
];
const INHERITED = [
  "__proto__",
  "constructor",
  "prototype",
  "toString",
  "hasOwnProperty",
  "valueOf",
];

/** A block for each engine, with `word(n)` as every kind of name and as text. */
function everyEngine(word: (at: number) => string) {
  const [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map((at) => `\`${word(at)}\``);
  const text = JSON.stringify(word(0));
  const atom = `'${word(0).replace(/[\\']/g, "\\$&")}'`;
  const note = `/** ${word(0).replaceAll("*/", "")} */`;
  const facts = (engine: string) => `void by${engine}() using ${engine} {
    : when (${f} ${e} (${e}.${a} == ${text}) & Integer n = count(${f} other (other.${a} == ${e}.${a}))) do { println(${e}.${a} + n); }
    Idle${engine}: when (${f} x ! (x.${a} == ${text})) do { println("none"); } }`;
  return `${note} ruleset ${a} {
  ${note} class ${f} { ${note} String ${a}; }
  variables {
    ${note} String ${a} = ${text};
    Categorical ${b} = new Categorical(${text}, "other");
    Fuzzy ${c} = new Fuzzy(0, 10) { Triangle ${d} = new Triangle(0, 5, 10); };
    Fuzzy level = new Fuzzy(0, 10) { Triangle ${d} = new Triangle(0, 4, 8); };
    Object box; String unused;
  }
  inputs { ${a} }; outputs { ${a}, ${b}, level };
  void init() { : wm.assert(new ${f}(${text})); }
  ${note} String ${d}(String ${e}) { ${note} ${a}: return ${e} + ${text}; }
  void forward() using Forward { ${b}: if (${a} == ${text}) then println(${d}(${a})); }
  void mutEx() using MutEx {
    template ${c}(String ${e}): if (${a} == ${e}) then println(${e});
    ${d}: ${c}(${text});
    ${f}: if (${a} != ${text}) then println("never");
  }
  void policy() using Policy { : preconditions (${a} == ${text}) decisions { println(this[${text}]); } }
  void backward() using Backward(ARL.Goal = ${b}) { : if (${a} == ${text}) then ${b} = ${text}; }
  void fuzzy() using Fuzzy { : if (${c} is very ${d}) then level is ${d}; }
  ${["PatternMatch", "PatternMatchLite", "Script"].map(facts).join("\n")}
  void prove() using Predicate(ARL.Goal = ${atom}([${atom}], X)) {
    : ${atom}([], f(${atom}, ${text})).
    ${e}: ${atom}([${atom}|Rest], X) :- ${atom}(Rest, X).
  }
  void process() {
    : { ${c} = 5; box = new ${f}("x"); box.${a} = ${text}; println(box.${a}); }
    : { forward(); mutEx(); policy(); backward(); fuzzy(); prove(); }
    : { byPatternMatch(); byPatternMatchLite(); byScript(); }
  }
}`;
}

const WORDS: [string, (at: number) => string][] = [
  ...BREAKOUTS.map((text): [string, (at: number) => string] => [text, (at) => `${text}${at}`]),
  ...INHERITED.map((name, first): [string, (at: number) => string] => [
    name,
    (at) => INHERITED[(first + at) % INHERITED.length],
  ]),
];

/** Numbers too, since some are offsets in the text. The key "__proto__" needs brackets. */
const withoutLiterals = (code: string) =>
  code.replace(/"(?:\\.|[^"\\\n])*"|\b\d+/g, "_").replaceAll("[_]:", "_:");

describe.each(WORDS)("a ruleset whose names and texts are like %s", (_, word) => {
  const source = everyEngine(word);
  const text = word(0);

  test("compiles to the code of any other names, apart from literals", () => {
    const code = (source: string, debug: boolean) =>
      withoutLiterals(programSource(readRules({ source }), { debug }));
    const plain = everyEngine((at) => `name ${at}`);
    expect(code(plain, false), "a clause is compiled to a loop").toContain("continue again");
    for (const debug of [false, true]) expect(code(source, debug)).toBe(code(plain, debug));
  });

  test("gives its texts back from every engine, as text, as XML and as a module", () => {
    const result = run(source);
    expect(result.printed).toEqual([text, text + text, text, text, ...Array(3).fill(`${text}1`)]);
    expect(Object.entries(result.outputs)).toEqual([
      [text, text],
      [word(1), text],
      ["level", expect.closeTo(4)],
    ]);
    expect(JSON.stringify(result.solutions)).toContain("f(");
    expect(run(formatRules(source, "xml"))).toEqual(result);

    const { module } = exportRules({ source });
    const world = {};
    const script = `{ ${module.replace("export const", "const")}; JSON.stringify(run({})) }`;
    const warnings: RunNotice[] = [];
    readRules({ source }, warnings);
    const checked = withWarnings(withChecks(result, warnings));
    expect(runInNewContext(script, world)).toBe(JSON.stringify(checked));
    expect([world, "escaped" in globalThis, module.includes("</script")]).toEqual([
      {},
      false,
      false,
    ]);
  });
});

describe("a ruleset reaches nothing of its host", () => {
  const rules = (action: string) => `ruleset R { class C { Integer n; }
    variables { Object given; Object o; } inputs { given }; outputs { o };
    void process() { : ${action}; } }`;

  const HOLDERS = ["this", '"text"', "[1]", "new C(1)", "now()", "new Series(2)", 'new Table("t")'];
  test.each(HOLDERS)("through the fields that JavaScript gives %s", (holder) => {
    const tables = new Map([["t", tableFromRows([{ n: 1 }])]]);
    expect(run(rules(`o = ${holder}; : o = 1`), { tables }).outputs.o).toBe(1);
    for (const name of INHERITED) {
      for (const use of [`o = o.${name}`, `o = o["${name}"]`, `o["${name}"] = 1`])
        expect(() => run(rules(`o = ${holder}; : ${use}`), { tables }), use).toThrow(ReckonError);
    }
  });

  test("through an object that it is given", () => {
    const set = JSON.parse('{"given": {"__proto__": {"n": 1}}}');
    const action =
      'given["__proto__"]["polluted"] = 1; : o = [given["constructor"], given["__proto__"]]';
    expect(run(rules(action), { set }).outputs.o).toEqual([null, { n: 1, polluted: 1 }]);
    expect("polluted" in {}).toBe(false);
  });

  test.each([
    'o = eval("1")',
    'o = require("node:fs")',
    "o = globalThis",
    "o = rt",
    'o = new Function("return 1")',
    'o = new Table("package.json")',
    'o = new Model("package.json")',
    'invokeRuleBlock("con" + "structor")',
  ])("by %s", (action) => {
    expect(() => run(rules(action))).toThrow(ReckonError);
  });

  test.each([
    "consult('package.json')",
    "open('package.json', read, _)",
    "shell(true)",
    "constructor(_)",
    "X is constructor(1)",
  ])("by the goal %s", (goal) => {
    const source = `ruleset R { void process() using Predicate(ARL.Goal = go) { : go :- G = (${goal}), call(G). } }`;
    expect(() => run(source)).toThrow(/consult|open|shell|constructor/);
  });

  test("by an entity in its XML", () => {
    const xml = formatRules(rules('o = "HERE"'), "xml")
      .replace("<ruleset", '<!DOCTYPE ruleset [<!ENTITY file SYSTEM "package.json">]><ruleset')
      .replace("HERE", "&file;");
    expect(() => run(xml)).toThrow(/not well-formed XML.*&file;/);
  });
});

async function markedModel() {
  const rows = Array.from({ length: 40 }, (_, at) => ({
    [`size${MARKUP}`]: Math.sqrt(at),
    [`kind${MARKUP}`]: `${at % 2}${MARKUP}`,
    [`class${MARKUP}`]: `${at < 20}${MARKUP}`,
  }));
  const table = tableFromRows(rows);
  const settings = { targets: [`class${MARKUP}`], epochs: 2 };
  return { table, settings, ...(await train({ table, settings })) };
}

test("a model file with code in place of any one value is refused, or keeps it as text", async () => {
  const { model } = await markedModel();
  const small = JSON.parse(serialiseModel(model));
  const leaves = (part: object): [Record<string, unknown>, string][] =>
    Object.entries(part)
      .slice(0, Array.isArray(part) ? 2 : undefined)
      .flatMap(([key, value]) => [
        [part, key],
        ...(typeof value === "object" ? leaves(value) : []),
      ]);
  const settings = [small.seen[0].recipe, small.training.settings].flatMap(leaves);
  const accepted: string[] = [];
  for (const [holder, key] of leaves(small)) {
    const sound = holder[key];
    holder[key] = "escaped=1";
    try {
      const read = parseModel(JSON.stringify(small));
      const isSetting = settings.some(([each]) => each === holder);
      if (!isSetting || toModule(read).includes("escaped=1")) accepted.push(String(sound));
    } catch (error) {
      expect(error).toBeInstanceOf(ReckonError);
    }
    holder[key] = sound;
  }
  // Only the names of two inputs, two categories, the target and two classes. The settings of
  // training may hold any text, since no code is made from them.
  expect(accepted).toEqual(Array(7).fill(expect.stringContaining(MARKUP)));
});

describe("markup is shown as text", () => {
  function expectText(page: string) {
    expect(page).not.toMatch(/<(img|\/script)/);
    expect(page.match(/<\/(title|style)>/g)).toHaveLength(2);
    expect(textOf(page)).toContain(MARKUP);
  }

  const source = everyEngine((at) => `${MARKUP}${at}`);

  test("in a ruleset's report", () => {
    const name = `${MARKUP}0`;
    const rows = tableFromRows([{ [name]: name }, { [name]: MARKUP }]);
    const cases = [{ name, set: { [name]: name }, expect: { [name]: MARKUP } }];
    const trials = { run: { source, rows }, tests: { source, cases } };
    expectText(reportRules({ source }, trials).page);
    expectText(reportRules({ source }, { run: { source, set: { [name]: name } } }).page);
  });

  test("in a saved explanation", () => {
    expectText(explainRules({ source, file: MARKUP }, { variable: `${MARKUP}1` }).page());
    expectText(explainRules({ source }, { rule: `${MARKUP}5` }).page());
  });

  test("in a model's report", async () => {
    const { table, settings, model, evaluation, ...report } = await markedModel();
    const run = {
      endedAt: 0,
      data: { name: MARKUP },
      settings,
      continued: false,
      edited: true,
      report,
    };
    expectText((await reportModel({ name: MARKUP, model, run, evaluation })).page);
    expectText((await reportModel({ name: MARKUP, model, table })).page);
  });

  test("and characters that reorder a rule's text are spelt out", () => {
    const source = 'ruleset R { void process() { : println("a\u202e)b"); } }';
    const { page } = reportRules({ source });
    expect([page.includes("\u202e"), page.includes("a\\u202e)b")]).toEqual([false, true]);
  });
});
