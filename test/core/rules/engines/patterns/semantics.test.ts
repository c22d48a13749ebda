import { describe, expect, it } from "vitest";
import { run } from "../../../../support/rules";
import { ENGINES, Session } from "./session";

const CLASSES = `
  class Item { Integer id; Integer n = 0; Double price; String tag; Owner owner; Integer[] codes = []; }
  class Owner { Integer id; String tier; }
  class Block { Integer item; }
  class Alarm { Integer item; }`;

interface Parts {
  facts?: string[];
  variables?: string;
  blocks?: string;
}

function start(engine: string, rules: string, { facts = [], variables = "", blocks = "" }: Parts) {
  const source = `ruleset T { ${CLASSES}
    variables { ${variables} }
    void init() { ${facts.map((fact) => `: wm.assert(new ${fact});`).join(" ")} }
    ${blocks}
    void process() using ENGINE { ${rules} }
  }`;
  return new Session(source, engine);
}

const TWO = { facts: ["Item(1)", "Item(2)"] };

describe.each(ENGINES)("%s", (engine) => {
  const open = (rules: string, parts: Parts = {}) => start(engine, rules, parts);
  const run = (rules: string, parts: Parts = {}) => open(rules, parts).cycle().join(", ");

  describe("order", () => {
    it("prefers recent facts, selector by selector, and lets two selectors bind one fact", () => {
      const rule = `: when (Item a () & Item b ()) do { println(a.id + "" + b.id); }`;
      expect(run(rule, TWO)).toBe("22, 21, 12, 11");
    });

    it("ranks by priority, then specificity, then written order", () => {
      const rules = `
        : when (Item i ()) do { println("first written"); }
        : when (Item i ()) do { println("second written"); }
        : when (Item i (i.id > 0)) do { println("specific"); }
        Urgent [2]: when (Item i ()) do { println("urgent"); }`;
      expect(run(rules, { facts: ["Item(1)"] })).toBe(
        "urgent, specific, first written, second written",
      );
    });

    it("evaluates a priority before each choice", () => {
      const rules = `
        A [turn]: when (Item i ()) do { println("a" + i.id); turn = 0; }
        B: when (Item i ()) do { println("b" + i.id); turn = 2; }`;
      expect(run(rules, { ...TWO, variables: "Integer turn = 2;" })).toBe("a2, b2, a1, b1");
    });

    it("keeps a changed fact's recency, and renews that of one asserted anew", () => {
      const rules = (action: string) => `
        Go [2]: when (Item i (i.id == 1)) do { ${action} }
        : when (Item i (i.n >= 0)) do { println(i.id); }`;
      expect(run(rules("i.n = 1; wm.modify(i); wm.assert(i);"), TWO)).toBe("2, 1");
      expect(run(rules("wm.retract(i); wm.assert(i);"), TWO)).toBe("1, 2");
    });
  });

  describe("refraction", () => {
    const ONE = { facts: ["Item(1)"] };

    it("fires once for a rule that sets a field it does not test", () => {
      expect(run(": when (Item i (i.id > 0)) do { i.n++; println(i.n); }", ONE)).toBe("1");
    });

    it("fires again when a tested field changes", () => {
      expect(run(": when (Item i (i.n < 3)) do { i.n++; println(i.n); }", ONE)).toBe("1, 2, 3");
    });

    it("counts a field that a later selector or a called block tests", () => {
      const later = ": when (Item i () & Block b ! (b.item == i.n)) do { i.n++; println(i.n); }";
      expect(run(later, { facts: ["Item(1)", "Block(2)"] })).toBe("1, 2");
      const blocks = "Boolean low(Item i) { : return i.n < 2; }";
      const called = ": when (Item i (low(i))) do { i.n++; println(i.n); }";
      expect(run(called, { ...ONE, blocks })).toBe("1, 2");
    });

    it("does not see a change that is undone within one firing", () => {
      const rule = `: when (Item i (i.n == 0) & Block b ! ()) do {
        i.n = 1; i.n = 0; Block b = new Block(1); wm.assert(b); wm.retract(b); println("once"); }`;
      expect(run(rule, ONE)).toBe("once");
    });

    it("fires once for two true branches of an or", () => {
      expect(run(": when (Item i (i.id == 1 or i.n == 0)) do { println(i.id); }", ONE)).toBe("1");
    });

    it("keeps equal facts as two", () => {
      const facts = ["Item(1)", "Item(1)"];
      expect(run(": when (Item i ()) do { println(i.id); }", { facts })).toBe("1, 1");
    });

    it("never fires for a fact that an earlier firing retracted", () => {
      const rule = ": when (Item a () & Item b (b != a)) do { println(a.id); wm.retract(b); }";
      expect(run(rule, TWO)).toBe("2");
    });

    it("fires again after a blocker came and went while other rules had the turn", () => {
      const rules = `
        Show: when (Item i () & Block b ! ()) do { println("free"); i.n++; }
        Shut [2]: when (Item i (i.n == 1)) do { wm.assert(new Block(1)); }
        Open [3]: when (Block b ()) do { wm.retract(b); }`;
      expect(run(rules, ONE)).toBe("free, free");
    });

    it.each([false, true])(
      "outlasts the cycle unless a test reads an input (reloaded: %s)",
      (reloads) => {
        const rules = `
        : when (Item i (i.id <= fixed)) do { println("static"); }
        : when (Item i (i.id <= given)) do { println("input"); }
        : when (Item i (i.n >= 0)) do { println("field"); }`;
        const session = open(rules, {
          ...ONE,
          variables: "static Integer fixed = 1; Integer given; Integer bump = 0;",
          blocks: "void postProcess() { : when (Item i ()) do { i.n += bump; fixed++; } }",
        });
        const cycle = (bump: number) => {
          if (reloads) session.reload();
          return session.cycle({ given: 1, bump }).join();
        };
        expect([cycle(0), cycle(1), cycle(0)]).toEqual([
          "static,input,field",
          "input",
          "input,field",
        ]);
      },
    );
  });

  describe("tests", () => {
    it("stays blocked when one of two blockers goes", () => {
      const rules = `
        Free [2]: when (Item i () & Block b ! (b.item == i.id)) do { println("free"); }
        : when (Block b ()) do { wm.retract(b); println("gone"); }`;
      expect(run(rules, { facts: ["Item(1)", "Block(1)", "Block(1)"] })).toBe("gone, gone, free");
    });

    it("fires once for an exists, however its witnesses change", () => {
      const rules = `
        Any [2]: when (Item i exists ()) do { println("some"); }
        : when (Item i (i.id < 3)) do { wm.retract(i); wm.assert(new Item(i.id + 1)); }`;
      expect(run(rules, TWO)).toBe("some");
    });

    it("joins nothing on an unknown value, and is not blocked by one", () => {
      const facts = ["Item(null)", "Block(null)"];
      const rules = `
        : when (Item i () & Block b (b.item == i.id)) do { println("joined"); }
        : when (Item i () & Block b ! (b.item == i.id)) do { println("free"); }`;
      expect(run(rules, { facts })).toBe("free");
    });

    it("takes a test that fails for unknown", () => {
      const rules = `
        : when (Item i (1 / i.n > 0)) do { println("plain"); }
        : when (Item i (not (1 / i.n > 0))) do { println("negated"); }
        : when (Item i (1 / i.n > 0 or i.id == 1)) do { println("either"); }`;
      expect(run(rules, TWO)).toBe("either");
    });

    it.each([
      ["a variable", "i.id == wanted", "wanted = 1;"],
      ["a nested object", 'i.owner.tier == "gold"', 'i.owner.tier = "gold";'],
      ["a list", "ids.contains(i.id)", "ids.add(1);"],
      ["a fact's list", "i.codes.size() > 0", "i.codes.add(1);"],
      ["a series", "recent.max() == i.id", "recent.add(1);"],
      ["a block", "isListed(i.id)", "ids.add(1);"],
    ])("sees a change to %s", (_, test, action) => {
      const rules = `
        Seen [2]: when (Item i (${test})) do { println("seen"); }
        : when (Item i ()) do { println("changed"); ${action} }`;
      const parts = {
        facts: ['Item(1, 0, 0, "", new Owner(1, "tin"))'],
        variables: "Integer wanted; Integer[] ids = []; Series recent = new Series(3);",
        blocks: "Boolean isListed(Integer id) { : return ids.contains(id); }",
      };
      expect(run(rules, parts)).toBe("changed, seen");
    });

    it("joins on dates, objects, and an Integer with a Double", () => {
      const blocks = `void preProcess() { : { Owner o = new Owner(1); wm.assert(o);
        wm.assert(new Item(7, 0, 1.0, "2024-03-01", o)); } }`;
      const rule = `: when (Owner o () & Item i (i.owner == o and i.price == o.id
        and date(i.tag) == date(2024, 3, o.id))) do { println(i.id); }`;
      expect(run(rule, { blocks })).toBe("7");
    });
  });

  describe("aggregates", () => {
    const ALL = `: when (Integer n = count(Item a ()) & Double s = sum(Item b (), b.price)
      & Double low = min(Item c (), c.price) & Double high = max(Item d (), d.price)
      & Double mean = average(Item e (), e.price) & Integer[] ids = collect(Item f (), f.id)) do {
        println(n + " " + s + " " + low + " " + high + " " + mean + " <" + ids.join("") + ">"); }`;

    it("skips unknown values", () => {
      const facts = ["Item(1, 0, 4)", "Item(2)", "Item(3, 0, 1)"];
      expect(run(ALL, { facts })).toBe("3 5 1 4 2.5 <123>");
    });

    it("has a result over no facts", () => {
      expect(run(ALL)).toBe("0 0 null null null <>");
    });

    it("fires again only when the result changes", () => {
      const rules = `
        Top [2]: when (Integer top = max(Item i (), i.id)) do { println(top); }
        : when (Item i (i.id == 2)) do { wm.assert(new Item(0)); }
        : when (Item i (i.id == 1)) do { wm.assert(new Item(5)); }`;
      expect(run(rules, TWO)).toBe("2, 5");
    });

    it.each([
      [1, "9007199254740992"],
      [2, "null"],
    ])("sums Integers to 2^53 and no further: 2^53 - 1 + %i", (more, sum) => {
      const blocks = `void preProcess() { : wm.assert(new Item(1, 9007199254740991));
        : wm.assert(new Item(2, ${more})); } void postProcess() { : println(last); }`;
      const rules = ": when (Integer s = sum(Item i (), i.n)) do { last = s; }";
      expect(run(rules, { blocks, variables: "Integer last;" })).toBe(sum);
    });

    it("leaves no rounding error behind when facts go", () => {
      const blocks = `void preProcess() { : for (Integer i = 0; i < 40; i++) {
        wm.assert(new Item(i, 0, i == 0 ? 0.1 : 1000000.1 * i)); } }
        void postProcess() { : println(last); }`;
      const rules = `
        Sum [2]: when (Double s = sum(Item i (), i.price)) do { last = s; }
        : when (Item i (i.id > 0)) do { wm.retract(i); }`;
      expect(run(rules, { blocks, variables: "Double last;" })).toBe("0.1");
    });
  });

  describe("logical facts", () => {
    const RAISE = "Raise [2]: when (Item i (i.n < 2)) do { wm.assertLogical(new Alarm(i.id)); }";

    it.each([false, true])(
      "go, with what rests on them, when the match does (reloaded: %s)",
      (reloads) => {
        const rules = `${RAISE} : when (Alarm a ()) do { wm.assertLogical(new Block(a.item)); }`;
        const blocks = "void preProcess() { : when (Item i (i.id == cured)) do { i.n = 9; } }";
        const session = open(rules, { ...TWO, blocks, variables: "Integer cured;" });
        session.cycle();
        expect(session.facts().slice(2)).toEqual(["Alarm 2", "Alarm 1", "Block 1", "Block 2"]);
        if (reloads) session.reload();
        session.cycle({ cured: 1 });
        expect(session.facts().slice(2)).toEqual(["Alarm 2", "Block 2"]);
      },
    );

    it("stay while any match supports them", () => {
      const rules = `
        Raise [3]: when (Item i ()) do { wm.assertLogical(alarm); }
        Quiet [2]: when (Alarm a ! ()) do { println("quiet"); }
        : when (Item i ()) do { wm.retract(i); println(i.id); }`;
      const variables = "static Alarm alarm = new Alarm(0);";
      expect(run(rules, { ...TWO, variables })).toBe("2, 1, quiet");
    });

    it.each([false, true])(
      "go when their match fires again without them (reloaded: %s)",
      (reloads) => {
        const rules = `: when (Item i (i.id == 1 and i.n >= 0)) do {
        wm.assertLogical(new Alarm(i.n)); wm.assertLogical(kept); }`;
        const blocks = "void preProcess() { : when (Item i (i.id == 1)) do { i.n = level; } }";
        const variables = "Integer level; static Block kept = new Block(7);";
        const session = open(rules, { ...TWO, blocks, variables });
        session.cycle({ level: 4 });
        if (reloads) session.reload();
        session.cycle({ level: 5 });
        expect(session.facts().slice(2)).toEqual(["Block 7", "Alarm 5"]);
      },
    );

    it("are refused where there is no match", () => {
      expect(() => run(": wm.assertLogical(new Alarm(1));")).toThrow(/no match.*wm\.assert\b/s);
    });
  });

  describe("errors", () => {
    it("names a rule that loops", () => {
      const source = `ruleset T { ${CLASSES} void process() using ENGINE {
        : wm.assert(new Item(1));
        Spin: when (Item i (i.n >= 0)) do { i.n++; } } }`;
      const session = new Session(source, engine, { maxSteps: 500 });
      expect(() => session.cycle()).toThrow(/500 steps.*Spin/s);
    });

    it("stops at a test that never ends", () => {
      const source = `ruleset T { ${CLASSES}
        Boolean stuck(Item i) { : while (i.n == 0) do { } : return true; }
        void process() using ENGINE { : wm.assert(new Item(1)); : when (Item i (stuck(i))) do { } } }`;
      expect(() => new Session(source, engine, { maxSteps: 500 }).cycle()).toThrow(/500 steps/);
    });

    it("names the rule, the line and the facts of a failed action, and can go on", () => {
      const rule = `Split: when (Item i ()) do { wm.assert(new Alarm(i.id));
        println(6 / (i.id - 42)); }`;
      const session = open(rule, { facts: ["Item(41)", "Item(42)"] });
      expect(() => session.cycle()).toThrow(/line 10(?=.*Split)(?=.*Item.*42)/s);
      expect(session.facts()).toEqual(["Item 41", "Item 42", "Alarm 42"]);
      expect(session.cycle()).toEqual(["-6"]);
    });
  });
});

