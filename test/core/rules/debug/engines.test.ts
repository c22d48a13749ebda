import { describe, expect, it } from "vitest";
import type { NetworkPlan } from "../../../../core/rules/engines/rete/plan";
import { gatherPlugins, type PluginEngine } from "../../../../core/rules/run/plugins";
import { repeatableRun } from "../../../../core/usecases/debugRules";
import { exportRules } from "../../../../core/usecases/exportRules";
import { atEnd, debug, goTo, walk } from "./support";

const block = (engine: string, rules: string) =>
  `ruleset T { variables { Integer x = 1; Integer y; Integer n = 0; }
    void process() using ${engine} { ${rules} } }`;

const plugged = (start: PluginEngine["start"]) => ({
  plugins: gatherPlugins([["own.mjs", { engines: { Own: { start } } }]]),
});

/** Fires the last rule that holds, whatever its priority. */
const lastWins = plugged(({ rules }, runtime) => ({
  infer() {
    const rule = rules.findLast((each) => runtime.test(each));
    if (rule) runtime.fire(rule);
  },
}));

const RIVALS = block(
  "Own",
  `A [9]: if (x > 0) then y = 1; B: if (x > 0) then x = 5; C: if (y > 0) then y = 3; D: if (x > 1) then y = 4;`,
);

const agendaOf = (session: ReturnType<typeof debug>) =>
  session.agenda().items.map(({ rule, reason }) => `${rule.name}: ${reason}`);

function listed(session: ReturnType<typeof debug>) {
  const picture = session.picture();
  return picture?.kind === "ranking" ? picture.rules : [];
}

describe("a plug-in's engine", () => {
  it("is explained by what it tested, with the values of that moment", () => {
    const session = atEnd(RIVALS, lastWins);
    expect(["A", "B", "C", "D"].map((rule) => session.whyNot(rule).sentence)).toEqual([
      "A was not reached: Own fired B, and reported no test of it.",
      "B fired once.",
      "C did not fire: `y > 0` is unknown, because y is unknown.",
      "D did not fire: `x > 1` is false, because x is 1.",
    ]);
    expect(listed(session).map(({ rule }) => rule.name)).toEqual(["D", "C", "B", "A"]);
    expect(session.picture()?.caption).not.toMatch(/priority/);
  });

  it("has on its agenda what it goes on to fire, and not the best rank", () => {
    const session = debug(RIVALS, lastWins);
    goTo(session, "Enter process");
    expect(agendaOf(session)).toEqual(["B: "]);
    expect(session.whyNot("B").reason).toBe("ready");
    expect(session.whyNot("A").reason).toBe("not-reached");
    goTo(session, "x = 5");
    expect(agendaOf(session)).toEqual([]);
  });

  it("may test all rules first, fire them backwards, and give its reasons", () => {
    const backwards = plugged(({ rules }, runtime) => ({
      infer() {
        const [first, ...others] = rules.filter((rule) => runtime.test(rule));
        runtime.explain(first, "the first always rests");
        runtime.explain(others.at(-1)!, "it is the youngest");
        for (const rule of others.reverse()) runtime.fire(rule);
      },
    }));
    const rules = ["A [9]", "B", "C", "D"].map((name) => `${name}: if (x == 1) then x = x + 1;`);
    const session = debug(block("Own", rules.join(" ")), backwards);
    goTo(session, "D fires");
    expect(agendaOf(session)).toEqual([
      "D: Own says: it is the youngest.",
      "C: Own fires it before B.",
      "B: ",
    ]);
    walk(session, "forwards", ({ kind, rule }) => {
      if (kind === "fire") expect(session.agenda().items[0].rule).toEqual(rule);
    });
    expect(session.whyNot("B").conditions).toMatchObject([{ result: true, values: { x: 1 } }]);
    expect(session.whyNot("A")).toMatchObject({
      reason: "outranked",
      by: "D",
      sentence: "A was ready, but D went first. Own says: the first always rests.",
    });
    expect(session.whyNot("A").advice).toBeUndefined();
  });

  it("blames no other rule when it fires none", () => {
    const idle = plugged(({ rules }, runtime) => ({ infer: () => void runtime.test(rules[0]) }));
    const session = atEnd(RIVALS, idle);
    expect(["A", "B"].map((rule) => session.whyNot(rule).sentence)).toEqual([
      "A was not reached: Own found it ready, and did not fire it.",
      "B was not reached: Own reported no test of it.",
    ]);
  });

  it("is not explained by the tests of an earlier row", () => {
    const once = plugged(({ rules }, runtime) => {
      let calls = 0;
      return { infer: () => void (calls++ === 0 && runtime.test(rules[3])) };
    });
    const session = atEnd(RIVALS, { ...once, rows: [{ row: 1 }, { row: 2 }] });
    expect(session.whyNot("D").reason).toBe("not-reached");
  });
});

