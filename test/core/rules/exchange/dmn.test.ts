import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseXml, type XmlElement } from "../../../../core/base/xml";
import { formatRules } from "../../../../core/rules/formats/write";
import { checkRules } from "../../../../core/usecases/checkRules";
import { lacks, shared } from "../../../support/peers";
import { run } from "../../../support/rules";
import { decision, input, literal, model, table, text } from "./models";

const TCK = shared("dmn");

test.skipIf(lacks("shared"))("passes the 116 cases of the TCK's level 2", () => {
  const all = (element: XmlElement, name: string) =>
    element.children.filter((child) => child.name === name);
  function valueOf(element: XmlElement, number: (digits: string) => unknown): unknown {
    const [[value], [list]] = [all(element, "value"), all(element, "list")];
    if (list) return all(list, "item").map((item) => valueOf(item, number));
    const parts = all(element, "component");
    if (parts.length > 0)
      return Object.fromEntries(parts.map((part) => [part.attributes.name, valueOf(part, number)]));
    if (!value || value.attributes["xsi:nil"] === "true") return null;
    const type = value.attributes["xsi:type"] ?? "";
    if (/decimal|double/.test(type)) return number(value.text);
    return type.endsWith("boolean") ? value.text === "true" : value.text;
  }
  let count = 0;
  for (const file of readdirSync(TCK).filter((name) => name.endsWith(".xml"))) {
    const cases = parseXml(readFileSync(`${TCK}/${file}`, "utf8"), (reason) => new Error(reason));
    const source = readFileSync(`${TCK}/${file.replace("-test-01.xml", ".dmn")}`, "utf8");
    for (const each of all(cases, "testCase")) {
      const set = all(each, "inputNode").map((node) => [
        node.attributes.name,
        valueOf(node, Number),
      ]);
      const { outputs } = run(source, { file, set: Object.fromEntries(set) as never });
      const got = JSON.parse(
        JSON.stringify(outputs, (_, value) => (value?.$decimal ? Number(value.$decimal) : value)),
      );
      for (const node of all(each, "resultNode")) {
        // The kit's own runners allow this much.
        const expected = valueOf(all(node, "expected")[0], (digits) => expect.closeTo(+digits, 8));
        expect(got[node.attributes.name!], `${file} ${each.attributes.id}`).toEqual(expected);
      }
      count++;
    }
  }
  expect(count).toBe(116);
});

