import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkRuleset, loadRuleset } from "../../../../core/rules/formats/read";
import { formatRules } from "../../../../core/rules/formats/write";
import { parseFormula } from "../../../../core/rules/language/parse/parse";
import { applyEdits, fixesOf } from "../../../../core/rules/language/problem";
import { compileRuleset } from "../../../../core/rules/run/compile";
import { Instance } from "../../../../core/rules/run/instance";
import { openRun } from "../../../../core/usecases/runRules";
import { shared } from "../../../support/peers";
import { run } from "../../../support/rules";
import { debug, walk } from "../debug/support";

const CASES = shared("cases/arl");

const script = (actions: string, more = "") =>
  `ruleset T { ${more} void process() {\n: { ${actions} }\n} }`;
const errorsOf = (source: string) =>
  checkRuleset(source).problems.filter(({ severity }) => severity === "error");

/** Runs a ruleset as it is, and after a trip through XML and tidy text. */
function printedBy(source: string, now = "2024-02-29T12:00"): string {
  const tidy = formatRules(formatRules(source, "xml"), "text");
  expect(tidy).toBe(formatRules(source, "text"));
  const { printed } = run(source, { now });
  expect(run(tidy, { now }).printed).toEqual(printed);
  return printed.join("|");
}

describe.skipIf(!existsSync(CASES))("ABLE's own syntax", () => {
  test.each(existsSync(CASES) ? readdirSync(CASES) : [])("%s", (name) => {
    const source = readFileSync(join(CASES, name), "utf8");
    const expected = JSON.parse(/expect: (.*)/.exec(source)![1]) as object;
    expect(run(source, { maxSteps: 1000 })).toMatchObject(expected);
    expect(run(formatRules(source, "xml"))).toMatchObject(expected);
  });
});

test.each([
  ["[(int) 2.9, (int) -2.9, (long)(7 / 2.0), (Integer) 4.5 + 1]", "[2, -2, 3, 5]"],
  ["[(double) 1 / 2, (float) 3 / 2, 3 / (Double) (1 + 1)]", "[0.5, 1.5, 1.5]"],
  ["[(byte) 200, (short) 70000, (int) 'A', (char) 66]", "[-56, 4464, 65, B]"],
  ["[(int) (10L / 4) * 1, 1f / 4, 2.5d, 0xFF, 1e3f]", "[2, 0.25, 2.5, 255, 1000]"],
  ['((String) (["a", 1].get(0))).length()', "1"],
  ['[new Integer("12").doubleValue() / 8, new Double(2.5).intValue()]', "[1.5, 2]"],
  ['[Integer.valueOf("3") + Long.parseLong("4"), Boolean.valueOf("TRUE")]', "[7, true]"],
  [
    "[Integer.MAX_VALUE, java.lang.Math.signum(-3), Integer.toString(1) + 1]",
    "[2147483647, -1, 11]",
  ],
  ['[Collections.max(["a", "c", "b"]), Collections.min(Arrays.asList(3, 1, 2))]', "[c, 1]"],
  ["[new Vector(10), new java.util.ArrayList([1, 2]), new HashSet([1, 1])]", "[[], [1, 2], [1]]"],
])("%s is %s", (expression, value) => {
  const source = script(`println(${expression});`);
  expect(printedBy(source)).toBe(value);
});