describe("a built-in engine", () => {
  it.each([1, 2, 3, 4, 5])("shows the priorities that it drew at random, with seed %i", (seed) => {
    const rules = [..."ABCD"].map((name) => `${name} [random()]: if (x > 0) then n = n + 1;`);
    const session = debug(block("Forward", rules.join(" ")), { seed });
    const heads = walk(session, "forwards", ({ kind, rule }) =>
      kind === "fire" ? [session.agenda().items[0].rule.name === rule?.name] : [],
    );
    expect(heads.flat()).toEqual([true, true, true, true]);
  });

  it("reports its limit of firings", () => {
    const rules = "A: if (x > 0) then y = 1; B: if (x > 0) then y = 2;";
    const session = debug(block("Forward(ARL.ControlStrategy = ARL.FIRE_ONE)", rules));
    goTo(session, "y = 1");
    expect(agendaOf(session)).toEqual([]);
    session.jump(Infinity);
    expect(session.whyNot("B")).toMatchObject({
      sentence: "B was ready, but A went first and used up the block's limit of firings.",
      advice: expect.stringMatching(/higher \[number\]/),
    });
  });

  it("takes no explainer into an exported module", () => {
    const text = exportRules({ source: block("Forward", "A: y = 1;") }).module;
    expect(text).toContain("Calls of blocks are nested");
    expect(text).not.toMatch(/went first|Assertions run first|Facts flow/);
  });
});

describe("the picture of a network", () => {
  const shop = (engine: string) => `ruleset Shop {
    class Order { Integer who; Double total; String state; }
    class Buyer { Integer id; }
    variables { Double limit = 10; }
    void init() { : { wm.assert(new Order(1, 50, "new")); wm.assert(new Order(2, 5, "new")); wm.assert(new Buyer(1)); } }
    void process() using ${engine} {
      A: when (Order o (o.state == "new" and o.total > limit) & Buyer b (b.id == o.who)) do { println(1); }
      B: when (Order p (p.total > limit and p.state == "new") & Buyer c ! (c.id == p.who)) do { println(2); }
    } }`;

  function nodesOf(engine: string) {
    const session = debug(shop(engine));
    goTo(session, "Enter process");
    const picture = session.picture();
    return picture?.kind === "network" ? picture.nodes : [];
  }

  it("has the nodes that Rete runs", () => {
    expect(nodesOf("PatternMatch").map(({ label, count }) => `${label}: ${count}`)).toEqual([
      "Order: 2",
      'o.state == "new": 2',
      "Buyer: 1",
      "o.total > limit: 1",
      "b.id == o.who: 1",
      "A: 1",
      "c.id == p.who: 0",
      "B: 0",
    ]);
    const { runtime } = repeatableRun({ source: shop("PatternMatch") }, 0).record({ changes: [] });
    const plan = (runtime.program.blocks[1].plan as (helpers: object) => NetworkPlan)({});
    expect(plan.nodes.map(({ kind, parent }) => [kind, parent])).toEqual([
      ["fact", -1],
      ["fact", 0],
      ["not", 0],
    ]);
  });

  it("shares nothing for Lite, which shares nothing", () => {
    const filters = nodesOf("PatternMatchLite").filter(({ kind }) => kind === "filter");
    expect(filters.map(({ label }) => label)).toEqual([
      'o.state == "new" and o.total > limit',
      'p.total > limit and p.state == "new"',
    ]);
  });
});

describe("a test of texts that nearly holds", () => {
  const sentenceFor = (test: string, s: string) =>
    atEnd(
      `ruleset T { variables { String s; String yes = "Yes"; String[] all = ["No", "Yes"]; } inputs { s };
        void process() { R: if (${test}) then println(1); } }`,
      { set: { s } },
    ).whyNot("R").sentence;

  it.each([
    's == "Yes"',
    '"Yes" == (s)',
    "s == yes",
    's.equals("Yes")',
    '"Yes".equals(s)',
    's.equals("Yes") == true',
    's.trim() == "Y" + "es"',
    'not (s != "Yes")',
    's.compareTo("Yes") == 0',
    's.contains("Ye")',
    's.startsWith("Y")',
    's.endsWith("ES")',
    's.indexOf("Y") >= 0',
    "all.contains(s)",
    's == "No" or s == "Yes"',
    's + "==" == "Yes=="',
  ])("points at the capitals in %s", (test) => {
    expect(sentenceFor(test, "yes")).toMatch(/\. Only the capitals differ\.$/);
  });

  it("points at spaces", () => {
    expect(sentenceFor('s.equalsIgnoreCase("ab")', "A b")).toMatch(/Only the spaces differ/);
    expect(sentenceFor('s.equals("ab")', "A b")).toMatch(/Only capitals and spaces differ/);
  });

  it.each(['s == "No"', 's != "yes"', 's.contains(" ")', 's < "Yes"', 's.compareTo("Yes") < 0'])(
    "says nothing of the kind for %s",
    (test) => expect(sentenceFor(test, "yes")).toMatch(/^R did not fire(?!.*differ)/),
  );
});
