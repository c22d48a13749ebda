import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadRuleset } from "../../../../core/rules/formats/read";
import { findWarnings } from "../../../../core/rules/analysis/review";
import { debug, walk } from "./support";

const STARTERS = "resources/starters";
const starters = readdirSync(STARTERS)
  .filter((name) => name.endsWith(".arl"))
  .map((name) => [name, readFileSync(`${STARTERS}/${name}`, "utf8")]);

const AWKWARD = `ruleset Awkward {
  class Box { Integer n; Box inner; Date due; Integer[] marks = []; }
  class Flag { Integer n; }
  variables {
    Integer \`__proto__\` = 2; static Box root = new Box(1); Object any; Integer total = 0; Boolean ok; List found;
    Fuzzy heat = new Fuzzy(0, 9) { Triangle warm = new Triangle(0, 5, 9); };
  }
  template Cap(Integer most): if (total > most) then total = most;
  void init() { : { root.inner = root; wm.assert(root); wm.assert(new Box(2, null, date("2024-01-02"))); } }
  Integer half(Integer n) { Odd: if (n % 2 == 1) then fail("odd"); : return n / 2; }
  Boolean isBig(Box box) { : return 4 / (box.n - 1) > 1; }
  void search(Integer limit) using Predicate(ARL.Goal = (pick(X), \\+ X = 2)) {
    Seed: seed(1).
    Pick: pick(X) :- findall(Y, between(1, 3, Y), Ys), assertz(seen(a)), seen(_), (member(X, Ys) ; seed(X) -> true ; X = 0).
  }
  void infer() using Backward(ARL.Goal = ok) { Round: if (ok or total > 99) then ok = true; Last [total]: if (total >= 0) then ok = false; }
  void match() using PatternMatch {
    Open: root.marks.add(1);
    Big: when (Box b (isBig(b)) & Flag f exists (f.n > 0)) do { println(b.n); }
    Mark: when (Flag f ! (f.n == 9) & Box b (b.inner.n == 1 and b.n < 3)) do { wm.assertLogical(new Flag(b.n)); b.marks.clear(); }
    Many [0]: when (Integer k = count(Flag f ()) (k > 0) & List all = collect(Box b ())) do { root.n = 3; }
    Gone [-1]: when (Box b (b.due < date("2025-01-01"))) do { wm.retract(b); wm.assert(b); halt(); }
  }
  void process() {
    Loop: for (Integer i = 0; i < 2; i++) { total += \`__proto__\`; }
    Small: Cap(3);
    Each: when (Box b ()) do { for (Integer m : b.marks) total += m; }
    : { heat = 4; any = root; search(3); found = solutions; infer(); match(); }
    Warm: if (heat is warm and any.n > 0 and hasFired("Loop")) then total = half(total);
    Late: println("late");
  }
  void catch() { Sorry: println(errorMessage()); }
}`;

const JAVA = `ruleset Java {
  import java.util.*;
  class Crate { Integer kilos; }
  void init() { : wm.assertAll([new Crate(1), new Crate(2)]); Go: wm.assert("go"); }
  void climb(Integer least) using PatternMatch {
    variables { Integer next = least + 1; }
    Up: when (String s (s == "go") & Crate c (c.getKilos() >= least)) do { print(s); climb(next); }
  }
  void choose(Object x) using Policy {
    Text [2]: preconditions (x instanceof String and (int) 2.5 == 2) decisions { print((String) x); }
    Other: preconditions (true) decisions { print("other"); }
  }
  void process() {
    variables { Map m = new HashMap(); }
    : { m.put(1, "a"); climb(1); for (Iterator i = m.values().iterator(); i.hasNext();) choose(i.next()); }
  }
}`;

describe("at every step", { timeout: 120_000 }, () => {
  it.each([...starters, ["an awkward ruleset", AWKWARD], ["one in ABLE's syntax", JAVA]])(
    "of %s, every question has a plain answer that changes nothing",
    (_, source) => {
      const session = debug(source);
      const { rules, variables, blocks, error } = session.overview();
      expect(error).toBeNull();
      const everything = () => ({
        panels: [
          session.marks(),
          session.stack(),
          session.agenda(),
          session.printed(),
          session.factCounts(),
        ],
        pictures: blocks.map(({ name }) => session.picture(name)),
        whyNots: rules.map(({ index }) => session.whyNot(index)),
        whys: [
          ...variables.map((variable) => ({ variable })),
          ...session.facts().items.map(({ id }) => ({ fact: id })),
        ].map((subject) => session.why(subject)),
        saved: session.asCase("saved"),
      });
      const forwards = walk(session, "forwards", everything);
      expect(forwards).toEqual(JSON.parse(JSON.stringify(forwards)));
      expect(
        forwards
          .flatMap(({ whyNots }) => whyNots)
          .filter(({ sentence }) => /undefined|\[object/.test(sentence)),
      ).toEqual([]);
      expect(walk(session, "backwards", everything).reverse()).toEqual(forwards);
    },
  );
});

describe("the starters", () => {
  it.each(starters)("%s earns no warning", (_, source) => {
    expect(findWarnings(loadRuleset(source))).toEqual([]);
  });
});