describe("FEEL", () => {
  const ITEMS = `<itemDefinition name="tLines" isCollection="true">
    <itemComponent name="unit price"><typeRef>number</typeRef></itemComponent>
    <itemComponent name="in stock"><typeRef>boolean</typeRef></itemComponent></itemDefinition>`;
  const CASES: [string, unknown][] = [
    ["0.1 + 0.2 = 0.3", true],
    ["7 / 2 * 2", 7],
    ["1 / (n - 5)", null],
    ["1 / (n - 5) = null", true],
    ["-2 ** 2", 4],
    ["2 ** 3 ** 2", 64],
    ["1 - -n", 6],
    ["Profit and Loss - 1", 9],
    ["blank > 1 or true", true],
    ["blank > 1 and true", null],
    ["blank = 1", false],
    ["blank != n", true],
    ["blank = blank", true],
    ['if blank > 1 then "a" else "b"', "b"],
    ["if n > 1 then 1 else if n > 0 then 2.5 else null", 1],
    ["(if n > 1 then 1 else 2) / 4", 0.25],
    ["n between 1 and 5 and true", true],
    ["n in (1..5)", false],
    ["n in ]1..5]", true],
    ["n in [1..5[", false],
    ["n in (< 2, 5)", true],
    ['s in ["a", "foobar"]', true],
    ['s + "!" + string(n)', "foobar!5"],
    ["s + string(blank)", null],
    ['substring(s, 3, 2) + substring(s, -2) + substring before(s, "b")', "obarfoo"],
    ['upper case(substring after(string: s, match: "oo"))', "BAR"],
    ["string length(s) / 4", 1.5],
    ['starts with(s, "foo") and not(contains(s, "x"))', true],
    ['string join(split("a.b", "\\\\."), "-")', "a-b"],
    ['replace(s, "o", "0")', "f00bar"],
    ["[decimal(2.5, 0), round half up(2.5, 0), floor(-1.5), ceiling(1.21, 1)]", [2, 3, -2, 1.3]],
    [
      "[modulo(-12, 5), modulo(12, -5), modulo(1, 0), abs(-n), sqrt(16), sqrt(-1)]",
      [3, -3, null, 5, 4, null],
    ],
    ["[odd(n), even(n)]", [true, false]],
    [
      "[min(1, n), max([1, n]), sum(1, 2), mean([1, 2]), count([]), product(2, n)]",
      [1, 5, 3, 1.5, 0, 10],
    ],
    ["sum([1, blank])", null],
    ['min("b", "a")', "a"],
    ["[all([true, null]), any([true, null]), list contains([1, 2], 2)]", [null, true, true]],
    ["[[1, 2, 3][2], [1, 2, 3][-1], [1, 2, 3][n], [1, 2, 3][n - 7]]", [2, 3, null, 2]],
    ["union(append([1], 2), reverse(sublist([1, 3, 4], 2)))", [1, 2, 4, 3]],
    ["sum(lines.unit price)", 3.3],
    ["lines[in stock][1].unit price", 2.2],
    ["[1, 2, 3][item > n - 4]", [2, 3]],
    ["for i in 1..2, j in [10, n] return i * j", [10, 5, 20, 10]],
    ["for i in [1, 2] return count([1, 2, 3][item > i])", [2, 1]],
    ["every line in lines satisfies line.unit price > 1", true],
    ["some line in lines satisfies line.unit price > n", false],
    ["{a b: n, c: a b + 1}", { "a b": 5, c: 6 }],
    ['born < date("2001-01-01") and born.month = 2', true],
    ['born + duration("P1Y")', "2001-02-28"],
    ['born - @"P30D"', "2000-01-30"],
    ["(date(2000, 3, 31) - born).days", 31],
    ['years and months duration(born, date("2018-02-27")).years', 17],
    ["day of week(born)", "Tuesday"],
    ['date("2001-01-01") - born > duration("P10D")', true],
  ];

  test("means what the standard says", () => {
    const source = model(
      ITEMS,
      ...["n", "blank", "Profit and Loss"].map((name) => input(name, "number")),
      input("s", "string"),
      input("born", "date"),
      input("lines", "tLines"),
      ...CASES.map(([feel], at) => decision(`d${at}`, literal(feel))),
    );
    const lines = [
      { "unit price": 1.1, "in stock": false },
      { "unit price": 2.2, "in stock": true },
    ];
    const set = { n: 5, "Profit and Loss": 10, s: "foobar", born: "2000-02-29", lines };
    const { outputs } = run(source, { set });
    expect(CASES.map(([feel], at) => [feel, outputs[`d${at}`]])).toEqual(CASES);
    expect(run(formatRules(source, "text"), { set }).outputs).toEqual(outputs);
  });

  test.each([
    ['matches("a", "a+")', 'The regular expression "a+" cannot be translated.'],
    ["sort([1], function(a, b) a < b)", "only as a knowledge model"],
    ['time("10:00:00")', 'The function "time" cannot be translated.'],
    ["m + 1", 'There is no "m".'],
    ['n + "a"', "n is a number, not a string."],
    ["n +", "cannot be read at its end"],
    ['duration("P1D")', "A duration cannot be stored."],
    ["(".repeat(70), "nested too deeply"],
  ])("refuses %s with its place", (feel, message) => {
    const [problem] = checkRules(
      model(input("n", "number"), decision("Fee", `\n${literal(feel)}`)),
    );
    expect(problem).toMatchObject({ code: "bad-dmn", line: 5 });
    expect(problem.message).toContain('In the decision "Fee"');
    expect(problem.message).toContain(message);
  });
});