test.each([
  [
    "a variable in brackets is no cast",
    "Integer A = 5; Integer long = 3; println((A) - 1 + (long) - 1 > 0 and (A) is not null);",
    "true",
  ],
  [
    "instanceof",
    `for (Object x : [1, 2.5, "a", [1], new Box(), null])
       println("" + (x instanceof Integer) + (x instanceof Number) + (x instanceof String) + (x instanceof Vector) + (x instanceof Box));`,
    "truetruefalsefalsefalse|falsetruefalsefalsefalse|falsefalsetruefalsefalse|falsefalsefalsetruefalse|falsefalsefalsefalsetrue|falsefalsefalsefalsefalse",
  ],
  [
    "a Vector",
    `Vector v = new Vector(); v.addElement(5); v.addElement(7); v.insertElementAt(9, 1); v.setElementAt(0, 2);
     println(v); v.removeElement(0); v.removeElementAt(0); println(v.firstElement() + v.elementAt(0));`,
    "[5, 9, 0]|18",
  ],
  [
    "an Iterator",
    `Collection c = new ArrayList([1, 2, 3, 4]); Iterator i = c.iterator();
     while (i.hasNext()) { if (((Integer) i.next()).intValue() % 2 == 0) i.remove(); } println(c);
     for (Enumeration e = c.elements(); e.hasMoreElements();) print(e.nextElement());`,
    "[1, 3]|13",
  ],
  [
    "a Hashtable",
    `Hashtable h = new Hashtable(); h.put("a", 1); h.put(2, "b"); println(h.put("a", 3));
     println([h.get("a"), h.get(2), h.get("z"), h.size(), h.containsKey(2)]); h.remove(2); println(h.keySet());`,
    "1|[3, b, null, 2, true]|[a]",
  ],
  [
    "a Set and a Stack",
    `Set s = new HashSet(); s.add(1); println(s.add(1)); s.addAll([1, 2, 3]); s.remove(1); s.retainAll([3]); println(s);
     Stack k = new Stack(); k.push(1); k.push(2); println([k.pop(), k.peek(), k.empty()]);`,
    "false|[3]|[2, 1, false]",
  ],
  [
    "getters and setters",
    "Box b = new Box(); b.setSize(4); Object o = b; o.setOpen(true); println([b.getSize() / 3, b.isOpen(), o.getSize()]);",
    "[1, true, 4]",
  ],
  ["print", 'print("a"); System.out.print("b\\nc"); println(); print(1);', "ab|c|1"],
])("%s", (_, actions, printed) => {
  expect(printedBy(script(actions, "class Box { int size; boolean open; }"))).toBe(printed);
});

test("blocks are told apart by their signatures", () => {
  const blocks = `
    String f(Integer a) { : returnFromRuleBlock("one"); }
    String f(String a) { : return "text"; }
    String f(int a, int b) { : return "two"; }
    Integer g(Object x) { : return x; }`;
  const actions = `Object[] both = {1, 2}; Object[] only = {5}; String key = "f(String)";
    println([f(1), f("a"), f(1, 2), invokeRuleBlock("f(java.lang.String)", new Object[] {"a"})]);
    println([invokeRuleBlock("f(int, int)", both), invokeRuleBlock(key, ["a"]), invokeRuleBlock("g(Object)", only)]);`;
  expect(printedBy(script(actions, blocks))).toBe("[one, text, two, text]|[two, text, 5]");
});

test("a block's variables start afresh in each call, unless they are static", () => {
  const block = `void down(Integer n) {
    // Its own.
    variables { Integer twice = 2 * n; static Integer calls = 0; }
    : calls++; : if (n > 1) down(n - 1); : println(twice + " " + calls); }`;
  expect(printedBy(script("down(2);", block))).toBe("2 2|4 2");
});

test.each(["PatternMatch", "PatternMatchLite"])("texts and numbers are facts in %s", (engine) => {
  const source = `ruleset T { outputs { wm };
    void init() { : { wm.assert("start"); wm.assert("start"); wm.assertAll([1, 2]); } }
    void process() using ${engine} {
      : when (String s (s.equals("start"))) do { println(s); wm.retract(s); wm.assert("sum"); }
      : when (String s (s == "sum") & Integer all = sum(Integer n (), n) & String t ! (t == "start")) do {
        println(all + " " + wm.findAllInstances("java.lang.String"));
      } } }`;
  expect(printedBy(source)).toBe("start|3 [sum]");
  expect(run(source).facts).toEqual({
    String: [{ value: "sum" }],
    Integer: [{ value: 1 }, { value: 2 }],
  });
});

test.each([
  ["2004-01-01T22:59", ""],
  ["2004-01-01T23:00", "in"],
  ["2004-02-01T00:29", "in"],
  ["2004-02-01T00:30", ""],
])("a period from one moment to another, at %s", (now, printed) => {
  const source = `ruleset T { variables { TimePeriod p = new TimePeriod("01/01/2004 11:00 PM", "2/1/2004 12:30 AM"); }
    void process() { A {p}: println("in"); } }`;
  expect(printedBy(source, now)).toBe(printed);
});