describe("a when in a Script block", () => {
  const run = (rules: string, parts: Parts) => start("Script", rules, parts).cycle().join(", ");

  it("runs for each match, oldest first, at every call", () => {
    const session = start(
      "Script",
      `: when (Item a () & Item b ()) do { println(a.id + "" + b.id); }`,
      TWO,
    );
    expect([session.cycle().join(), session.cycle().join()]).toEqual([
      "11,12,21,22",
      "11,12,21,22",
    ]);
  });

  it("runs once for a fact that it changes, and not for those that it asserts", () => {
    const rule = ": when (Item i (i.n < 9)) do { i.n++; wm.assert(new Item(7)); println(i.id); }";
    expect(run(rule, TWO)).toBe("1, 2");
  });

  it("skips what an earlier firing retracted or blocked", () => {
    const retracts =
      ': when (Item a () & Item b ()) do { println(a.id + "" + b.id); wm.retract(a); }';
    expect(run(retracts, TWO)).toBe("11, 22");
    const blocks =
      ": when (Block b ! () & Item i ()) do { println(i.id); wm.assert(new Block(1)); }";
    expect(run(blocks, TWO)).toBe("1");
  });

  it("sees current aggregates", () => {
    const rule = `: when (Integer n = count(Block b ()) & Item i ()) do {
      println(n); wm.assert(new Block(1)); }`;
    expect(run(rule, TWO)).toBe("0, 1");
  });
});

it.each(ENGINES)("a test with new Date() follows the clock in %s", (engine) => {
  const source = `ruleset T {
    class Job { Date due; }
    void init() { : wm.assert(new Job(date("2025-01-02"))); }
    void process() using ${engine} { : when (Job j (j.due < new Date())) do { println(now()); } } }`;
  const rows = [{ at: "2025-01-01" }, { at: "2025-01-03" }];
  expect(run(source, { rows, time: "at" }).printed).toEqual(["2025-01-03"]);
});