describe("models", () => {
  test("Camunda's only draw their input data, and read a decision by its output", () => {
    const source = model(
      decision(
        "Drinks",
        table(
          "COLLECT",
          ["dish:string", "guest.kids:boolean"],
          ["drink"],
          [
            ['not("Stew", "Soup")', "", '"Beer"'],
            ["-", "true", '"Juice, cold"'],
          ],
        ),
        "Dish",
      ),
      decision(
        "Dish",
        table(
          "FIRST",
          ["season:string", "guests:integer"],
          ["dish"],
          [
            ['starts with(?, "W")', "<= 8", '"Stew"'],
            ['"Fall"', "cellInput > 2 * 2", '"Ribs" + "!"'],
          ],
        ),
      ),
      input("Number of Guests", "number"),
    ).replace('namespace="m"', 'namespace="http://camunda.org/schema/1.0/dmn"');
    const outputs = (set: object) => run(source, { set: set as never }).outputs;
    expect(outputs({ season: "Winter", guests: 8, guest: { kids: true } })).toEqual({
      Dish: "Stew",
      Drinks: ["Juice, cold"],
    });
    expect(outputs({ season: "Fall", guests: 5 })).toEqual({ Dish: "Ribs!", Drinks: ["Beer"] });
    expect(outputs({ season: "Fall", guests: 4 })).toEqual({ Dish: null, Drinks: ["Beer"] });
  });

  test("knowledge models hold tables and contexts, and may call themselves", () => {
    const knowledge = (name: string, logic: string) =>
      `<businessKnowledgeModel name="${name}"><encapsulatedLogic><formalParameter name="x" typeRef="number"/>${logic}</encapsulatedLogic></businessKnowledgeModel>`;
    const entry = (name: string, logic: string) =>
      `<contextEntry>${name && `<variable name="${name}"/>`}${logic}</contextEntry>`;
    const invocation = `<invocation>${literal("Band")}<binding><parameter name="x"/>${literal("x")}</binding></invocation>`;
    const source = model(
      input("x", "number"),
      knowledge("Band", table("UNIQUE", ["x"], ["name", "rate"], [["< 5", '"low"', "x / 10"]])),
      knowledge("fact", literal("if x < 2 then 1 else x * fact(x - 1)")),
      knowledge(
        "Twice",
        `<context>${entry("half", table("ANY", ["x"], [""], [["> 0", "x"]]))}${entry("", literal("2 * half"))}</context>`,
      ),
      decision(
        "All",
        `<context>${entry("band", invocation)}${entry("more", literal("[Band(9).rate, band.rate, fact(x), Twice(x), Twice(0)]"))}</context>`,
      ),
    );
    expect(run(source, { set: { x: 4 } }).outputs).toEqual({
      All: { band: { name: "low", rate: 0.4 }, more: [null, 0.4, 24, 8, null] },
    });
  });

  test("errors of a run name the model's line", () => {
    const source = model(
      `<itemDefinition name="tAge"><typeRef>number</typeRef><allowedValues>${text("[0..120]")}</allowedValues></itemDefinition>`,
      input("age", "tAge"),
      decision(
        "Fee",
        table(
          "UNIQUE",
          ["age"],
          [""],
          [
            ["< 10", "1"],
            ["< 20", "2"],
          ],
        ),
      ),
    );
    expect(() => run(source, { set: { age: 5 } })).toThrow(/line 7.*Fee row 1 and Fee row 2/);
    expect(() => run(source, { set: { age: 121 } })).toThrow(/line 3.*age is 121/);
  });

  test("a column's input values refuse others, but not null", () => {
    const logic = table("FIRST", ["kind"], [""], [["-", "1"]]).replace(
      "</input>",
      `<inputValues>${text('"a", "b"')}</inputValues></input>`,
    );
    const source = model(input("kind", "string"), decision("Fee", logic));
    for (const kind of ["b", null])
      expect(run(source, { set: { kind } }).outputs).toEqual({ Fee: 1 });
    expect(() => run(source, { set: { kind: "c" } })).toThrow("kind is c, but has to be");
  });

  test("a circle of decisions is refused", () => {
    const source = model(decision("a", literal("b"), "b"), decision("b", literal("a"), "a"));
    expect(() => run(source)).toThrow(/line 3.*requires itself/);
  });
});