describe.each(["PatternMatch", "PatternMatchLite"])("a %s block with parameters", (engine) => {
  const source = `ruleset T {
    class Edge { String from; String to; }
    void init() { : wm.assertAll([new Edge("a", "b"), new Edge("a", "c"), new Edge("b", "d"), new Edge("c", "b")]); }
    void walk(String at) using ${engine} { Step: when (Edge e (e.from == at)) do { print(e.to); walk(e.to); } }
    void all(Integer depth) using ${engine} { : when (Edge e (e.from == "a")) do { print(depth); if (depth < 2) all(depth + 1); } }
    void process() { : { walk("a"); println(); walk("a"); println(); all(1); } } }`;
  const printed = ["cbdbd", "cbdbd", "122122"];

  test("matches afresh in each call, also in one within another", () => {
    expect(run(source, { maxSteps: 1000 }).printed).toEqual(printed);
  });

  test("has the match that fires at the head of the debugger's agenda", () => {
    const session = debug(source);
    session.jump(0);
    const heads = walk(session, "forwards", ({ kind, rule, facts }) =>
      kind === "fire" ? [[session.agenda().items[0], { rule, facts }]] : [],
    ).flat();
    expect(heads.length).toBeGreaterThan(15);
    for (const [head, firing] of heads) expect(head).toMatchObject(firing);
  });

  test("goes on from a saved state", () => {
    const compiled = compileRuleset(loadRuleset(source));
    const [first, instance] = [new Instance(compiled), new Instance(compiled)];
    first.initialise({ wall: 0 });
    first.cycle([]);
    instance.restore(first.save());
    instance.cycle([]);
    expect(instance.runtime.printed).toEqual(printed);
  });
});

test("XML of version 1 fires every policy, as it did", () => {
  const source = `ruleset T { void process() using Policy {
    [2]: preconditions (true) decisions { println(1); } : preconditions (true) decisions { println(2); } } }`;
  const xml = formatRules(source, "xml");
  const old = xml.replace('<ruleset version="2"', '<ruleset version="1"');
  expect([xml, old, formatRules(old, "xml")].map((each) => run(each).printed.join())).toEqual([
    "1",
    "1,2",
    "1,2",
  ]);
});

test("a formula takes no letter after a number, which may be meant for a column", () => {
  expect(parseFormula("10L + 1").findings).toHaveLength(1);
});

test("event is the event that is being handled", () => {
  const source = `ruleset T { void processAbleEvent() { : println(event.getArgObject() + " " + event.getSource()); } }`;
  const { instance } = openRun({ source });
  instance.call("processAbleEvent", [{ kind: "data", source: "scale", argument: 4 }]);
  instance.event("bare");
  expect(instance.runtime.printed).toEqual(["4 scale", "bare null"]);
});

test.each([
  ["import com.acme.Customer; ruleset T {"],
  ["ruleset T { import java.util.*; import com.acme.Customer;"],
  ["ruleset T { import com.acme.*;"],
])("%s is one error, whose fix declares the class", (start) => {
  const source = `${start}
    variables { Integer visits = 0; }
    void init() { : wm.assert(new Customer("Ann", 70)); }
    void process() using PatternMatch {
      : when (Customer c (c.getAge() > 65 and c.name.startsWith("A") and c.level == null)) do {
        c.setLevel("gold"); c.vip = true; println(c.name + " " + c.level);
      } } }`;
  const errors = errorsOf(source);
  expect(errors.map(({ code }) => code)).toEqual(["java-import"]);
  const fixed = applyEdits(source, fixesOf(errors[0])[0].edits);
  expect(fixed).toContain(
    "class Customer { String name; Decimal age; String level; Boolean vip; }",
  );
  expect(run(fixed).printed).toEqual(["Ann gold"]);
});

test.each([
  [script('Selector s = new Selector("a"); s.run();'), "java-reflection"],
  [script("println(now() + 30d);"), "syntax"],
  [script("Expression e;"), "java-reflection"],
  [script('println(this.getVariable("x").getValue());'), "java-reflection"],
  [script("", "library com.ibm.able.rules.AbleGUILib;"), "java-import"],
  [script("Random r = new Random(); r.nextInt();", "import java.util.Random;"), "unknown-type"],
  [script("Collection c = new HashSet();"), "type-mismatch"],
  [script("println((String) 1);"), "type-mismatch"],
  [script('invokeRuleBlock("process(Integer)");'), "unknown-block"],
  [script('println(new TimePeriod("02/30/2004", "03/01/2004"));'), "bad-period"],
  [
    script("", "variables { Fuzzy f = new Fuzzy(0, 9) { Beta b = new Beta(5, 1, 2); } }"),
    "bad-fuzzy-set",
  ],
])("%s is refused once", (source, code) => {
  expect(errorsOf(source).map((error) => error.code)).toEqual([code]);
});
